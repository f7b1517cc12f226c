"""Settings for downloads, the schedule, the inbox sensor and revisions."""

from typing import Annotated, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, field_validator

from pipelines.settings.section import Section

Source = Literal["transparency", "stress", "rates", "ccyb", "hub", "gleif", "prices"]
Address = Annotated[str, Field(pattern=r"^https?://")]


class Addresses(Section):
    eba: Address = "https://www.eba.europa.eu/assets/"
    rates: Address = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip"
    ccyb: Address = (
        "https://www.esrb.europa.eu/national_policy/ccb/shared/data/esrb.ccybd_CCyB_data.xlsx"
    )
    gleif: Address = "https://api.gleif.org/api/v1/"


class Fetch(Section):
    # What `bankcap fetch all` and the schedule download.
    sources: tuple[Source, ...] = ("transparency", "stress", "rates", "ccyb")
    addresses: Addresses = Addresses()
    # Folders under the EBA's address by year, beside the built-in ones.
    transparency_folders: dict[int, str] = Field(default_factory=dict)
    stress_folders: dict[int, str] = Field(default_factory=dict)
    # A file of package URLs, relative to the home.
    hub_urls: str | None = None
    timeout_seconds: Annotated[float, Field(gt=0)] = 60
    retries: Annotated[int, Field(ge=0, le=10)] = 3
    # GLEIF allows 60 requests a minute.
    gleif_pause_seconds: Annotated[float, Field(ge=0)] = 1


class Schedule(Section):
    # Nothing is downloaded on a schedule until this is set.
    cron: Annotated[str, Field(pattern=r"^(\S+ ){4}\S+$")] | None = None
    timezone: str = "UTC"
    watch_inbox: bool = True
    # How long the inbox must be unchanged before its files count as copied.
    settle_seconds: Annotated[int, Field(ge=1)] = 30

    @field_validator("timezone")
    @classmethod
    def _require_known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError) as error:
            raise ValueError(
                f"unknown time zone '{name}'. Use a name such as Europe/Paris"
            ) from error
        return name


class Revisions(Section):
    keep: Annotated[int, Field(ge=1)] = 5
