sources:
  - name: raw
    description: >-
      What the readers found in the archive, as filed. Each row names its file and cell.
    tables:
      - name: files
        description: >-
          Every archived file and what became of it. A zip of several documents has a row for each.
        columns:
          - name: status
            description: >-
              read, skipped (a kind that is not read), rejected, or excluded in bankcap.toml.
          - name: message
            description: Why the file was not read.
      - name: template_facts
        description: >-
          Each number in the Pillar 3 templates of every package, superseded ones included.
        columns:
          - name: value
            description: >-
              The number as filed: whole units of currency, a fraction, a count or years.
      - name: exercise_facts
        description: Capital items from the EBA's exercises, by bank, date and scenario.
        columns:
          - name: scenario
            description: actual, restated, baseline or adverse.
      - name: exercise_banks
        description: Banks' names and countries from the metadata of the EBA's exercises.
      - name: exchange_rates
        description: The ECB's daily euro reference rates.
        columns:
          - name: currency
            description: ISO code of the currency that is quoted.
      - name: banks
        description: Users' lists of banks.
      - name: capital
        description: Users' capital tables.
      - name: exposures
        description: Users' exposures, row by row.
      - name: balance_sheets
        description: Users' balance sheets.
      - name: listings
        description: Users' tables of each bank's ticker and market index.
      - name: prices
        description: Daily closes of shares and indices.
      - name: findings
        description: What the readers noticed, including each file that was not read.
  - name: rules
    description: Regulatory numbers, from the cited tables in pipelines/rules.
    tables:
      - name: minimums
        description: Pillar 1 minimums and the default split of P2R. One row.
        columns:
          - name: cet1
            description: Minimum CET1, as a fraction of TREA.
          - name: tier1
            description: Minimum Tier 1, as a fraction of TREA.
          - name: total
            description: Minimum total capital, as a fraction of TREA.
          - name: leverage
            description: Minimum Tier 1, as a fraction of the leverage exposure.
          - name: conservation_buffer
            description: Conservation buffer, as a fraction of TREA.
          - name: p2r_tier1_share
            description: Least fraction of P2R that is Tier 1.
          - name: p2r_cet1_share
            description: Least fraction of P2R that is CET1.
          - name: initial_capital_eur
            description: Least capital for a banking licence, in euros.
      - name: output_floor
        description: The phase-in of the output floor, one row per scenario.
        columns:
          - name: cap
            description: Most that floored TREA may be, as a multiple of unfloored TREA.
          - name: base
            description: transitional (CMS1 column EU d) or full (column d).
          - name: source
            description: The article or publication.
      - name: countries
        description: Country codes, their names, and when each adopted the euro.
        columns:
          - name: names
            description: English names, separated by |.
          - name: euro_since
            description: First day in the euro area.
  - name: screened
    description: Capital figures after each filing's checks and repairs.
    tables:
      - name: capital
        description: >-
          One set of capital figures per bank, scope and date. Where is_scale_settled is false, amounts
          are in an unknown unit.
      - name: capital_figures
        description: >-
          Each figure behind a capital stack: its value as filed and as used, and its source cell.
      - name: filings
        description: >-
          Every source's figures for a bank, scope and date, and what became of them.
        columns:
          - name: status
            description: >-
              kept, repaired, ratios_only (unit unknown), excluded (no usability) or superseded.
      - name: findings
        description: Contradictions in capital figures, and what was done about each.
  - name: analysis
    description: Results of Python steps that only feed other tables.
    tables:
      - name: beta_findings
        description: Listed banks for which no beta could be estimated, and why.
  - name: marts
    description: Results of the Python analyses.
    tables:
      - name: buffer_usability
        description: >-
          How much of its combined buffer a bank can use before it breaches the leverage ratio. One
          row per bank, scope, date and scenario.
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
