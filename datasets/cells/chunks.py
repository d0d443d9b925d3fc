"""The rows that `apply` gives, with each used field typed and named after its input."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from normcheck.datasets.alternatives import with_alternative
from normcheck.datasets.cells.notation import Notation, as_text, bare, only_where, texts_where, with_notation
from normcheck.datasets.cells.quantities import is_numeric
from normcheck.datasets.cells.values import typed
from normcheck.datasets.cells.verdicts import read_objections, read_verdicts, with_verdicts
from normcheck.datasets.formats.frames import ROW_COLUMNS
from normcheck.datasets.maps.roles import Alternative, Role, VerdictColumn
from normcheck.datasets.words.verdicts import is_verdict
from normcheck.engine.batch import fault_column, input_of
from normcheck.engine.language.units import is_unit
from normcheck.engine.language.vocabulary import Vocabulary

UNREAD = "@unread "
"""Starts the name of each suspect column that a chunk carries, with its cells as they were written."""

_OTHER = "@alternative "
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
        own_parts, own_verdicts = _typed_field(
            _in_stated_units(raw, column, typing), column, notations[column], typing.vocabulary
        )
        gauged += own_verdicts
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
        chunk = _with_alternative(chunk, alternative, typing.vocabulary)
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


def _in_stated_units(raw: pl.DataFrame, column: Role, typing: Typing) -> pl.Series:
    cells, roles = raw[column.key], typing.vocabulary.roles
    is_of_zone = column.input.name in (roles.reading, *roles.limits, roles.lowest_point, roles.highest_point)
    if typing.units is None or not is_of_zone or column.unit or not column.input.unit:
        return cells
    units = as_text(raw[str(typing.units)])
    stated = pl.lit(only_where(units, texts_where(units, is_unit)))
    return with_notation(cells, unit=pl.col("unit").replace("", None).fill_null(stated))


def _typed_field(
    cells: pl.Series, column: Role, notation: Notation, vocabulary: Vocabulary
) -> tuple[list[pl.Series], list[pl.Series]]:
    """Its columns, and its verdicts: a gauged characteristic has OK or NOK where the others have their readings."""
    parts = typed(cells, column.input, notation)
    has_faults = any(part.name == fault_column(column.input.name) for part in parts)
    if not has_faults or not vocabulary.verdict or column.input.name != vocabulary.zone.reading:
        return parts, []
    texts = as_text(cells)
    is_word = texts_where(only_where(texts, texts.str.contains(r"^\D")), lambda word: is_verdict(word, vocabulary))
    if not is_word.any():
        return parts, []
    verdicts = read_verdicts(only_where(texts, is_word), None, vocabulary)
    return typed(only_where(cells, ~is_word), column.input, notation), [verdicts]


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
