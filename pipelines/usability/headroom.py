"""The CET1 that a bank can lose before it meets each trigger, with TREA and exposure held fixed."""

import numpy as np
import pandas as pd

from pipelines.rules import MINIMUMS, RULE_DATES
from pipelines.schemas import FLAG, KEY_COLUMNS, Schema, numbers, texts
from pipelines.unscaled import withhold_unscaled
from pipelines.usability.minimums import leverage_minimum
from pipelines.usability.mrel import SCENARIO_KEY

# CRD Articles 141 and 141b: the share of profits that may be paid out, by quartile of the buffer.
PAYOUT_FACTORS = np.array([0, 0.2, 0.4, 0.6, 1])
AMOUNTS = (
    "mda_headroom",
    "leverage_mda_headroom",
    "mrel_mda_headroom",
    "p2g_headroom",
    "effective_headroom",
)
HEADROOM = Schema(
    key=KEY_COLUMNS | texts("scenario"),
    values={
        **texts("currency"),
        **numbers(*AMOUNTS, "mda_headroom_ratio", "effective_headroom_ratio"),
        **numbers("mda_factor", "leverage_mda_factor"),
        **texts("binding_requirement"),
        **dict.fromkeys(("has_mrel", "is_assumed"), FLAG),
    },
)


def payout_factor(cet1: pd.Series, minimum: pd.Series, top: pd.Series) -> pd.Series:
    """1 above the buffer, and 0 to 0.6 within it. The edge of a quartile belongs to the higher."""
    filled = (cet1 - minimum) / (top - minimum).where(top > minimum)
    filled = filled.where(filled.notna(), 1.0 * (cet1 >= top))
    quartile = np.floor((4 * filled).round(9)).clip(0, 4).astype(int)
    return pd.Series(PAYOUT_FACTORS[quartile], cet1.index).where(top.notna())


def headroom(measured: pd.DataFrame, needs: pd.DataFrame) -> pd.DataFrame:
    """`needs` has the CET1 that each resolution requirement ties up, where it is disclosed."""
    # A scenario that cannot be worked out for a bank's leverage exposure has no row for it.
    rows = measured[measured["lrem"].notna() | measured["baseline_lrem"].isna()]
    rows = rows.join(_highest_needs(rows, needs))
    cet1, mda = rows["cet1"], rows["cet1_min_rw"] + rows["cbr"]
    # The baseline leaves the G-SII leverage buffer out of usability, but it is a trigger in law.
    in_force = rows["period"] >= pd.Timestamp(RULE_DATES["gsii_leverage_buffer"])
    legal_rate = (MINIMUMS.gsii_leverage_conversion * rows["gsii"]).where(in_force, 0)
    leverage_top = leverage_minimum(rows, rows["lrb_rate"].clip(lower=legal_rate))
    has_leverage_buffer = leverage_top > rows["cet1_min_lr"]
    triggers = pd.DataFrame(
        {
            "mda": mda,
            "leverage_mda": leverage_top.where(has_leverage_buffer),
            "leverage": rows["cet1_min_lr"],
            "mrel_mda": rows["risk_weighted_need"] + rows["cbr"],
            "mrel_leverage": rows["leverage_need"],
        }
    )
    is_complete = rows["cet1_min_lr"].notna()
    effective = (cet1 - triggers.max(axis=1)).where(is_complete)
    first_met = pd.Series(
        triggers.columns[np.nanargmax(triggers.to_numpy(), axis=1)] if len(rows) else [], rows.index
    )
    results = rows.assign(
        mda_headroom=cet1 - mda,
        leverage_mda_headroom=cet1 - leverage_top,
        mrel_mda_headroom=cet1 - triggers["mrel_mda"],
        p2g_headroom=cet1 - mda - rows["p2g"] * rows["trea"],
        effective_headroom=effective,
        mda_headroom_ratio=(cet1 - mda) / rows["trea"],
        effective_headroom_ratio=effective / rows["trea"],
        mda_factor=payout_factor(cet1, rows["cet1_min_rw"], mda),
        leverage_mda_factor=payout_factor(cet1, rows["cet1_min_lr"], leverage_top),
        binding_requirement=first_met.where(is_complete),
        has_mrel=rows["risk_weighted_need"].notna(),
    )
    return HEADROOM.conform(withhold_unscaled(results, AMOUNTS))


def _highest_needs(rows: pd.DataFrame, needs: pd.DataFrame) -> pd.DataFrame:
    # An apparent breach nearly always means that the bank's MREL already has the buffer in it.
    needs = needs[~needs["seems_in_buffer"].astype(bool)]
    is_risk_weighted = needs["is_risk_weighted"].astype(bool)
    by_base = needs[SCENARIO_KEY].assign(
        risk_weighted_need=needs["need"].where(is_risk_weighted),
        leverage_need=needs["need"].mask(is_risk_weighted),
    )
    disclosing = rows.loc[rows["bank_id"].isin(needs["bank_id"]), SCENARIO_KEY]
    if disclosing.empty:
        return pd.DataFrame(columns=["risk_weighted_need", "leverage_need"], dtype=float)
    return disclosing.join(by_base.groupby(SCENARIO_KEY).max(), on=SCENARIO_KEY).drop(
        columns=SCENARIO_KEY
    )
