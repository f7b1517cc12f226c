"""Opens the published warehouse for reading."""

import duckdb

from pipelines.errors import BankcapError
from pipelines.home import DEFAULT_DEMO_HOME, Home
from pipelines.revisions import Revisions


def connect(home: Home, revision: int | None = None) -> duckdb.DuckDBPyConnection:
    """The published warehouse, or a revision that is kept."""
    revisions = Revisions(home)
    path = home.warehouse if revision is None else revisions.file(revisions.get(revision).number)
    if not path.exists():
        has_demo = Home(DEFAULT_DEMO_HOME.expanduser()).warehouse.exists()
        hint = (
            f"query the demo with --home {DEFAULT_DEMO_HOME}" if has_demo else "try `bankcap demo`"
        )
        raise BankcapError(f"{home.path} has no warehouse yet. Run `bankcap run INPUT`, or {hint}.")
    try:
        connection = duckdb.connect(
            path, read_only=True, config={"autoinstall_known_extensions": False}
        )
    except duckdb.Error as error:
        if "lock" in str(error).lower():
            raise BankcapError(
                f"Another program has {home.warehouse} open for writing. Open it read-only there."
            ) from error
        raise BankcapError(
            f"{home.warehouse} cannot be opened; `bankcap run` rebuilds it. {error}"
        ) from error
    connection.execute("set search_path = 'marts,quality'")
    return connection
