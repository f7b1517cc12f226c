"""From a bank's dated figures to a target, or to a reason."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from pipelines.settings.targets import Targets
from pipelines.targets.barriers import barrier_crossings
from pipelines.targets.estimates import cross_section, estimate_targets
from tests.support.series import simulate, stacks_of

(ADJUSTING,) = simulate(0.4, 1, 120)


def targets_of(*stacks, **settings):
    targets = estimate_targets(pd.concat(stacks, ignore_index=True), Targets(**settings)).targets
    return targets[targets["ratio"] == "total"].reset_index(drop=True)


def only(stacks, **settings):
    return targets_of(stacks, **settings).squeeze(axis=0)


def test_monthly_and_quarterly_series_differ_only_per_year():
    monthly, quarterly = (only(stacks_of(ADJUSTING, months=months)) for months in (1, 3))
    assert (monthly["step_months"], quarterly["step_months"]) == (1, 3)
    assert monthly["kappa"] == quarterly["kappa"] == pytest.approx(0.4, abs=0.15)
    assert monthly["target_ratio"] == pytest.approx(0.14, abs=0.004)
    assert monthly["annual_speed"] == pytest.approx(1 - (1 - monthly["kappa"]) ** 12)
    assert quarterly["annual_speed"] == pytest.approx(1 - (1 - monthly["kappa"]) ** 4)
    assert quarterly["half_life_years"] == pytest.approx(3 * monthly["half_life_years"])


def test_the_order_of_rows_and_other_banks_change_nothing():
    other = stacks_of(simulate(0.1, 1, 70, seed=2)[0], "B", months=1)
    mixed = pd.concat([stacks_of(ADJUSTING), other]).sample(frac=1, random_state=1)
    pd.testing.assert_series_equal(targets_of(mixed).iloc[0], only(stacks_of(ADJUSTING)))


NOISE = simulate(1, 1, 60, target=0, sigma=1e-4)[0]


@pytest.mark.parametrize(
    ("stacks", "status", "words", "has_kappa"),
    [
        (stacks_of(ADJUSTING[:49]), "too_short", "49, of the 50 needed", False),
        (stacks_of(ADJUSTING[:1]), "too_short", "1, of the 50 needed", False),
        (stacks_of(ADJUSTING[:60], total_capital=120.0), "too_short", "100% or more: 60", False),
        (stacks_of(ADJUSTING[:60], trea=0.0), "too_short", "Usable dates: 0", False),
        (stacks_of(ADJUSTING[:80]).drop(40), "gaps", "run: 40, of the 50 needed", False),
        (stacks_of(np.full(60, -0.15)), "no_variation", "never changes", False),
        (stacks_of(-0.15 - 0.1 * 0.9 ** np.arange(60)), "no_variation", "any shock", False),
        (stacks_of(NOISE - 0.05 * 1.03 ** np.arange(60)), "explosive", "no level", True),
        (stacks_of(NOISE + 0.2 - 0.5 * 0.995 ** np.arange(60)), "impossible_target", "100%", True),
    ],
)
def test_a_series_without_a_target_says_why(stacks, status, words, has_kappa):
    result = only(stacks)
    assert result["status"] == status
    assert words in result["reason"]
    assert result[["target_ratio", "target_ratio_se", "pirc", "poti", "pirc_mda"]].isna().all()
    assert result[["kappa", "adf_p"]].notna().tolist() == [has_kappa] * 2


def test_a_gap_is_never_bridged():
    result = only(stacks_of(ADJUSTING).drop(59))
    assert (result["observations"], result["dates_left_out"]) == (60, 59)
    assert result["kappa"] == pytest.approx(1 - np.polyfit(ADJUSTING[60:-1], ADJUSTING[61:], 1)[0])


def test_the_window_is_inclusive_and_must_not_be_empty():
    window = {"start": date(2001, 3, 31), "end": date(2005, 12, 31), "min_observations": 20}
    assert only(stacks_of(ADJUSTING), **window)["observations"] == 20
    with pytest.raises(ValidationError, match="start 2006-01-01 is after end 2005-12-31"):
        Targets(start=date(2006, 1, 1), end=date(2005, 12, 31))


def test_a_jump_is_a_break_only_if_other_banks_share_it():
    def breaks(jumping):
        series = simulate(0.4, 8, 60, sigma=0.002)
        series[:jumping, 40:] -= 0.02
        return targets_of(*(stacks_of(x, str(n)) for n, x in enumerate(series)))["break_period"]

    assert (breaks(jumping=8) == "2010-03-31").all()
    assert breaks(jumping=2).isna().all()


def test_every_ratio_is_as_far_from_its_mda_threshold_as_cet1_is():
    stacks = stacks_of(ADJUSTING)
    stacks = stacks.assign(tier1=stacks["cet1"] + 1, total_capital=stacks["cet1"] + 3)
    targets = estimate_targets(stacks, Targets()).targets.set_index("ratio")
    assert targets["mda_threshold"].to_dict() == pytest.approx(
        {"cet1": 0.125, "tier1": 0.135, "total": 0.155}
    )
    assert targets["minimum_ratio"].tolist() == [0.045, 0.06, 0.08]


def test_crossing_the_mda_threshold_agrees_with_monthly_paths_seen_each_quarter():
    targets = targets_of(stacks_of(ADJUSTING, months=1, cet1_min_rw=10.5))
    bank, crossings = targets.iloc[0], barrier_crossings(targets).query("barrier == 'mda'")
    shocks = np.random.default_rng(3).normal(0, bank["sigma"], (24, 100_000))
    for column, kappa in (("probability", bank["kappa"]), ("probability_unadjusted", 0)):
        path = [np.log(1 - bank["last_ratio"])]
        for shock in shocks:
            path.append(path[-1] + kappa * (bank["target_log_debt"] - path[-1]) + shock)
        has_crossed = np.maximum.accumulate(path[3::3]) > np.log(1 - 0.13)
        assert has_crossed[-1].mean() > 0.02
        np.testing.assert_allclose(crossings[column], has_crossed.mean(axis=1), atol=0.004)


def test_an_unknown_mda_threshold_gives_no_probability():
    crossings = barrier_crossings(targets_of(stacks_of(ADJUSTING, cbr=np.nan)))
    assert crossings["barrier"].tolist() == ["minimum"] * 8


def test_the_cross_section_has_each_bank_once_and_one_step():
    targets = targets_of(
        stacks_of(ADJUSTING, "A"),
        stacks_of(ADJUSTING, "A", scope="individual"),
        stacks_of(ADJUSTING, "B"),
        stacks_of(ADJUSTING, "C", months=1),
    )
    tested, kappa = cross_section(targets), targets["kappa"][0]
    assert tested["scope"].tolist() == ["consolidated"] * 3
    assert tested["kappa"].tolist() == pytest.approx([kappa, kappa, 1 - (1 - kappa) ** 3])
