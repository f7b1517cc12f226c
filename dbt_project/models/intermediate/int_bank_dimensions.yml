models:
  - name: int_bank_dimensions
    description: The aggregates that each bank belongs to at each date.
    data_tests:
      - one_row_per:
          name: int_bank_dimensions_key_is_unique
          arguments:
            columns: bank_id, scope, period, dimension
    columns:
      - name: member
        description: all, euro_area, an ISO country code, G-SII, O-SII or Other.
