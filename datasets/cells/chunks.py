"""The rows that `apply` gives, with each used field typed and named after its input."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from normcheck.datasets.alternatives import with_alternative
from normcheck.datasets.cells.notation import Notation, as_text, bare, only_where, texts_where, with_notation
from normcheck.datasets.cells.quantities import is_numeric
from normcheck.datasets.cells.reading_texts import split_bounds, split_extremes
from normcheck.datasets.cells.values import typed
from normcheck.datasets.cells.verdicts import as_answers, read_objections, read_verdicts, with_verdicts, with_yes_noted
from normcheck.datasets.formats.frames import ROW_COLUMNS
from normcheck.datasets.maps.roles import Alternative, Role, VerdictColumn
from normcheck.datasets.words.verdicts import is_verdict
from normcheck.engine.batch import fault_column, input_of
from normcheck.engine.language.units import is_unit
from normcheck.engine.language.vocabulary import Vocabulary

UNREAD = "@unread "
"""Starts the name of each suspect column that a chunk carries, with its cells as they were written."""

_OTHER = "@alternative "
_LEAST = "@least "
_REPLACED = "@replaced "


@dataclass(frozen=True)
class Typing:
    """All that a table's headers and first cells decide. Tables with equal typings can be typed as one."""

    columns: tuple[Role, ...]
    notations: tuple[tuple[Role, Notation], ...]
    vocabulary: Vocabulary
    alternatives: tuple[Alternative, ...] = ()
    verdicts: tuple[VerdictColumn, ...] = ()
    negated: Role | None = None
    maybe_negated: Role | None = None
    good_is_for_gauged_rows: bool = False
    """Whether the rules ask for a good verdict only on a row without a reading."""
    with_plus: Role | None = None
    """A lower deviation that may lack its minus, and in which some cell has a plus."""
    units: int | None = None
    """A field with the unit of each row's reading and limits, if no input takes it."""
    lone_deviations: tuple[Role, ...] = ()

    @property
    def wanted(self) -> dict[int, str | None]:
        """A column that is read in two ways is read as text if either needs that."""
        numbers = {column.position: notation.decimal for column, notation in self.notations}
        texts = [column for column, _ in self.notations if not is_numeric(column.input) or column.input.counts_pieces]
        texts += filter(None, [self.with_plus])
        units = [] if self.units is None else [self.units]
        return numbers | dict.fromkeys([*units, *(column.position for column in texts)])


def typed_chunk(raw: pl.DataFrame, typing: Typing) -> pl.DataFrame:
    """A raw chunk's rows under the names of their inputs, each with its other interpretations below it."""
    notations = dict(typing.notations)
    others = [column for alternative in typing.alternatives for column in alternative.columns]
    parts = [raw[name] for name in raw.columns if name in ROW_COLUMNS or name.startswith(UNREAD)]
    gauged = []
    for column in (column for column in dict.fromkeys((*typing.columns, *others)) if column.key in raw):
        own_parts, own_verdicts = _typed_field(_in_stated_units(raw, column, typing), column, notations[column], typing)
        gauged += own_verdicts
        prefix = "" if column in typing.columns else _prefix(column)
        parts += [part.alias(prefix + part.name) for part in own_parts]
    chunk = pl.DataFrame(parts)
    for verdicts in gauged:
        chunk = with_verdicts(chunk, verdicts, typing.vocabulary)
    chunk = _with_stated_verdicts(chunk, raw, typing)
    chunk = _with_least_readings(_with_signs(chunk, raw, typing), typing.vocabulary.zone.reading)
    for deviation in typing.lone_deviations:
        chunk = _with_zero_beside(chunk, deviation, typing.vocabulary)
    if not typing.alternatives:
        return chunk
    for alternative in typing.alternatives:
        chunk = _with_alternative(chunk, alternative, typing.vocabulary)
    return chunk.drop(pl.selectors.starts_with(_OTHER, _REPLACED))


def _with_least_readings(chunk: pl.DataFrame, reading: str) -> pl.DataFrame:
    """Of two readings in one cell, the greater has its place, and the lesser is judged too."""
    if _LEAST + reading not in chunk:
        return chunk
    own_parts = [part for part in chunk.columns if part.startswith(_LEAST)]
    cells = {part.removeprefix(_LEAST): pl.col(part) for part in own_parts}
    where = pl.any_horizontal(pl.col(part).is_not_null() for part in own_parts if not part.endswith(":unit"))
    conflict = pl.lit("the cell holds a least and a greatest reading")
    return with_alternative(chunk, where, conflict, cells, binding=True).drop(own_parts)


def _with_stated_verdicts(chunk: pl.DataFrame, raw: pl.DataFrame, typing: Typing) -> pl.DataFrame:
    reading = typing.vocabulary.zone.reading
    is_measured = bool(typing.verdicts) and reading in chunk and not chunk.get_column(reading).has_nulls()
    read = read_objections if is_measured and typing.good_is_for_gauged_rows else read_verdicts
    for stated in typing.verdicts:
        cells = raw.get_column(stated.column.key).alias(stated.column.header)
        verdicts = read(cells, stated.question, typing.vocabulary)
        if verdicts is not None:
            chunk = with_verdicts(chunk, verdicts, typing.vocabulary, cells if stated.is_proven else None)
        if not is_measured and not stated.question:
            chunk = with_yes_noted(chunk, cells, typing.vocabulary)
    return chunk


