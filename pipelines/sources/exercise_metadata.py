"""The dictionaries and metadata workbooks that come with the EBA's exercises."""

import pandas as pd

from pipelines.errors import UnsupportedFileError
from pipelines.sources.exercises import ALL_OTHER_BANKS
from pipelines.sources.reading import Reading
from pipelines.sources.tabular.headers import Vocabulary, find_header
from pipelines.sources.tabular.sheets import Sheet
from pipelines.sources.tabular.table import Table
from pipelines.sources.user_tables.columns import read_countries

KIND = "EBA metadata"
DIMENSION_SHEETS = {"Portfolio", "Exposure", "Status"}
BANK_COLUMNS = Vocabulary(
    {"bank_id": ("LEI_Code", "LEI"), "name": ("Bank_name",), "country": ("Country_code",)}
)
DICTIONARY_COLUMNS = Vocabulary(dict.fromkeys(("item", "label", "category"), ()))


def read_metadata(sheets: list[Sheet]) -> Reading | None:
    """Banks' names and countries. The other sheets explain codes that are already mapped."""
    if find_header(sheets[0], DICTIONARY_COLUMNS, DICTIONARY_COLUMNS.fields):
        raise UnsupportedFileError("is an EBA data dictionary, whose item codes are built in")
    if not {sheet.name for sheet in sheets} >= DIMENSION_SHEETS:
        return None
    for sheet in sheets:
        if header := find_header(sheet, BANK_COLUMNS, BANK_COLUMNS.fields):
            table = Table(sheet, header)
            ids = table.cells("bank_id")
            table.keep(ids.str.fullmatch(r"\w{20}") & (ids != ALL_OTHER_BANKS))
            banks = pd.DataFrame(
                {
                    "bank_id": table.text("bank_id"),
                    "name": table.text("name"),
                    "country": read_countries(table),
                    "source_cell": table.row_addresses(),
                }
            )
            return Reading(KIND, {"exercise_banks": banks.drop_duplicates("bank_id")})
    return None
