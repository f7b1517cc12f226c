models:
  - name: cross_checks
    description: >-
      Two of bankcap's results beside the figures that banks disclose for them.
    data_tests:
      - one_row_per:
          name: cross_checks_key_is_unique
          arguments:
            columns: bank_id, scope, period, figure
