"""Settings for floors and spreads."""

from typing import Annotated

from pydantic import Field

from pipelines.settings.section import Fraction, Section


class Floors(Section):
    rates: Annotated[frozenset[Fraction], Field(min_length=1)] = frozenset({0.6, 0.725, 0.8})


class Spreads(Section):
    """The defaults are those of Bernardi, Perraudin and Yang (2020)."""

    equity_premium: Fraction = 0.06
    discount_rate: Fraction = 0.03