def _in_stated_units(raw: pl.DataFrame, column: Role, typing: Typing) -> pl.Series:
    cells, roles = raw[column.key], typing.vocabulary.roles
    is_of_zone = column.input.name in (roles.reading, *roles.limits, roles.lowest_point, roles.highest_point)
    if typing.units is None or not is_of_zone or column.unit or not column.input.unit:
        return cells
    units = as_text(raw[str(typing.units)])
    stated = pl.lit(only_where(units, texts_where(units, is_unit)))
    return with_notation(cells, unit=pl.col("unit").replace("", None).fill_null(stated))


def _typed_field(
    cells: pl.Series, column: Role, notation: Notation, typing: Typing
) -> tuple[list[pl.Series], list[pl.Series]]:
    """Its columns, and its verdicts: a gauged characteristic has OK or NOK where the others have their readings."""
    declared, vocabulary = column.input, typing.vocabulary
    if declared.name == vocabulary.zone.tolerance and notation.decimal == ",":
        cells = _with_clear_marks(as_text(cells))
    parts = typed(cells, declared, notation)
    if not any(part.name == fault_column(declared.name) for part in parts):
        return parts, []
    if declared.ok_means is not None:
        return typed(as_answers(cells, declared.ok_means, vocabulary), declared, notation), []
    if declared.name != vocabulary.zone.reading:
        return parts, []
    texts = as_text(cells)
    is_word = texts_where(only_where(texts, texts.str.contains(r"^\D")), lambda word: is_verdict(word, vocabulary))
    if not vocabulary.verdict or not is_word.any():
        return _typed_readings(cells, column, notation, typing), []
    verdicts = read_verdicts(only_where(texts, is_word), None, vocabulary)
    return _typed_readings(only_where(cells, ~is_word), column, notation, typing), [verdicts]


def _with_clear_marks(requirements: pl.Series) -> pl.Series:
    """By itself, `24,980-25,020` may have thousands. The parser is told that it has none by a point."""
    has_only_groups = ~requirements.str.replace_all(r"\b[1-9]\d{0,2},\d{3}\b", "").str.contains(r"[,.]\d")
    return only_where(requirements.str.replace_all(r"(\d),(\d)", "$1.$2"), has_only_groups).fill_null(requirements)


def _typed_readings(cells: pl.Series, column: Role, notation: Notation, typing: Typing) -> list[pl.Series]:
    """The columns of readings among which some are more than a number."""
    if column not in typing.columns:
        return typed(cells, column.input, notation)
    parts, bound = [], typing.vocabulary.zone.bound
    if bound:
        cells, sides = split_bounds(cells)
        parts += [sides.alias(bound)] if sides.count() else []
    cells, least = split_extremes(cells)
    if least is not None:
        parts += [part.alias(_LEAST + part.name) for part in typed(least, column.input, notation)]
    return [*typed(cells, column.input, notation), *parts]


def _with_zero_beside(chunk: pl.DataFrame, deviation: Role, vocabulary: Vocabulary) -> pl.DataFrame:
    """A drawing's `10 +0.1` has a lower deviation of 0, which a sheet may leave blank as it does an open side."""
    zone, name = vocabulary.zone, deviation.input.name
    if zone.nominal not in chunk:
        return chunk
    is_upper = name == zone.upper_deviation
    other, limit = (zone.lower_deviation, zone.lower_limit) if is_upper else (zone.upper_deviation, zone.upper_limit)
    stated = [part for own in (other, limit, zone.tolerance) for part in (own, fault_column(own)) if part in chunk]
    is_lone = pl.all_horizontal(pl.col(name, zone.nominal) != 0, *(pl.col(part).is_null() for part in stated))
    doubt = (
        f"beside '{deviation.header}', the blank {other} may be 0 or open: write 0, or head the column {name} for open"
    )
    return with_alternative(chunk, is_lone, pl.lit(doubt), {other: pl.lit(0.0)})


def _with_signs(chunk: pl.DataFrame, raw: pl.DataFrame, typing: Typing) -> pl.DataFrame:
    """A written plus is never negated."""
    column = typing.negated or typing.maybe_negated
    if not column:
        return chunk
    name, header, cells = column.input.name, column.header, bare(raw[column.key])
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


def _with_alternative(chunk: pl.DataFrame, alternative: Alternative, vocabulary: Vocabulary) -> pl.DataFrame:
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


def _is_outside(limits: Sequence[Role], vocabulary: Vocabulary) -> pl.Expr:
    reading = pl.col(vocabulary.zone.reading)
    bounds = {column.input.name: pl.col(_prefix(column) + column.input.name) for column in limits}
    return pl.any_horizontal(
        reading < bound if name == vocabulary.zone.lower_limit else reading > bound for name, bound in bounds.items()
    )


def _prefix(column: Role) -> str:
    return f"{_OTHER}{column.position} {column.input.name} "
