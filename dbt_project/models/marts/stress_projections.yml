models:
  - name: stress_projections
    description: >-
      Capital along the EBA stress tests' projected paths. These are not actuals, and are not screened.
    data_tests:
      - one_row_per:
          name: stress_projections_key_is_unique
          arguments:
            columns: bank_id, exercise, path, period
