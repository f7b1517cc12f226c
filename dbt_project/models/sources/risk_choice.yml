sources:
  - name: marts
    tables:
      - name: risk_ladder
        description: >-
          Stylised. The classes of risk from which banks choose in the model of Girod and Bruno, and
          the capital that each needs.
        columns:
          - name: basis
            description: >-
              Says that the result is from a stylised model, and whether its ladder is illustrative
              or the user's own.
          - name: risk_class
            description: The class's name.
          - name: spread
            description: Loan rate less the riskless rate; a fraction.
          - name: margin
            description: The spread less expected loss; a fraction.
          - name: stressed_default_rate
            description: The default rate at the bank's own confidence level; a fraction.
          - name: stressed_loss
            description: The loss at that default rate, net of spread, per unit lent.
          - name: requirement
            description: The risk-sensitive requirement (equation 15), per unit lent.
          - name: capital_needed_flat
            description: >-
              The least capital that affords the class under the flat rule, per unit lent.
          - name: capital_needed_sensitive
            description: The same under the risk-sensitive rule, per unit lent.
          - name: pays_for_risk
            description: >-
              Whether the margin is higher than in the class before. If not, the ladder breaks the
              assumption of higher risk, higher return.
          - name: is_loss_rising
            description: >-
              Whether stressed_loss is higher than in the class before (Proposition 1a, not 1b).
      - name: risk_choice
        description: >-
          Stylised, and no forecast of any bank. The class that a bank with this bank's latest
          capital ratio chooses in the model of Girod and Bruno, by rule and state of the cycle.
        columns:
          - name: basis
            description: >-
              Says that the result is from a stylised model, and whether its ladder is illustrative
              or the user's own.
          - name: classes
            description: >-
              continuous (any PD within the ladder) or bucketed (the ladder's classes only).
          - name: capital
            description: >-
              The bank's total capital ratio, taken as its capital per unit lent; a fraction.
          - name: capital_rule
            description: flat, or risk-sensitive with point_in_time or through_the_cycle ratings.
          - name: cycle_state
            description: upturn, neutral or downturn.
          - name: has_buffers
            description: Whether the state's capital buffers add to the requirement.
          - name: chosen_pd
            description: The chosen class, by its PD in a neutral year; a fraction.
          - name: current_pd
            description: That class's PD in this state; a fraction.
          - name: spread
            description: That class's spread in this state; a fraction.
          - name: requirement
            description: The capital requirement, with any buffers, per unit lent.
          - name: expected_return
            description: >-
              Expected end-of-period net worth without limited liability, per unit lent. It includes
              the capital.
          - name: option_value
            description: Expected end-of-period payment by deposit insurance, per unit lent.
          - name: bank_value
            description: The two, discounted at the cost of equity, less the capital; per unit lent.
          - name: model_failure_rate
            description: The model bank's probability that net worth ends below 0; a fraction.
          - name: regulatory_bonus
            description: >-
              The fall in the requirement on the class held in a neutral year, per unit lent. A
              penalty is negative.
          - name: loss_relief
            description: The fall in that class's stressed loss, per unit lent.
          - name: capital_freed
            description: >-
              The fall in the capital that this class needs, per unit lent. Its sign is the
              direction of Proposition 3.
          - name: response
            description: riskier, safer or unchanged, against the choice in a neutral year.
          - name: outcome
            description: interior, riskiest (the ladder's last class) or infeasible.
          - name: reason
            description: Why there is no choice, or which assumption the ladder breaks.
      - name: risk_shift
        description: >-
          Stylised, and no forecast of any bank. What a move from a flat to a risk-sensitive rule
          does to the chosen class (Proposition 2 of Girod and Bruno).
        columns:
          - name: basis
            description: >-
              Says that the result is from a stylised model, and whether its ladder is illustrative
              or the user's own.
          - name: classes
            description: >-
              continuous (any PD within the ladder) or bucketed (the ladder's classes only).
          - name: capital
            description: >-
              The bank's total capital ratio, taken as its capital per unit lent; a fraction.
          - name: break_even_pd
            description: The lowest PD at which both rules ask the same; a fraction.
          - name: capital_at_break_even
            description: The capital that just affords that PD (equation 18), per unit lent.
          - name: capital_for_riskiest
            description: >-
              The capital that affords the last class under both rules (equation 19), per unit lent.
          - name: proposition_case
            description: >-
              1 (takes more risk), 2 (takes less) or 3 (keeps the riskiest class). With buckets,
              cases 1 and 2 can leave the class unchanged.
          - name: pd_flat
            description: The PD chosen under the flat rule; a fraction.
          - name: pd_sensitive
            description: The PD chosen under the risk-sensitive rule; a fraction.
          - name: response
            description: riskier, safer or unchanged.
          - name: reason
            description: Why the proposition does not apply.
