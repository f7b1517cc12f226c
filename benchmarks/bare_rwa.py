"""The baseline for `bankcap rwa`: corporate weights with no rules as data and no checks.

Usage: python -m benchmarks.bare_rwa IN OUT
"""

import sys

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from scipy.special import ndtr, ndtri

WEIGHTS = {"AA": 0.2, "A": 0.5, "BBB": 0.75, "BB": 1, "B": 1.5, "CCC": 1.5, None: 1}


def main(source: str, target: str) -> None:
    loans = pq.read_table(source)
    pd, lgd, maturity = (loans[name].to_numpy() for name in ("pd", "lgd", "maturity"))
    grade = pc.index_in(loans["rating"], pa.array(list(WEIGHTS))).to_numpy()
    rho = 0.24 - 0.12 * (1 - np.exp(-50 * pd)) / (1 - np.exp(-50))
    slope = (0.11852 - 0.05478 * np.log(pd)) ** 2
    stressed = ndtr((ndtri(pd) + np.sqrt(rho) * ndtri(0.999)) / np.sqrt(1 - rho))
    irb = 12.5 * lgd * (stressed - pd) * (1 + (maturity - 2.5) * slope) / (1 - 1.5 * slope)
    loans = loans.append_column("sa_rw", [np.array(list(WEIGHTS.values()))[grade]])
    pq.write_table(loans.append_column("irb_rw", [irb]), target)


if __name__ == "__main__":
    main(*sys.argv[1:])
