seeds:
  - name: template_rows
    description: >-
      The rows of each breakdown template: their class or risk type, and the row that each "of which"
      row is part of.
    config:
      column_types:
        row_code: varchar
        parent_row_code: varchar
  - name: template_columns
    description: >-
      The columns of each breakdown template that are used. Columns with one measure are added up.
    config:
      column_types:
        column_code: varchar
        measure: varchar
        risk_weight: double
  - name: irb_portfolios
    description: >-
      The exposure classes on CR6's open axis. Totals and memo items, which overlap them, are left
      out.
  - name: pd_bands
    description: CR6's main PD bands. The last is defaulted exposures.
    config:
      column_types:
        row_code: varchar
        pd_from: double
        pd_to: double
  - name: class_pools
    description: >-
      The wider classes in which floors are compared, because banks move loans between the narrow
      ones when they recompute them under the standardised approach.
