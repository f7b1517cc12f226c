sources:
  - name: raw
    tables:
      - name: positions
        description: Users' fair-valued positions and the shocks to them.
  - name: marts
    tables:
      - name: fair_value_sensitivities
        description: >-
          How each capital ratio moves with an asset's fair and prudent value, after Krauß. For each
          bank's CR6 bands and, at its latest date, a hypothetical grid, in every case of the paper.
          A negative derivative means that a loss raises the ratio.
        columns:
          - name: variant
            description: "{{ doc('fair_value_variant') }}"
          - name: asset
            description: The CR6 band or the grid's asset.
          - name: basis
            description: disclosed for a band of CR6, or grid for a hypothetical asset.
          - name: threshold_ratio
            description: >-
              The CET1 ratio (with an excess, the Tier 2 ratio) above which the asset is in group 2;
              a fraction. Null for standardised assets and weights of 0.
      - name: fair_value_boundary
        description: >-
          The line between groups 1 and 2 in Figures 1 and 2 of Krauß, at each bank's latest ratios,
          for a corporate loan of 2.5 years.
        columns:
          - name: variant
            description: "{{ doc('fair_value_variant') }}"
          - name: boundary
            description: >-
              a (CET1 ratio, deferred tax asset), b (Tier 2 ratio) or c (CET1 ratio, deferred tax
              liability).
          - name: critical_lgd
            description: >-
              The LGD above which a loss in fair value raises the ratio; a fraction. Above 1, no
              asset with this PD does so.
          - name: bank_ratio
            description: The bank's CET1 or Tier 2 ratio; a fraction.
          - name: tax_rate
            description: The assumed tax rate for line c, and 0 for the others; a fraction.
      - name: fair_value_effects
        description: >-
          The exact effect of each shock in a user's table of positions, taken on its own, after
          Krauß.
        columns:
          - name: variant
            description: "{{ doc('fair_value_variant') }}"
          - name: is_assumed
            description: >-
              Whether a default was used for a tax rate, or for the class or maturity behind a risk
              weight.
          - name: reason
            description: Why there are no ratios.
      - name: fair_value_totals
        description: The exact effect of all of a bank's shocks together.
        columns:
          - name: variant
            description: "{{ doc('fair_value_variant') }}"
          - name: is_assumed
            description: >-
              Whether a default was used for a tax rate, or for the class or maturity behind a risk
              weight.
          - name: reason
            description: Why there are no ratios.
          - name: positions
            description: Number of positions.
