"""A sheet's chunks, with each used column typed and named after its input."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.alternatives import with_alternative
from normcheck.datasets.cells.numbers import EITHER, decimal_marks
from normcheck.datasets.cells.quantities import is_numeric
from normcheck.datasets.cells.values import BLANKS, Notation, as_text, typed
from normcheck.datasets.columns.assignment import Alternative, VerdictColumn
from normcheck.datasets.columns.doubts import UNREAD
from normcheck.datasets.columns.headers import Column, Headers
from normcheck.datasets.columns.verdicts import is_verdict, read_objections, read_verdicts, with_verdicts
from normcheck.datasets.formats.frames import ROW_COLUMNS
from normcheck.datasets.formats.grid import Numeral
from normcheck.datasets.tables import Table, Wanted
from normcheck.engine.batch import LINE, fault_column, input_of
from normcheck.engine.language.vocabulary import Vocabulary

_OTHER = "@alternative "
_REPLACED = "@replaced "


@dataclass(frozen=True)
class Typing:
    """All that a table's headers and first cells decide. Tables with equal typings can be typed as one."""

    columns: tuple[Column, ...]
    notations: tuple[tuple[Column, Notation], ...]
    vocabulary: Vocabulary
    alternatives: tuple[Alternative, ...] = ()
    verdicts: tuple[VerdictColumn, ...] = ()
    negated: Column | None = None
    maybe_negated: Column | None = None
    good_is_for_gauged_rows: bool = False
    """Whether the rules ask for a good verdict only on a row without a reading."""
    with_plus: Column | None = None
    """A lower deviation that may lack its minus, and in which some cell has a plus."""

    @property
    def wanted(self) -> dict[int, str | None]:
        """A column that is read in two ways is read as text if either needs that."""
        numbers = {column.position: notation.decimal for column, notation in self.notations}
        texts = [column for column, _ in self.notations if not is_numeric(column.input) or column.input.counts_pieces]
        texts += filter(None, [self.with_plus])
        return numbers | dict.fromkeys(column.position for column in texts)


def notations_of(sheet: Table, columns: Sequence[Column], decimal: str | None) -> dict[Column, Notation]:
    """A column's decimal mark is the one that its first cells prove, or else the one that its neighbours prove."""
    numeric = [column for column in columns if is_numeric(column.input)]
    if decimal:
        marks = dict.fromkeys(numeric, decimal)
    else:
        proved = {column: _proved_marks(tuple(_texts(sheet, column))) for column in numeric}
        marks_in_file = set().union(*proved.values()) or _usual_mark(sheet, numeric)
        marks = {column: _only(proved[column] or marks_in_file) for column in numeric}
    sheet.account.decimal = " and ".join(sorted(set(marks.values()) - {EITHER}))
    return {column: Notation(marks.get(column, "."), bool(decimal), column.unit) for column in columns}


@lru_cache(maxsize=128)
def _proved_marks(cells: tuple[str, ...]) -> set[str]:
    """Most columns of a small file are the same as in the file before it."""
    return decimal_marks(cells)


def _texts(sheet: Table, column: Column) -> list[str]:
    """A stored number says nothing of how the texts beside it are written."""
    cells = list(sheet.sample(column.position))
    return [cell for cell in cells if not isinstance(cell, Numeral)] if Numeral in set(map(type, cells)) else cells


def _usual_mark(sheet: Table, numeric: Sequence[Column]) -> set[str]:
    """The format's usual mark, which may take `7.000` for seven, but never for seven thousand."""
    other = "," if sheet.decimal == "." else "."
    return set() if any(other in "".join(_texts(sheet, column)) for column in numeric) else {sheet.decimal}


def _only(marks: set[str]) -> str:
    return next(iter(marks)) if len(marks) == 1 else EITHER


def without_headers(
    sheet: Table, columns: Sequence[Column], wanted: Wanted, matcher: Headers
) -> Iterator[pl.DataFrame]:
    """The sheet's chunks, less the repetitions of its header that page breaks and joined files leave."""
    repeated = 0
    for chunk in sheet.chunks(wanted):
        lines = _header_lines(chunk, sheet, columns, matcher)
        repeated += len(lines)
        yield chunk.filter(~pl.col(LINE).is_in(lines)) if lines else chunk
    if repeated:
        sheet.account.notes.append(f"Repetitions of the header, skipped: {repeated:,}.")


def _header_lines(chunk: pl.DataFrame, sheet: Table, columns: Sequence[Column], matcher: Headers) -> list[int]:
    dtypes = dict(zip(chunk.columns, chunk.dtypes, strict=True))
    if len(columns) < 2 or any(dtypes[column.key] != pl.String for column in columns):
        return []
    probe = max(columns, key=lambda column: is_numeric(column.input)).key
    names = {name for header in sheet.headers if header for name in (header, header.partition(" [")[0])}
    if chunk.height <= size_limits.SAMPLE_ROWS and names.isdisjoint(chunk.get_column(probe).to_list()):
        return []
    lines = []
    for row in chunk.filter(pl.col(probe).is_in(list(names))).iter_rows(named=True):
        cells = {column: (row[column.key] or "").strip(BLANKS) for column in columns}
        inputs = {column: matcher.find(cell) for column, cell in cells.items()}
        same = [
            column
            for column in columns
            if cells[column] == column.header or inputs[column] == (column.input, column.unit)
        ]
        if len(same) == len(columns):
            lines.append(row[LINE])
        elif sum(1 for named in inputs.values() if named) > max(1, len(same)):
            raise NormcheckError(
                f"{sheet.place}: on line {row[LINE]} a second table starts, with other columns. Save each as a file."
            )
    return lines


