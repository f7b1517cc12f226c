"""Settings that say how to read a file, or correct a figure in one."""

import codecs
from datetime import date
from fnmatch import fnmatchcase
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from pipelines.settings.section import Section, suggest
from pipelines.sources.raw_tables import CAPITAL_AMOUNTS, CAPITAL_RATES

Scope = Literal["consolidated", "individual"]
Unit = Literal["one", "thousand", "million", "billion"]
OVERRIDABLE = (*CAPITAL_AMOUNTS, *CAPITAL_RATES)


class FileSettings(Section):
    """What a file does not say itself. Where it does say, the file is followed."""

    # The file's name, or a pattern with * in it.
    name: str
    bank_id: str | None = None
    scope: Scope | None = None
    period: date | None = None
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] | None = None
    unit: Unit | None = None
    taxonomy: str | None = None
    ticker: str | None = None
    date_order: Literal["day_first", "month_first"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    # Reads the file as this kind of table, with each field under the heading in `columns`.
    table: str | None = None
    sheet: str | None = None
    columns: dict[str, str] = Field(default_factory=dict)

    @field_validator("encoding")
    @classmethod
    def _require_known_encoding(cls, name: str) -> str:
        try:
            b"".decode(codecs.lookup(name).name)
        except LookupError as error:
            raise ValueError(f"'{name}' is not a text encoding") from error
        return name

    @model_validator(mode="after")
    def _require_table_with_columns(self) -> Self:
        if self.columns and not self.table:
            raise ValueError("columns needs table, the kind of table that they make")
        return self

    def applies_to(self, file_name: str) -> bool:
        return file_name == self.name or fnmatchcase(file_name, self.name)

    @property
    def constants(self) -> dict[str, str]:
        """Values for the columns that a table lacks."""
        fields = ("bank_id", "scope", "period", "currency", "unit", "ticker")
        return {field: str(value) for field in fields if (value := getattr(self, field))}


NO_FILE_SETTINGS = FileSettings(name="")


class Override(Section):
    """The user's own value for a capital figure, or the unit that a filing's amounts are in."""

    bank_id: str
    period: date
    # Without a scope, it applies to whichever the bank has.
    scope: Scope | None = None
    values: dict[str, Annotated[float, Field(ge=0, allow_inf_nan=False)]] = Field(
        default_factory=dict
    )
    unit: Unit | None = None
    reason: str = ""

    @model_validator(mode="after")
    def _require_known_items(self) -> Self:
        if not (self.values or self.unit):
            raise ValueError("an override needs values or unit")
        for item, value in self.values.items():
            if item not in OVERRIDABLE:
                raise ValueError(f"unknown figure '{item}'. {suggest(item, list(OVERRIDABLE))}")
            ceiling = 1 if item.startswith(("p2r", "cbr")) and item != "p2r_leverage" else 0.1
            if item in CAPITAL_RATES and value > ceiling:
                raise ValueError(f"{item} is a fraction, so 2.25% is written 0.0225")
            if item in ("cet1", "tier1", "total_capital", "trea", "lrem") and not value:
                raise ValueError(f"{item} cannot be zero")
        return self
