models:
  - name: int_floor_bases
    description: >-
      Each bank's unfloored TREA and the bases of its output floor, where they fit its other figures.
    data_tests:
      - one_row_per:
          name: int_floor_bases_key_is_unique
          arguments:
            columns: bank_id, scope, period
      - holds:
          name: int_floor_bases_unfloored_is_no_more_than_actual
          arguments:
            condition: floor_basis = 'user_exposures' or trea_unfloored <= trea
unit_tests:
  - name: bases_must_fit_the_filing
    model: int_floor_bases
    description: >-
      A bank without models is its own base, whatever its CMS1 says. Column d cannot be under column
      EU d. OV1 gives the unfloored TREA only when the floor explains TREA.
    given:
      - input: ref('int_capital_stacks')
        rows:
          - {bank_id: plain, scope: consolidated, period: '2025-12-31', trea: 1000, trea_unfloored: 1000,
            currency: EUR}
          - {bank_id: low_d, scope: consolidated, period: '2025-12-31', trea: 1000, trea_unfloored: 1000,
            currency: EUR}
          - {bank_id: bound, scope: consolidated, period: '2025-12-31', trea: 1000, trea_unfloored: 1000,
            currency: EUR}
          - {bank_id: stray, scope: consolidated, period: '2025-12-31', trea: 1000, trea_unfloored: 1000,
            currency: EUR}
      - input: ref('int_disclosed_totals')
        rows:
          - {bank_id: plain, scope: consolidated, period: '2025-12-31', is_cms1_sound: true, cms1_unmodelled: 1000,
            cms1_standardised: 16}
          - {bank_id: low_d, scope: consolidated, period: '2025-12-31', is_cms1_sound: true, cms1_standardised: 700,
            cms1_transitional: 1200}
          - {bank_id: bound, scope: consolidated, period: '2025-12-31', is_cms1_sound: true, is_ov1_sound: true,
            cms1_standardised: 2100, cms1_transitional: 2000, ov1_floor_adjustment: 100}
          - {bank_id: stray, scope: consolidated, period: '2025-12-31', is_cms1_sound: true, is_ov1_sound: true,
            cms1_standardised: 1300, cms1_transitional: 1200, ov1_floor_adjustment: 100}
      - input: ref('int_approach_totals')
        rows:
          - {bank_id: plain, scope: consolidated, period: '2025-12-31', approach: sa}
          - {bank_id: low_d, scope: consolidated, period: '2025-12-31', approach: irb}
          - {bank_id: bound, scope: consolidated, period: '2025-12-31', approach: irb}
          - {bank_id: stray, scope: consolidated, period: '2025-12-31', approach: irb}
      - input: ref('int_user_exposures')
        rows: []
      - input: source('rules', 'output_floor')
        rows:
          - {scenario: eu_2025, year: 2025, floor_rate: 0.5}
    expect:
      rows:
        - {bank_id: plain, floor_basis: standardised_only, trea_unfloored: 1000, standardised_trea: 1000,
          standardised_trea_transitional: 1000}
        - {bank_id: low_d, floor_basis: cms1, trea_unfloored: 1000, standardised_trea: null, standardised_trea_transitional: 1200}
        - {bank_id: bound, floor_basis: cms1, trea_unfloored: 900, standardised_trea: 2100, standardised_trea_transitional: 2000}
        - {bank_id: stray, floor_basis: cms1, trea_unfloored: 1000, standardised_trea: 1300, standardised_trea_transitional: 1200}
