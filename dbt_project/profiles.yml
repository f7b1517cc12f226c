bankcap:
  target: build
  outputs:
    build:
      type: duckdb
      path: "{{ env_var('BANKCAP_DATABASE') }}"
      threads: 1
      keep_open: false
