models:
  - name: banks
    description: >-
      Every bank that any input names. The user's list comes first, then the names and countries in
      filings.
    data_tests:
      - one_row_per:
          name: banks_key_is_unique
          arguments:
            columns: bank_id