def typed_chunk(raw: pl.DataFrame, typing: Typing) -> pl.DataFrame:
    """A raw chunk's rows under the names of their inputs, each with its other readings below it."""
    notations = dict(typing.notations)
    others = [column for alternative in typing.alternatives for column in alternative.columns]
    parts = [raw[name] for name in raw.columns if name in ROW_COLUMNS or name.startswith(UNREAD)]
    gauged = []
    for column in dict.fromkeys((*typing.columns, *others)):
        own_parts = typed(raw[column.key], column.input, notations[column])
        has_faults = any(part.name == fault_column(column.input.name) for part in own_parts)
        if has_faults and typing.vocabulary.verdict and _takes_readings(column, typing):
            numbers, verdicts = _split_off_verdicts(raw[column.key], typing.vocabulary)
            own_parts = typed(numbers, column.input, notations[column])
            gauged += [verdicts] if verdicts.count() else []
        prefix = "" if column in typing.columns else _prefix(column)
        parts += [part.alias(prefix + part.name) for part in own_parts]
    chunk = pl.DataFrame(parts)
    for verdicts in gauged:
        chunk = with_verdicts(chunk, verdicts, typing.vocabulary)
    chunk = _with_stated_verdicts(chunk, raw, typing)
    if not (typing.alternatives or typing.negated or typing.maybe_negated):
        return chunk
    chunk = _with_signs(chunk, raw, typing)
    for alternative in typing.alternatives:
        chunk = _with_other_reading(chunk, alternative, typing.vocabulary)
    return chunk.drop(pl.selectors.starts_with(_OTHER, _REPLACED))


def _with_stated_verdicts(chunk: pl.DataFrame, raw: pl.DataFrame, typing: Typing) -> pl.DataFrame:
    reading = typing.vocabulary.zone.reading
    is_measured = bool(typing.verdicts) and reading in chunk and not chunk.get_column(reading).has_nulls()
    read = read_objections if is_measured and typing.good_is_for_gauged_rows else read_verdicts
    for stated in typing.verdicts:
        cells = raw.get_column(stated.column.key).alias(stated.column.header)
        verdicts = read(cells, stated.question, typing.vocabulary)
        if verdicts is not None:
            chunk = with_verdicts(chunk, verdicts, typing.vocabulary, cells if stated.is_proven else None)
    return chunk


def _takes_readings(column: Column, typing: Typing) -> bool:
    return column.input.name == typing.vocabulary.zone.reading


def _split_off_verdicts(cells: pl.Series, vocabulary: Vocabulary) -> tuple[pl.Series, pl.Series]:
    """A gauged characteristic has OK or NOK where the others have their readings."""
    texts = as_text(cells)
    words = texts.filter(texts.str.contains(r"^\D")).unique()
    is_word = texts.is_in([word for word in words if is_verdict(word, vocabulary)]).fill_null(False)
    return cells.set(is_word, None), read_verdicts(texts.set(~is_word, None), None, vocabulary)


def _with_signs(chunk: pl.DataFrame, raw: pl.DataFrame, typing: Typing) -> pl.DataFrame:
    """A written plus is never negated."""
    column = typing.negated or typing.maybe_negated
    if not column:
        return chunk
    name, header, cells = column.input.name, column.header, raw[column.key]
    is_unsigned = pl.col(name) > 0
    if cells.dtype == pl.String:
        is_unsigned &= ~pl.lit(cells.str.contains(r"^\s*\+").fill_null(False))
    if typing.negated:
        return chunk.with_columns(pl.when(is_unsigned).then(-pl.col(name)).otherwise(name).alias(name))
    message = (
        f"the deviation under '{header}' may be meant with or without a minus: give it one with "
        f"--map 'unsigned {name}={header}', or take it as written with --map '{name}={header}'"
    )
    return with_alternative(chunk, is_unsigned, pl.lit(message), {name: -pl.col(name)})


def _with_other_reading(chunk: pl.DataFrame, alternative: Alternative, vocabulary: Vocabulary) -> pl.DataFrame:
    names = [*alternative.blank, *(column.input.name for column in alternative.columns)]
    cells: dict[str, pl.Expr] = {
        part: pl.lit(None, chunk.schema[part]) for part in chunk.columns if input_of(part) in names
    }
    sources = [part for part in chunk.columns if part in alternative.blank]
    for column in alternative.columns:
        own_parts = [part for part in chunk.columns if part.startswith(_prefix(column))]
        cells |= {part.removeprefix(_prefix(column)): pl.col(part) for part in own_parts}
        sources += [part for part in own_parts if not part.endswith(":unit")]
    where = pl.any_horizontal(False, *(pl.col(part).is_not_null() for part in sources))
    if alternative.only_outside:
        where = _is_outside(alternative.columns, vocabulary)
    # Each further column for an input replaces the first, and not those that replaced it already.
    mark = _REPLACED + names[0]
    if mark in chunk:
        where &= pl.col(mark).is_null()
    cells[mark] = pl.lit(True)
    return with_alternative(chunk, where, pl.lit(alternative.message), cells, binding=alternative.binding)


def _is_outside(limits: Sequence[Column], vocabulary: Vocabulary) -> pl.Expr:
    reading = pl.col(vocabulary.zone.reading)
    bounds = {column.input.name: pl.col(_prefix(column) + column.input.name) for column in limits}
    return pl.any_horizontal(
        reading < bound if name == vocabulary.zone.lower_limit else reading > bound for name, bound in bounds.items()
    )


def _prefix(column: Column) -> str:
    return f"{_OTHER}{column.position} {column.input.name} "
