models:
  - name: stg_banks
    description: The user's latest description of each bank.
    data_tests:
      - one_row_per:
          name: stg_banks_key_is_unique
          arguments:
            columns: bank_id
