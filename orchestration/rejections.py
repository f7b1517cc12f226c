"""The filings of one run that were rejected, and whether that stops it from publishing."""

from collections.abc import Collection

import duckdb

from pipelines.errors import BankcapError

REJECTED = """
select source_file, file_id, coalesce(name, bank_id), period, first(message order by message)
from quality.findings
inner join marts.banks using (bank_id)
where severity = 'error' and list_contains(?::varchar[], file_id)
group by all
order by all
"""


def rejected_filings(
    warehouse: duckdb.DuckDBPyConnection, file_ids: Collection[str], *, strict: bool = False
) -> list[str]:
    """A line for each. Raises if nothing else was given, or if `strict` allows none."""
    rows = warehouse.execute(REJECTED, [sorted(file_ids)]).fetchall()
    lines = [
        f"rejected filing: {bank} at {period}: {why} ({file})"
        for file, _, bank, period, why in rows
    ]
    usable = warehouse.execute(
        "select distinct file_id from screened.filings where is_usable"
    ).fetchall()
    useless = {file_id for _, file_id, *_ in rows} - {file_id for (file_id,) in usable}
    if rows and (strict or set(file_ids) <= useless):
        reason = "--strict allows no rejection." if strict else "Every input was rejected."
        raise BankcapError("\n".join([reason, *lines]))
    return lines
