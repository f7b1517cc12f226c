"""What the results rest on: coverage, the fate of files and filings, and banks' own figures."""

import altair as alt

from pipelines.report import charts
from pipelines.report.charts import AMBER, NAVY, PALE, TIP
from pipelines.report.content import Figure, Headline, Section, Table
from pipelines.report.reader import Reader, Row
from pipelines.report.wording import count, day, in_words, percent

LATEST_DATES = 12
MOST_REJECTIONS = 200
FILES = "select status, count(*) as files from raw.files group by all order by files desc, status"
FILINGS = """
select status, count(*) as filings from screened.filings
where source != 'comparative' and status != 'superseded'
group by all order by filings desc, status
"""
COVERAGE = f"""
select period,
    count(*) filter (is_measured and not is_assumed) as disclosed,
    count(*) filter (is_measured and is_assumed) as assumed,
    count(*) filter (not is_measured) as left_out
from marts.samples inner join marts.capital_stacks using (bank_id, scope, period)
where sample = $sample group by period order by period desc limit {LATEST_DATES}
"""
RULES = """
select rule, count(*) as findings, count(distinct bank_id) as banks,
    count(*) filter (action = 'kept') as kept, count(*) filter (action = 'repaired') as repaired,
    count(*) filter (action = 'excluded') as excluded
from quality.findings group by rule order by findings desc, rule
"""
CHECKS = """
select figure, is_repaired, count(*) filter (agrees) as agree, count(*) as compared
from quality.cross_checks group by all order by all
"""
REJECTIONS = """
select coalesce(name, bank_id, '') as name, period, coalesce(source_file, '') as file, message
from quality.findings left join marts.banks using (bank_id)
where severity = 'error' order by all
"""
STATUSES = {"ratios_only": "Unit unknown, so ratios only", "kept": "Kept as filed"}
FIGURES = {
    "cet1_available": "CET1 above the minimum (KM1 row 12), within 5 basis points",
    "trea_floored": "Floored TREA, within 0.1%",
}


def quality(reader: Reader) -> Section:
    section = Section("quality", "Data quality and coverage")
    files = ", ".join(f"{row['files']:,} {row['status']}" for row in reader.rows(FILES))
    rules = reader.rows(RULES)
    section.paragraphs.append(
        "Each filing is checked against its own identities, its other dates and other sources. "
        "Only what that evidence settles is repaired; the rest is left out of the results that it "
        f"would spoil. Files: {files or 'none'}. "
        f"Findings: {sum(row['findings'] for row in rules):,}."
    )
    if coverage := reader.rows(COVERAGE):
        section.figures.append(_coverage(coverage, reader.sample))
    if filings := reader.rows(FILINGS):
        _add_filings(section, filings)
    if checks := reader.rows(CHECKS):
        section.tables.append(_agreement(checks))
    if rules:
        section.tables.append(_findings(rules))
    if rejections := reader.rows(REJECTIONS):
        section.tables.append(_rejections(rejections))
    return section


def _coverage(rows: list[Row], sample: str) -> Figure:
    series = {"disclosed": "Own requirements", "assumed": "Assumed ones", "left_out": "Left out"}
    points = [
        {"label": day(row["period"]), "series": name, "banks": row[column], "order": order}
        | {"tip": f"{name}: {row[column]:,}"}
        for row in reversed(rows)
        for order, (column, name) in enumerate(series.items())
    ]
    bars = charts.chart(points).mark_bar()
    svg = charts.draw(
        bars.encode(
            alt.X("banks:Q", title="Number of banks").axis(tickMinStep=1, format=",d"),
            charts.labelled_rows(),
            charts.colours("series", dict(zip(series.values(), (NAVY, AMBER, PALE), strict=True))),
            alt.Order("order:Q"),
            TIP,
        ),
        rows=len(rows),
    )
    note = (
        f"{'Banking groups' if sample == 'groups' else 'All banks'} with capital figures, at the "
        f"latest {count(len(rows), 'date')}. Those left out have no usability that can be weighted "
        "in euros."
    )
    return Figure("Banks behind the average usability", "Number, by date", svg, note, "samples")


def _add_filings(section: Section, rows: list[Row]) -> None:
    by_status = {row["status"]: row["filings"] for row in rows}
    total = sum(by_status.values())
    section.headlines.append(
        Headline(
            percent(by_status.get("kept", 0) / total, 0),
            "of filings were used as filed",
            f"Of {count(total, 'filing')} of capital figures, {by_status.get('repaired', 0):,} "
            f"needed repair, {by_status.get('ratios_only', 0):,} gave only ratios and "
            f"{by_status.get('excluded', 0):,} had to be excluded.",
        )
    )
    points = [
        {"label": STATUSES.get(status, in_words(status)), "filings": filings}
        | {"text": f"{filings:,}", "tip": f"{percent(filings / total)} of filings"}
        for status, filings in by_status.items()
    ]
    bars = charts.chart(points).encode(
        alt.X("filings:Q", title="Number of filings").axis(tickMinStep=1, format=",d"),
        charts.labelled_rows(),
    )
    svg = charts.draw(
        bars.mark_bar(color=NAVY).encode(TIP), charts.bar_labels(bars), rows=len(points)
    )
    note = (
        f"{count(total, 'filing')}, each one source's figures for a bank and date. Superseded "
        "filings and the earlier columns of KM1 are not counted."
    )
    section.figures.append(
        Figure("What became of filings", "Number", svg, note, "screened.filings")
    )


def _agreement(checks: list[Row]) -> Table:
    return Table(
        "Agreement with banks' own figures",
        ("Figure", "Filings", "Agree", "Compared", "Share"),
        [
            (
                FIGURES.get(row["figure"], row["figure"]),
                "Repaired" if row["is_repaired"] else "Unrepaired",
                f"{row['agree']:,}",
                f"{row['compared']:,}",
                percent(row["agree"] / row["compared"], 0),
            )
            for row in checks
        ],
        "Every bank and date that discloses the figure.",
        "quality.cross_checks",
        text_columns=2,
    )


def _findings(rules: list[Row]) -> Table:
    columns = ("findings", "banks", "kept", "repaired", "excluded")
    return Table(
        "Findings by rule",
        ("Rule", *map(in_words, columns)),
        [(row["rule"], *(f"{row[column]:,}" for column in columns)) for row in rules],
        "All dates.",
        "quality.findings",
        is_folded=True,
    )


def _rejections(rows: list[Row]) -> Table:
    shown = rows[:MOST_REJECTIONS]
    return Table(
        "Rejected files and filings",
        ("Bank", "Date", "File", "Reason"),
        [(row["name"], str(row["period"] or ""), row["file"], row["message"]) for row in shown],
        f"{len(shown):,} of {count(len(rows), 'finding')} of severity error.",
        "quality.findings",
        text_columns=4,
        is_folded=True,
    )
