sources:
  - name: marts
    tables:
      - name: output_floor
        description: >-
          TREA under each year's output floor, with the balance sheet held fixed. One row per bank,
          scope, date and scenario.
      - name: floor_impact
        description: >-
          RWA and capital by exposure class before and after a floor. A bank's classes, with non_credit,
          add up to its TREA.
      - name: betas
        description: Each listed bank's equity beta by calendar year, from weekly returns.
        columns:
          - name: leverage
            description: >-
              Total assets over equity (or Tier 1) at the end of the year before; a multiple.
      - name: spread_impact
        description: >-
          The rise in loan spreads that pays for the extra capital in floor_impact, by exposure class.
  - name: analysis
    description: Results of Python steps that only feed other tables.
    tables:
      - name: beta_findings
        description: Listed banks for which no beta could be estimated, and why.
