"""The user's settings, from bankcap.toml in the home."""

import difflib
import tomllib
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from pipelines.errors import BankcapError

Fraction = Annotated[float, Field(gt=0, le=1)]


class Section(BaseModel):
    """A table of settings in which a misspelt key is an error that suggests the right one."""

    model_config = ConfigDict(frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {suggest(key, list(cls.model_fields))}")
        return given


class Floors(Section):
    rates: Annotated[frozenset[Fraction], Field(min_length=1)] = frozenset({0.6, 0.725, 0.8})


class Spreads(Section):
    """The defaults are those of Bernardi, Perraudin and Yang (2020)."""

    equity_premium: Fraction = 0.06
    discount_rate: Fraction = 0.03


class Settings(Section):
    exclude: tuple[str, ...] = ()
    floors: Floors = Floors()
    spreads: Spreads = Spreads()


def suggest(word: str, choices: list[str]) -> str:
    closest = difflib.get_close_matches(word, choices, n=1)
    return f"Did you mean '{closest[0]}'?" if closest else f"Choose from {', '.join(choices)}."


def load_settings(path: Path) -> Settings:
    """The settings in a file, or the defaults if there is none."""
    if not path.exists():
        return Settings()
    try:
        return Settings.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise BankcapError(f"{path} is not valid TOML in UTF-8: {error}") from error
    except ValidationError as error:
        problem = error.errors()[0]
        place = ".".join(str(part) for part in problem["loc"])
        message = problem["msg"].removeprefix("Value error, ")
        raise BankcapError(f"{path}: {place + ': ' if place else ''}{message}") from error
