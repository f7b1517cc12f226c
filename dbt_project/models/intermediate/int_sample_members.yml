models:
  - name: int_sample_members
    description: >-
      The banks in each sample of the euro-weighted aggregates. A bank needs a known unit and an exchange
      rate.
    data_tests:
      - one_row_per:
          name: int_sample_members_key_is_unique
          arguments:
            columns: sample, bank_id, period
unit_tests:
  - name: groups_hold_no_subsidiary_beside_its_parent
    model: int_sample_members
    description: >-
      A subsidiary counts as a group only if its parent is known and absent, or has not yet bought
      it.
    given:
      - input: ref('banks')
        rows:
          - {bank_id: parent}
          - {bank_id: child, parent_id: parent}
          - {bank_id: middle, parent_id: parent}
          - {bank_id: grandchild, parent_id: middle}
          - {bank_id: orphan, is_subsidiary: true, parent_id: absent}
          - {bank_id: unknown_parent, is_subsidiary: true}
          - {bank_id: bought_later, parent_id: parent, parent_since: '2026-06-30'}
      - input: source('marts', 'buffer_usability')
        rows:
          - {bank_id: parent, scope: consolidated, period: '2025-12-31', scenario: baseline}
          - {bank_id: child, scope: consolidated, period: '2025-12-31', scenario: baseline}
          - {bank_id: grandchild, scope: consolidated, period: '2025-12-31', scenario: baseline}
          - {bank_id: orphan, scope: consolidated, period: '2025-12-31', scenario: baseline}
          - {bank_id: unknown_parent, scope: consolidated, period: '2025-12-31', scenario: baseline}
          - {bank_id: bought_later, scope: consolidated, period: '2025-12-31', scenario: baseline}
      - input: ref('int_capital_stacks')
        rows:
          - {bank_id: parent, scope: consolidated, period: '2025-12-31', is_scale_settled: true, units_per_euro: 1}
          - {bank_id: child, scope: consolidated, period: '2025-12-31', is_scale_settled: true, units_per_euro: 1}
          - {bank_id: grandchild, scope: consolidated, period: '2025-12-31', is_scale_settled: true,
            units_per_euro: 1}
          - {bank_id: orphan, scope: consolidated, period: '2025-12-31', is_scale_settled: true, units_per_euro: 1}
          - {bank_id: unknown_parent, scope: consolidated, period: '2025-12-31', is_scale_settled: true,
            units_per_euro: 1}
          - {bank_id: bought_later, scope: consolidated, period: '2025-12-31', is_scale_settled: true,
            units_per_euro: 1}
      - input: ref('stg_exercise_facts')
        rows: []
    expect:
      rows:
        - {bank_id: parent, sample: all_filers}
        - {bank_id: child, sample: all_filers}
        - {bank_id: grandchild, sample: all_filers}
        - {bank_id: orphan, sample: all_filers}
        - {bank_id: unknown_parent, sample: all_filers}
        - {bank_id: bought_later, sample: all_filers}
        - {bank_id: parent, sample: groups}
        - {bank_id: orphan, sample: groups}
        - {bank_id: bought_later, sample: groups}
