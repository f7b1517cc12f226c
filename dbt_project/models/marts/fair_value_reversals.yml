models:
  - name: fair_value_reversals
    description: >-
      The cases in which a loss of value raises a capital ratio, and for how many banks it does,
      each at its latest date, however old. Grid assets are hypothetical. fair_value_sensitivities
      has the banks one by one.
    columns:
      - name: basis
        description: disclosed for a band of CR6, or grid for a hypothetical asset.
      - name: asset
        description: The CR6 band or the grid's asset.
      - name: variant
        description: "{{ doc('fair_value_variant') }}"
      - name: loss_in
        description: Which value falls, of fair_value, prudent_value, or both by the same amount.
      - name: ratio
        description: The ratio that rises, of cet1, at1, t2, tier1 or total.
      - name: banks
        description: Number of banks for which the case was computed.
      - name: banks_raised
        description: Number of banks whose ratio rises.
      - name: median_rise
        description: The median of their rises, in percentage points per loss of 1% of TREA.
    data_tests:
      - one_row_per:
          name: fair_value_reversals_key_is_unique
          arguments:
            columns: basis, asset, deferred_tax, provisions, variant, loss_in, ratio
