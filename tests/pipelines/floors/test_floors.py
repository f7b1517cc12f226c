import pandas as pd
import pytest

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
    known = {name: trea for name, trea in floored(100, 170, NAN).items() if name.startswith("eu")}
    assert known == pytest.approx({"eu_2025": 100, "eu_2026": 100, "eu_2033": 123.25})


def test_without_the_full_base_2033_is_missing():
    assert "eu_2033" not in floored(100, NAN, 150)


def test_basel_the_uk_and_switzerland_have_neither_cap_nor_reliefs():
    result = floored(100, 200, 150)
    years = {"basel": range(2023, 2029), "uk": range(2027, 2031), "ch": range(2025, 2029)}
    assert [result[f"{name}_{year}"] for name in years for year in years[name]] == pytest.approx(
        [100, 110, 120, 130, 140, 145, 120, 130, 140, 145, 120, 130, 140, 145]
    )
