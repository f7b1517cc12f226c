models:
  - name: exposures_by_pd
    description: IRB exposure by portfolio and PD band, from CR6.
    data_tests:
      - one_row_per:
          name: exposures_by_pd_key_is_unique
          arguments:
            columns: bank_id, scope, period, portfolio, pd_from
