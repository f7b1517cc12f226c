import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipelines.floors.impact import floor_each_class, floor_whole_bank
from pipelines.floors.output_floor import output_floor

KEY = {"bank_id": "A", "scope": "consolidated", "period": pd.Timestamp("2025-12-31")}
NAN = float("nan")


def floored(unfloored, full, transitional):
    bank = KEY | {
        "is_scale_settled": True,
        "trea_unfloored": unfloored,
        "standardised_trea": full,
        "standardised_trea_transitional": transitional,
    }
    return output_floor(pd.DataFrame([bank])).set_index("scenario")["trea_floored"].to_dict()


def test_the_eu_phase_in_with_its_cap_and_its_reliefs():
    result = floored(100, 220, 190)
    assert [result[f"eu_{year}"] for year in range(2025, 2034)] == pytest.approx(
        [100, 104.5, 114, 123.5, 125, 137.75, 137.75, 137.75, 159.5]
    )


def test_crelan_reports_the_cap_and_not_half_of_its_base():
    # Crelan's CMS1 and KM1 at 2025-12-31, in EUR million.
    assert floored(9725, 28630, 25806)["eu_2025"] == pytest.approx(12156, abs=0.5)


def test_without_the_transitional_base_only_what_is_certain_is_given():
    assert floored(100, 170, NAN) == pytest.approx(
        {"eu_2025": 100, "eu_2026": 100, "eu_2033": 123.25}
    )


def test_without_the_full_base_2033_is_missing():
    assert "eu_2033" not in floored(100, NAN, 150)


def classes(pairs):
    return pd.DataFrame(pairs, columns=["rwa", "rwa_standardised"]).assign(**KEY)


def test_a_class_can_fall_when_the_bank_level_floor_binds():
    book = classes([(30, 30), (20, 100)])
    assert floor_whole_bank(book, 0.6).tolist() == [18, 60]
    assert floor_each_class(book, 0.6).tolist() == [30, 60]


@given(st.lists(st.tuples(st.floats(0, 1e9), st.floats(0, 1e9)), min_size=1), st.floats(0.1, 1))
def test_a_finer_floor_is_never_lower(pairs, rate):
    book = classes(pairs)
    by_class, by_bank = floor_each_class(book, rate).sum(), floor_whole_bank(book, rate).sum()
    assert by_class + 1e-3 >= by_bank >= book["rwa"].sum() - 1e-3
