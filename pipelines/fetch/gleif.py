"""Banks' legal names, countries and direct parents from GLEIF, as a table of banks."""

import csv
import io
import json
from collections.abc import Iterator, Sequence
from typing import Any

from pipelines.fetch.downloader import Downloader, Result
from pipelines.fetch.http import DownloadError, NotFoundError
from pipelines.settings.fetch import Fetch

PAGE_SIZE = 100
COLUMNS = ("bank_id", "name", "country", "parent_id", "parent_since", "registry")


def fetch_gleif(downloader: Downloader, settings: Fetch, leis: Sequence[str]) -> Iterator[Result]:
    """All or nothing: a table without some parents would put subsidiaries beside their groups."""
    records_url = f"{settings.addresses.gleif.rstrip('/')}/lei-records"

    def get(url: str) -> Any:
        downloader.http.sleep(settings.gleif_pause_seconds)
        return json.loads(downloader.http.get(url).content or b"")["data"]

    def parent_of(record: dict[str, Any]) -> tuple[str, str]:
        links = record.get("relationships", {}).get("direct-parent", {}).get("links", {})
        if "relationship-record" not in links:
            return "", ""
        try:
            found = get(f"{records_url}/{record['id']}/direct-parent-relationship")
        except NotFoundError:
            return "", ""
        return _parent(found["attributes"]["relationship"])

    rows = {}
    try:
        for start in range(0, len(leis), PAGE_SIZE):
            wanted = ",".join(leis[start : start + PAGE_SIZE])
            for record in get(f"{records_url}?filter[lei]={wanted}&page[size]={PAGE_SIZE}"):
                entity = record["attributes"]["entity"]
                described = (entity["legalName"]["name"], entity["legalAddress"]["country"])
                rows[record["id"]] = (record["id"], *described, *parent_of(record), "GLEIF")
    except DownloadError as error:
        yield Result("failed", records_url, str(error))
        return
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        yield Result("failed", records_url, f"the reply is not GLEIF's JSON ({error!r})")
        return

    yield from (Result("missing", lei, "GLEIF has no such LEI") for lei in leis if lei not in rows)
    if rows:
        table = io.StringIO()
        csv.writer(table, lineterminator="\n").writerows([COLUMNS, *sorted(rows.values())])
        yield downloader.save(records_url, "gleif_banks.csv", table.getvalue().encode())


def _parent(relationship: dict[str, Any]) -> tuple[str, str]:
    if relationship.get("status") == "INACTIVE":
        return "", ""
    starts = [
        period["startDate"][:10]
        for period in relationship.get("periods") or ()
        if period.get("type") == "RELATIONSHIP_PERIOD" and period.get("startDate")
    ]
    return relationship["endNode"]["id"], min(starts, default="")
