"""Limits above: a column to each characteristic, labelled rows with its limits, and a row to each piece."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.formats.grid import chunk_of
from normcheck.datasets.layouts.form_rows import Form, without_form_rows
from normcheck.datasets.layouts.limits_above.labelled_rows import Block, Labelled, sort_rows
from normcheck.datasets.layouts.other_rows import note_of_rows
from normcheck.datasets.layouts.parts_in_columns.table import with_verdicts_of_lines
from normcheck.datasets.layouts.reshaping import as_texts, as_written, framed_sheet, remarks_of, text_at
from normcheck.datasets.layouts.statistics import POINTS, cells_of, has_points, kind_of, points_beyond, weighed
from normcheck.datasets.layouts.words import (
    LIMITS,
    NO_VALUE,
    column_letter,
    input_of,
    is_number,
    is_verdict,
    is_verdict_header,
    meanings,
    rejects,
    requirement_form,
    yes_or_no,
)
from normcheck.datasets.tables import Grid, Table
from normcheck.engine.batch import COLUMN, LINE, NOTE, ROW_FAULT
from normcheck.engine.language.units import is_unit

NAME = "limits-above"
_DASHES = ("-", "--", "–", "—")
_IN_BRACKETS = re.compile(r"[\[(]((?![\d\s/-]+[\])])[^\[\]()]+)[\])]")
_WITH_UNIT = re.compile(r"(.*\S)\s*[\[(]\s*([^\[\]()\d][^\[\]()]*?)\s*[\])]", re.DOTALL)


class Characteristic(NamedTuple):
    position: int
    name: str
    unit: str
    requirement: str = ""
    """What its header requires, if no row does."""


def long_table(grid: Grid, block: Block, matcher: Headers) -> Table:
    """One row to each reading. The whole sheet is held, since limits may stand under the pieces too."""
    sheet, rows = _cells(grid, block, matcher)
    labelled, pieces, statistics = sort_rows(_with_units_labelled(rows, block), block, sheet, matcher)
    characteristics = _characteristics(sheet.headers, block, labelled, pieces, matcher)
    if not characteristics:
        raise NormcheckError(f"{sheet.place}: no column holds a characteristic. Use --layout table for a plain table.")
    pieces = _without_unused(pieces, characteristics, block, sheet)
    _doubt_verdicts(labelled, characteristics, sheet, matcher)
    facts = _facts(characteristics, labelled)
    taken = {column.position for column in characteristics}
    carried = [position for position in range(len(sheet.headers)) if position not in taken]
    headers = _carried_headers(sheet.headers, carried, block, matcher)
    verdicts = [
        position for position, header in zip(carried, headers, strict=True) if is_verdict_header(header, matcher)
    ]
    sheet.account.layout = NAME

    if pieces.is_empty():  # a control plan
        plan = facts.drop(COLUMN)
        frame = _by_position(plan).with_columns(pl.lit(sheet.account.header_line, pl.Int64).alias(LINE))
        return framed_sheet(sheet.account, plan.columns, lambda: iter([frame]), sheet.decimal)

    readings = _readings(pieces, [column.position for column in characteristics], statistics, sheet, matcher)
    inputs = [name for name in ("measured", *POINTS) if name in readings]

    def frames() -> Iterator[pl.DataFrame]:
        count = len(characteristics)
        size = max(1, size_limits.batch_rows(facts.width + len(carried)) // count)
        for start in range(0, pieces.height, size):
            some = pieces.slice(start, size)
            index = pl.int_range(some.height * count, eager=True)
            row, column = index // count, index % count
            long = some[[*remarks_of(some), *map(str, carried)]][row]
            long = long.with_columns(readings[column * pieces.height + start + row])
            long = with_verdicts_of_lines(long, verdicts, "measured", matcher)
            columns = [*long[[*map(str, carried), *inputs]], *facts.drop(COLUMN)[column]]
            remarks = [*long[remarks_of(long.drop(inputs))], facts[COLUMN].gather(column)]
            yield pl.DataFrame([*remarks, *(cells.alias(str(position)) for position, cells in enumerate(columns))])

    headers += [matcher.mapped.get(name, name) for name in inputs]
    return framed_sheet(sheet.account, [*headers, *facts.drop(COLUMN).columns], frames, sheet.decimal)


def _readings(
    pieces: pl.DataFrame, positions: Sequence[int], statistics: pl.DataFrame, sheet: Table, matcher: Headers
) -> pl.DataFrame:
    """`measured`, column after column, with any stated extremes beyond it."""
    cells = cells_of(pieces, positions).rename({"position": "group"})
    readings = cells.select(measured="cell")
    if statistics.is_empty():
        return readings
    stated = cells_of(statistics, positions, LINE, "label", "kind").rename({"position": "group"})
    points = points_beyond(stated, cells, sheet, matcher)
    return readings.hstack(points) if has_points(matcher) and points[NOTE].count() else readings


def _cells(grid: Grid, block: Block, matcher: Headers) -> tuple[Table, pl.DataFrame]:
    """The table, and all its cells as trimmed texts, with the labelled rows that stand above its header."""
    grid.account.header_line, headers = grid.head[block.header]
    sheet = grid.table([*headers, *[""] * (block.width - len(headers))], block.header + 1)
    wanted = dict.fromkeys(range(len(sheet.headers)), EITHER)
    readings = range(block.labels + 1, len(sheet.headers))
    form = Form([*grid.head[: block.first], grid.head[block.header]], grid.merges, readings, matcher)
    table = without_form_rows(sheet, form)
    chunks = [chunk_of(grid.head[block.first : block.header], wanted), *table.chunks(wanted)]
    rows = pl.concat([as_texts(chunk, wanted) for chunk in chunks], how="diagonal")
    return sheet, rows.with_columns(text_at(position) for position in wanted)


def _with_units_labelled(rows: pl.DataFrame, block: Block) -> pl.DataFrame:
    """A row of units may stand under the names without a label."""
    first = {name: cell for row in rows.head(1).to_dicts() for name, cell in row.items() if name.isdigit() and cell}
    if not first or str(block.labels) in first or not all(is_unit(cell.strip("[]()")) for cell in first.values()):
        return rows
    if any(map(is_number, first.values())):
        return rows
    return rows.with_columns(rows[str(block.labels)].clone().scatter(0, "unit"))


def _characteristics(
    headers: Sequence[str], block: Block, labelled: Sequence[Labelled], pieces: pl.DataFrame, matcher: Headers
) -> list[Characteristic]:
    """The columns with a requirement, and those after them that hold readings: their limits may be missing."""
    names = next((row.cells for row in labelled if row.input == "characteristic"), [None] * len(headers))
    limits = [row.cells for row in labelled if row.input in LIMITS]
    characteristics: list[Characteristic] = []
    for position in range(block.labels + 1, len(headers)):
        header = headers[position].strip()
        name = input_of(header, matcher)
        if matcher.is_ignored(header):
            continue
        has_limits = any(re.search(r"\d", cells[position] or "") for cells in limits)
        is_planned = bool(name) and name not in matcher.inputs
        taken = [characteristic.position for characteristic in characteristics]
        is_free = name in ("", "measured", "characteristic") and not is_verdict_header(header, matcher)
        is_specified = any(not re.fullmatch(NO_VALUE, cells[position] or "", re.IGNORECASE) for cells in limits)
        requirement = "" if is_specified or is_planned else _requirement_in(header)
        is_required = has_limits or is_planned or (is_free and (is_specified or bool(requirement)))
        if is_required or (is_free and _holds_readings(pieces, position, taken, headers, matcher)):
            characteristics.append(_named(position, header, names[position], matcher)._replace(requirement=requirement))
    counts = Counter(column.name for column in characteristics)
    return [
        column._replace(name=f"{column.name} ({column_letter(column.position)})") if counts[column.name] > 1 else column
        for column in characteristics
    ]


def _requirement_in(header: str) -> str:
    """The limit in a header such as `Weight (max 120 g)`."""
    brackets = _IN_BRACKETS.findall(header)
    return next((text for text in brackets if requirement_form(text) in ("limits", "deviations")), "")


def _holds_readings(
    pieces: pl.DataFrame, position: int, before: Sequence[int], headers: Sequence[str], matcher: Headers
) -> bool:
    """Of a column without limits. A NOK counts under any header, and `R` is a radius unless it is the range."""
    header, rows = headers[position], pieces.head(size_limits.SAMPLE_ROWS)
    words = pieces[str(position)].drop_nulls().unique().to_list()
    if any(rejects(text, matcher) for text in words) or _holds_attribute(header, words, matcher):
        return True
    kind = kind_of(header, headers, matcher)
    if kind and before:
        stated, readings = (cells_of(rows, some, LINE).rename({LINE: "group"}) for some in ([position], before))
        return not weighed(stated.with_columns(kind=pl.lit(kind)), readings, matcher)["agrees"].all()
    if not kind and (matcher.is_context(header) or meanings(header)):
        return False
    texts = rows[str(position)].drop_nulls().to_list()
    # Whole numbers before the first characteristic count something.
    numbers = [text for text in texts if is_number(text) and (before or not text.isdigit())]
    return len(numbers) > len(texts) / 2 or any(is_verdict(text, matcher) for text in texts)


def _holds_attribute(header: str, words: Sequence[str], matcher: Headers) -> bool:
    """Whether OK stands among other words, or yes among no. `Gauge` is a circumstance, and `Thread gauge` is none."""
    if meanings(header) or all(_is_circumstance(word, matcher) for word in header.split()):
        return False
    if any("no go" in meanings(word) for word in words):
        return True
    answers = {yes_or_no(word, matcher) for word in words} - {""}
    return len(answers) > 1 or (len(words) > 1 and any(is_verdict(word, matcher) for word in words))


def _is_circumstance(word: str, matcher: Headers) -> bool:
    hints = matcher.wording.hints(word)
    return hints.is_context or hints.is_label


def _named(position: int, header: str, description: str | None, matcher: Headers) -> Characteristic:
    match = matcher.find(header)
    if match and match[0].name not in matcher.inputs:
        return Characteristic(position, match[0].title, match[1])
    with_unit = _WITH_UNIT.fullmatch(header)
    name, unit = with_unit.groups() if with_unit and is_unit(with_unit[2]) else (header, "")
    name = " ".join(f"{name} {description or ''}".split())
    return Characteristic(position, name or f"column {column_letter(position)}", unit)


def _facts(characteristics: Sequence[Characteristic], labelled: Sequence[Labelled]) -> pl.DataFrame:
    """A row to each characteristic, under the labels of the rows as its headers."""
    names = [column.name for column in characteristics]
    facts: dict[str, Sequence[str | None]] = {COLUMN: names, "characteristic": names}
    units: list[str | None] = [column.unit or None for column in characteristics]
    for row in labelled:
        cells = [row.cells[column.position] for column in characteristics]
        if row.input == "unit":
            units = [(cell or "").strip("[]()-–") or unit for cell, unit in zip(cells, units, strict=True)]
        elif row.input not in ("characteristic", "result"):
            facts[row.label] = [None if cell in _DASHES else cell for cell in cells]
    if any(column.requirement for column in characteristics):
        label = next((row.label for row in labelled if row.input == "tolerance"), "tolerance")
        stated = facts.get(label, [None] * len(names))
        facts[label] = [column.requirement or cell for column, cell in zip(characteristics, stated, strict=True)]
    if any(units):
        facts["unit"] = units
    return pl.DataFrame(facts, dict.fromkeys(facts, pl.String))


def _carried_headers(headers: Sequence[str], carried: Sequence[int], block: Block, matcher: Headers) -> list[str]:
    """The column of the labels names the pieces, unless another does."""
    others = [input_of(headers[position], matcher) for position in carried if position != block.labels]
    own = input_of(headers[block.labels], matcher)
    label = "sequence" if "id" in others else "id"
    if own in matcher.mapped or own == "lot":
        label = headers[block.labels]
    return [label if position == block.labels else headers[position] for position in carried]


def _without_unused(
    pieces: pl.DataFrame, characteristics: Sequence[Characteristic], block: Block, sheet: Table
) -> pl.DataFrame:
    """Less the empty rows at the end, which a form numbers in advance."""
    is_measured = pl.any_horizontal(pl.col([str(column.position) for column in characteristics]).is_not_null())
    label = as_written(pl.col(str(block.labels)))
    is_counted = label.str.extract(r"(\d+)\D*$").cast(pl.Int64, strict=False).eq_missing(pl.int_range(pl.len()) + 1)
    has_fault = pl.col(ROW_FAULT).is_not_null() if ROW_FAULT in pieces else pl.lit(False)
    stays = (is_measured | ~is_counted | has_fault).cum_sum(reverse=True) > 0
    unused = pieces.filter(~stays).select(LINE, label).rows()
    if unused:
        sheet.account.notes.append(note_of_rows("Rows without any reading, which are no pieces", unused))
    return pieces.filter(stays)


def _doubt_verdicts(
    labelled: Sequence[Labelled], characteristics: Sequence[Characteristic], sheet: Table, matcher: Headers
) -> None:
    """A verdict on a whole column belongs to no one reading."""
    for row in (row for row in labelled if row.input == "result"):
        names = [column.name for column in characteristics if rejects(row.cells[column.position] or "", matcher)]
        if names:
            sheet.account.doubt(
                "row_rejects", "ignore_rejection", line=row.line, label=row.label, characteristic=names[0]
            )


def _by_position(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.rename({name: str(position) for position, name in enumerate(frame.columns)})
