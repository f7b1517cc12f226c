sources:
  - name: marts
    tables:
      - name: capital_targets
        description: >-
          Each bank's target capital ratio, adjustment speed and volatility, after Memmel and
          Raupach. One row per bank, scope and ratio. Quote a target only where is_adjusting is
          true.
        columns:
          - name: ratio
            description: The capital ratio, of cet1, tier1 or total.
          - name: status
            description: >-
              adjusting; unit_root (a target is given, but may not exist); or, with no target,
              too_short, gaps, no_variation, explosive or impossible_target.
          - name: observations
            description: Number of dates used or, if there is no estimate, of usable dates.
          - name: kappa
            description: >-
              The fraction of the gap to the target that closes in one step of step_months.
          - name: target_ratio
            description: The capital ratio to which the bank returns; a fraction.
          - name: sigma
            description: Standard deviation of one step's shock to ln(1 - capital ratio).
          - name: adf_p
            description: The ADF test's p-value. A small one speaks against a random walk.
          - name: pirc
            description: >-
              Probability of insufficient regulatory capital: the long-run fraction of time below
              minimum_ratio, with normal shocks.
          - name: poti
            description: >-
              Probability of technical insolvency: the long-run fraction of time below a ratio of 0,
              with normal shocks.
          - name: kappa_se
            description: Standard error of kappa.
          - name: target_ratio_se
            description: Delta-method standard error of target_ratio; a fraction.
          - name: sigma_se
            description: Standard error of sigma.
          - name: half_life
            description: Steps in which the gap halves. Null unless kappa is between 0 and 1.
          - name: half_life_se
            description: Delta-method standard error of half_life, in steps.
          - name: annual_speed
            description: The fraction of the gap that closes in a year.
          - name: annual_speed_se
            description: Delta-method standard error of annual_speed.
          - name: half_life_years
            description: half_life in years.
          - name: annual_sigma
            description: sigma times the square root of the number of steps in a year.
          - name: kappa_corrected
            description: kappa less its small-sample bias; a fraction per step.
          - name: half_life_corrected
            description: half_life at kappa_corrected, in steps.
          - name: pirc_corrected
            description: pirc at kappa_corrected; a fraction. Null unless that is positive.
          - name: target_log_debt_se
            description: Standard error of target_log_debt (equation 11 of the paper).
          - name: adf_statistic
            description: The ADF t statistic, with a constant and no trend.
          - name: adf_lags
            description: Number of lagged changes, chosen by the Schwarz criterion.
          - name: minimum_ratio
            description: The barrier of pirc; a fraction of TREA.
          - name: mda_threshold
            description: >-
              The level of this ratio at which distributions are restricted, at last_period and with
              AT1 and Tier 2 fixed; a fraction.
          - name: pirc_mda
            description: pirc with mda_threshold as the barrier; a fraction.
          - name: is_mda_assumed
            description: Whether mda_threshold rests on an assumed P2R or buffer.
          - name: market_share
            description: Market risk as a fraction of TREA, averaged over the dates that give it.
          - name: largest_shock_share
            description: >-
              The fraction of sigma squared that is due to one date. Above about 0.3, shocks are not
              normal and the probabilities are unreliable.
          - name: step_months
            description: Months between observations.
          - name: dates_left_out
            description: >-
              Number of dates in the window that are outside the unbroken run that was used.
          - name: first_period
            description: The first date of the series that was used.
          - name: break_period
            description: >-
              The latest date in the series at which most banks' ratios jumped together, as when
              rules change. A break biases kappa towards 0.
          - name: reason
            description: Why there is no target, or why it is in doubt.
      - name: barrier_crossings
        description: >-
          The chance that a capital ratio is below a barrier at any quarterly date within one to
          eight quarters of last_period. It takes the estimates as true and shocks as normal.
        columns:
          - name: ratio
            description: The capital ratio, of cet1, tier1 or total.
          - name: barrier
            description: >-
              minimum for the regulatory minimum, or mda for the bank's own MDA threshold.
          - name: quarters
            description: The horizon, in quarters.
          - name: probability
            description: The chance under the fitted adjustment; a fraction, to eight decimals.
          - name: probability_unadjusted
            description: The chance if the ratio is a random walk with the same shocks; a fraction.
          - name: barrier_ratio
            description: The barrier, as a fraction of TREA.
          - name: is_assumed
            description: Whether the barrier rests on an assumed P2R or buffer.
      - name: target_summary
        description: >-
          Ratios and estimates across the banks with a long enough series (Tables 1, 2 and 4 of
          Memmel and Raupach).
        columns:
          - name: ratio
            description: The capital ratio, of cet1, tier1 or total.
          - name: population
            description: all_dates (Table 1), bank_means (Table 2) or adjusting_banks (Table 4).
          - name: variable
            description: >-
              negative_log_debt is -ln(1 - ratio), and negative_log_target its target. The others
              are columns of capital_targets. All are fractions.
          - name: observations
            description: Number of dates or banks.
          - name: mean
            description: The variable's mean.
          - name: standard_deviation
            description: The variable's sample standard deviation.
          - name: p10
            description: The variable's lowest decile.
          - name: median
            description: The variable's median.
          - name: p90
            description: The variable's highest decile.
          - name: between_share
            description: >-
              The fraction of the variance that lies between banks. The rest is over time.
          - name: step_months
            description: For variables that are per step, the step in months.
      - name: target_tests
        description: >-
          How many banks reject a unit root, and Pearson's test that groups do so equally often
          (Tables 3, 5 and 6 of Memmel and Raupach).
        columns:
          - name: ratio
            description: The capital ratio, of cet1, tier1 or total.
          - name: dimension
            description: all, sector or market_risk.
          - name: member
            description: >-
              The sector, or the tercile of market_share. If a third of the banks have no market
              risk, zero or non_zero.
          - name: significance
            description: The level of the ADF test; a fraction.
          - name: rejections
            description: Number of banks that reject a unit root.
          - name: rejection_share
            description: rejections as a fraction of banks.
          - name: chi_squared
            description: >-
              Pearson's statistic over all the members. Null with one member, or if all banks agree.
          - name: degrees_of_freedom
            description: Number of members, less one.
          - name: p_value
            description: The p-value of chi_squared.
          - name: is_sparse
            description: >-
              Whether an expected count is under 5, which makes p_value only a rough guide.
      - name: target_models
        description: >-
          Four models of how targets depend on speed and volatility across adjusting banks (Tables 7
          and 8 of Memmel and Raupach).
        columns:
          - name: ratio
            description: The capital ratio, of cet1, tier1 or total.
          - name: model
            description: >-
              linear (regression 12), regulatory_threshold, optimised_threshold or zero_threshold.
          - name: outliers
            description: Number of adjusting banks left out for a target below the minimum.
          - name: parameters
            description: Number of fitted parameters.
          - name: step_months
            description: The step of kappa and sigma, in months.
          - name: threshold
            description: The capital ratio that banks are taken to avoid; a fraction.
          - name: probability
            description: The fitted fraction of time below the threshold, common to all banks.
          - name: rmse
            description: Root mean squared error of the target log debt ratio.
          - name: mean_error
            description: Mean error of the target log debt ratio.
          - name: schwarz
            description: Schwarz information criterion, per bank. Lower is better.
          - name: r_squared
            description: >-
              The fraction of variance explained. It is negative for a model worse than the mean.
          - name: lr_statistic
            description: Likelihood ratio against optimised_threshold.
          - name: lr_p
            description: The p-value of lr_statistic.
          - name: kappa_slope
            description: >-
              Change in the target log debt ratio per unit of kappa. Positive if banks compensate.
          - name: kappa_t
            description: The t statistic of kappa_slope.
          - name: sigma_slope
            description: >-
              Change in the target log debt ratio per unit of sigma. Negative if banks compensate.
          - name: sigma_t
            description: The t statistic of sigma_slope.
          - name: dominant_share
            description: >-
              The largest fraction that one bank has of the variation in long-run volatility. Near
              1, that bank alone decides the fit.
          - name: dominant_bank_id
            description: The bank that has dominant_share.
          - name: reason
            description: Why the model was not fitted.
      - name: target_figures
        description: The points of Figures 1 and 2 of Memmel and Raupach, for these banks.
        columns:
          - name: ratio
            description: The capital ratio, of cet1, tier1 or total.
          - name: figure
            description: schwarz_curve (Figure 1) or target_surface (Figure 2).
          - name: point
            description: The point's number within its figure.
          - name: threshold
            description: The capital threshold; a fraction.
          - name: probability
            description: The fitted fraction of time below the threshold.
          - name: schwarz
            description: Schwarz information criterion at this threshold, per bank.
          - name: kappa
            description: Adjustment speed; a fraction per step, as in target_models.
          - name: sigma
            description: Standard deviation of one step's shock to the log debt ratio.
