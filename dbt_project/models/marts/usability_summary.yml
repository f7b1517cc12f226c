models:
  - name: usability_summary
    description: >-
      Buffer usability averaged over banks, each weighted by its combined buffer in euros.
    data_tests:
      - one_row_per:
          name: usability_summary_key_is_unique
          arguments:
            columns: period, scenario, sample, dimension, member
    columns:
      - name: member
        description: all, euro_area, an ISO country code, G-SII, O-SII or Other.
unit_tests:
  - name: banks_weigh_by_their_buffer_in_euros
    model: usability_summary
    description: Buffers of EUR 100 and of 3,000 at 10 to the euro weigh one to three.
    given:
      - input: source('marts', 'buffer_usability')
        rows:
          - {bank_id: A, scope: consolidated, period: '2025-12-31', scenario: baseline, cbr: 100,
            usability: 1, is_assumed: true}
          - {bank_id: B, scope: consolidated, period: '2025-12-31', scenario: baseline, cbr: 3000,
            usability: 0.5, is_assumed: false}
      - input: ref('int_capital_stacks')
        rows:
          - {bank_id: A, scope: consolidated, period: '2025-12-31', units_per_euro: 1}
          - {bank_id: B, scope: consolidated, period: '2025-12-31', units_per_euro: 10}
      - input: ref('int_sample_members')
        rows:
          - {bank_id: A, scope: consolidated, period: '2025-12-31', sample: groups}
          - {bank_id: B, scope: consolidated, period: '2025-12-31', sample: groups}
      - input: ref('int_bank_dimensions')
        rows:
          - {bank_id: A, scope: consolidated, period: '2025-12-31', dimension: all, member: all}
          - {bank_id: B, scope: consolidated, period: '2025-12-31', dimension: all, member: all}
    expect:
      rows:
        - {banks: 2, cbr_eur: 400, usability: 0.625, assumed_share: 0.25}
