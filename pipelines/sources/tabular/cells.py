"""The error that the parsers of a column raise, for the table to give it an address."""

import pandas as pd


class CellError(Exception):
    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row
        self.problem = problem

    @classmethod
    def raise_at(cls, is_bad: pd.Series, problem: str) -> None:
        """Raise for the first bad cell of a column that is indexed by row number."""
        if is_bad.any():
            raise cls(is_bad.index[is_bad][0], problem)
