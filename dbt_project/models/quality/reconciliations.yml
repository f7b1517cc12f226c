models:
  - name: reconciliations
    description: Each breakdown's sum beside the bank's own total.
    data_tests:
      - one_row_per:
          name: reconciliations_key_is_unique
          arguments:
            columns: bank_id, scope, period, template, measure, compared_with
