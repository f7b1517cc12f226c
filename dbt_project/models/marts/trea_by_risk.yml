models:
  - name: trea_by_risk
    description: >-
      TREA by type of risk from OV1, beside the same risks' modelled and standardised amounts from
      CMS1.
    data_tests:
      - one_row_per:
          name: trea_by_risk_key_is_unique
          arguments:
            columns: bank_id, scope, period, risk_type
