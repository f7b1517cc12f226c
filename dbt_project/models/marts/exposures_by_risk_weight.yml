models:
  - name: exposures_by_risk_weight
    description: Standardised exposure by class and risk weight, from CR5.
    data_tests:
      - one_row_per:
          name: exposures_by_risk_weight_key_is_unique
          arguments:
            columns: bank_id, scope, period, exposure_class, band
