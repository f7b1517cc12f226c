seeds:
  - name: template_rows
    description: >-
      The rows of each breakdown template: their class or risk type, and the row that each "of which"
      row is part of.
    config:
      column_types:
        row_code: varchar
        parent_row_code: varchar
    data_tests:
      - one_row_per:
          name: template_rows_key_is_unique
          arguments:
            columns: grid, row_code
  - name: template_columns
    description: >-
      The columns of each breakdown template that are used. Columns with one measure are added up.
    config:
      column_types:
        column_code: varchar
        measure: varchar
        risk_weight: double
    data_tests:
      - one_row_per:
          name: template_columns_key_is_unique
          arguments:
            columns: grid, column_code
  - name: irb_portfolios
    description: >-
      The exposure classes on CR6's open axis. Totals and memo items, which overlap them, are left
      out.
    data_tests:
      - one_row_per:
          name: irb_portfolios_key_is_unique
          arguments:
            columns: member
  - name: pd_bands
    description: CR6's main PD bands. The last is defaulted exposures.
    config:
      column_types:
        row_code: varchar
        pd_from: double
        pd_to: double
    data_tests:
      - one_row_per:
          name: pd_bands_key_is_unique
          arguments:
            columns: row_code
  - name: class_pools
    description: >-
      The wider classes in which floors are compared, because banks move loans between the narrow
      ones when they recompute them under the standardised approach.
    data_tests:
      - one_row_per:
          name: class_pools_key_is_unique
          arguments:
            columns: exposure_class
