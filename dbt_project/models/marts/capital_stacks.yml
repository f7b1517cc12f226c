models:
  - name: capital_stacks
    description: >-
      Each bank's capital, its requirements, and the CET1 that the risk-weighted and the leverage
      minimum tie up. One row per bank, scope and date.
    data_tests:
      - one_row_per:
          name: capital_stacks_key_is_unique
          arguments:
            columns: bank_id, scope, period
      - holds:
          name: capital_stacks_tiers_add_up
          arguments:
            condition: >-
              abs((cet1 + at1 + t2) / trea - total_capital_ratio) <= 0.011 * total_capital_ratio
      - holds:
          name: capital_stacks_p2r_parts_fit_in_p2r
          arguments:
            condition: greatest(p2r_cet1, p2r_tier1) <= p2r + 0.001
      - holds:
          name: capital_stacks_show_no_amount_in_an_unknown_unit
          arguments:
            condition: is_scale_settled or coalesce(cet1, trea, lrem, cbr) is null
      - relationships:
          name: capital_stacks_belong_to_known_banks
          arguments:
            column_name: bank_id
            to: ref('banks')
            field: bank_id
