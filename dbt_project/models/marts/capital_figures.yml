models:
  - name: capital_figures
    description: >-
      Each figure behind a capital stack: its value as used and as filed, where it comes from, and
      its source cell.
    data_tests:
      - one_row_per:
          name: capital_figures_key_is_unique
          arguments:
            columns: bank_id, scope, period, item
