"""A generated panel the size of the ECB paper's: 1,725 banks over 25 quarters."""

from pathlib import Path

import numpy as np
import pandas as pd

BANKS, QUARTERS = 1_725, 25
COUNTRIES = "AT BE CY DE EE ES FI FR GR IE IT LT LU LV MT NL PT SI SK".split()


def write_panel(folder: Path, seed: int = 0) -> None:
    random = np.random.default_rng(seed)
    ids = [f"PANEL{number:04}" for number in range(BANKS)]
    banks = pd.DataFrame({"bank_id": ids, "name": ids, "country": random.choice(COUNTRIES, BANKS)})
    banks.to_csv(folder / "banks.csv", index=False)

    def by_bank(low: float, high: float, noise: float = 0.03) -> np.ndarray:
        levels = np.repeat(random.uniform(low, high, BANKS), QUARTERS)
        return levels * random.uniform(1 - noise, 1 + noise, BANKS * QUARTERS)

    lrem = 10 ** by_bank(8.5, 12, noise=0.001)
    trea = lrem * by_bank(0.2, 0.6)
    amounts = {
        "cet1": trea * by_bank(0.12, 0.2),
        "at1": trea * by_bank(0, 0.02),
        "t2": trea * by_bank(0, 0.03),
        "trea": trea,
        "lrem": lrem,
        "central_bank_reserves": lrem * by_bank(0.02, 0.2),
    }
    rates = {
        "p2r": by_bank(0.01, 0.03, 0),
        "ccyb": by_bank(0, 0.01),
        "osii": by_bank(-0.1, 0.02, 0).clip(0),
    }
    pd.DataFrame(
        {
            "bank_id": np.repeat(ids, QUARTERS),
            "period": np.tile(pd.date_range("2016-09-30", periods=QUARTERS, freq="QE"), BANKS),
            **{name: values.round() for name, values in amounts.items()},
            **{name: values.round(4) for name, values in rates.items()},
            "ccob": 0.025,
        }
    ).to_csv(folder / "capital.csv", index=False)
