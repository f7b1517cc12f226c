"""Settings for floors and spreads."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, model_validator

from pipelines.settings.section import Fraction, Section

FINMA_INDICATORS = (
    "total_assets",
    "assets_under_management",
    "privileged_deposits",
    "required_equity",
)


class FinmaBank(Section):
    """A bank under the Swiss rules of 2014. Its indicators are in CHF billion."""

    is_sifi: bool = False
    category: Annotated[int, Field(ge=1, le=5)] | None = None
    total_assets: NonNegativeFloat | None = None
    assets_under_management: NonNegativeFloat | None = None
    privileged_deposits: NonNegativeFloat | None = None
    required_equity: NonNegativeFloat | None = None
    # The bank's own targets, where its category only sets a range.
    cet1: Fraction | None = None
    total: Fraction | None = None

    @property
    def indicators(self) -> dict[str, float]:
        return {n: getattr(self, n) for n in FINMA_INDICATORS if getattr(self, n) is not None}

    @model_validator(mode="after")
    def _has_a_category(self) -> Self:
        is_sized = set(self.indicators) in ({"total_assets"}, set(FINMA_INDICATORS))
        if not (self.is_sifi or self.category or is_sized):
            raise ValueError("give is_sifi, a category, total_assets alone, or all four indicators")
        return self


class Floors(Section):
    rates: Annotated[frozenset[Fraction], Field(min_length=1)] = frozenset({0.6, 0.725, 0.8})
    # Run beside `disclosed`. By default: the bundled ones and those in HOME/rulesets.
    rulesets: tuple[str, ...] | None = None
    # The rules behind today's weights. By default, they follow from the reporting date.
    current_ruleset: str | None = None
    finma: dict[str, FinmaBank] = Field(default_factory=dict)


class Spreads(Section):
    """The defaults are those of Bernardi, Perraudin and Yang (2020)."""

    equity_premium: Fraction = 0.06
    pass_through: Annotated[float, Field(ge=0, le=1)] = 1.0
    discount_rate: Fraction = 0.03
    frequency: Literal["weekly", "daily"] = "weekly"
    window_months: Annotated[int, Field(ge=3, le=120)] = 12
    # A ticker that replaces every listing's own index.
    common_index: str | None = None
    # Beta per unit of leverage, in place of any estimate.
    slope: Annotated[float, Field(ge=-1, le=1)] | None = None
