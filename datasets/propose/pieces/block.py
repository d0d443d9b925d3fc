"""Parts in columns: a row to each characteristic, and a column to each piece."""

import re
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from normcheck._text import some_quoted
from normcheck.datasets.cells.notation import as_text, is_blank
from normcheck.datasets.maps.apply import data_rows
from normcheck.datasets.maps.block import Block, Field, StatisticColumn
from normcheck.datasets.maps.places import InColumn, InReadings, InRow
from normcheck.datasets.propose.fields import field_positions, first_meaning, with_extremes
from normcheck.datasets.propose.pieces.pieces import PieceColumn
from normcheck.datasets.propose.pieces.statistic_columns import statistic_columns
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.tables import Table
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings, split_header
from normcheck.engine.language.vocabulary import NOTHING

NAME = "parts-in-columns"


def add_pieces(proposal: Proposal, columns: Sequence[PieceColumn], serials: str, matcher: Headers) -> None:
    """Makes these the columns of readings. `serials` is what the title block gives as the serial number."""
    data = proposal.data()
    statistics = statistic_columns(data, columns, matcher)
    block = proposal.block.without_fields(*(one.position for one in columns), *(one.position for one in statistics))
    block = _without_count(block, data, columns, matcher)
    present = {*field_positions(block, matcher), *matcher.options.set}
    usual_input = matcher.input_for_samples(present) or matcher.reading_inputs[0]
    readings = [replace(column, input=column.input or usual_input) for column in columns]
    labels = [block.fields[at].label if at in block.fields else "" for at in range(block.width)]
    proposal.block = replace(
        _with_verdicts_of_pieces(block, readings, matcher),
        layout=NAME,
        readings=readings,
        statistics=[
            one._replace(input=one.input or usual_input) for one in statistics if not matcher.is_ignored(one.label)
        ],
        tested=first_meaning("quantity tested", labels),
        spare_pieces=frozenset(column.piece for column in columns),
    )
    tested = [] if proposal.block.tested is None else [proposal.block.tested]
    proposal.add(_with_spare_pieces, [*tested, *(column.position for column in columns)])
    named_inputs = [] if columns[0].input else _find_inputs_named_by_rows(proposal, matcher)

    block = proposal.block.with_fields(*_reading_fields(readings, named_inputs))
    block = with_extremes(block, matcher) if block.statistics else block
    block = block.with_fields(*_piece_fields(columns, serials, present, block.width, matcher))
    notes = _notes(readings, statistics, named_by_rows=bool(named_inputs))
    if not columns[0].input and not named_inputs and usual_input != matcher.roles.reading and columns[0].stem:
        notes.append(f"If the readings are not {usual_input}, name them with --map 'INPUT={columns[0].stem}'.")
    proposal.block = block.with_notes(*notes)


def _without_count(block: Block, data: Table, columns: Sequence[PieceColumn], matcher: Headers) -> Block:
    """A column such as `Number of samples`, which after the pieces counts them, is no id."""
    position = field_positions(block, matcher).get(matcher.roles.id, -1)
    if position < columns[-1].position or {cell.strip() for cell in data.sample(position)} - {""} != {
        str(len(columns))
    }:
        return block
    return replace(block, fields={**block.fields, position: block.fields[position]._replace(input=NOTHING)})


def _reading_fields(readings: Sequence[PieceColumn], named_inputs: Sequence[str]) -> list[Field]:
    fields = []
    for name in dict.fromkeys([*(column.input for column in readings), *named_inputs]):
        own = [column for column in readings if column.input == name or named_inputs]
        units = {column.unit for column in own}
        fields.append(Field(InReadings(name), own[0].stem, name, units.pop() if len(units) == 1 else ""))
    return fields


def _piece_fields(
    columns: Sequence[PieceColumn], serials: str, present: set[str], width: int, matcher: Headers
) -> list[Field]:
    """The headers name the pieces, or else the points that are measured on one."""
    roles, ids = matcher.roles, _serials_of_pieces(columns, serials)
    names = [""] * width
    for column in columns:
        names[column.position] = ids.get(column.piece, column.piece)
    if roles.measuring_point in matcher.inputs and not ids and not _are_pieces(columns, matcher):
        return [Field(InRow(names), "", roles.measuring_point)]
    return [] if roles.id in present else [Field(InRow(names), "", roles.id)]


def _serials_of_pieces(columns: Sequence[PieceColumn], serials: str) -> dict[str, str]:
    """A list of serial numbers names the pieces in their order. Under one, `Result 2` is a second reading."""
    pieces = list(dict.fromkeys(column.piece for column in columns))
    names = re.split(r"\s*[,;]\s*", serials) if serials else []
    if pieces != [str(count) for count in range(1, len(pieces) + 1)]:
        return {}
    if len(names) == 1 and all(column.input for column in columns):
        return dict.fromkeys(pieces, names[0])
    return {piece: name for piece, name in zip(pieces, names, strict=True) if name} if len(names) == len(pieces) else {}


def _are_pieces(columns: Sequence[PieceColumn], matcher: Headers) -> bool:
    """`Sample 2`, `Actual 2` and `SN-0412` name a piece. `Point 2` and `Trial 2` may be of the same piece."""
    stem, _, _ = split_header(columns[0].label)
    is_counted = [split_header(column.label)[1] for column in columns[:2]] == ["1", "2"]
    is_named = not stem or bool(meanings(stem) & {"piece", "id"}) or matcher.is_exact(stem)
    return is_named or not is_counted or matcher.input_of(stem) in (matcher.roles.id, matcher.roles.cavity)


def _with_verdicts_of_pieces(block: Block, readings: Sequence[PieceColumn], matcher: Headers) -> Block:
    """`Result 2` is the verdict on piece 2 alone."""
    fields, pieces = dict(block.fields), {column.piece for column in readings}
    for position, field in block.fields.items():
        stem, number, _ = split_header(field.label)
        if number in pieces and (matcher.is_verdict_header(field.label) or "verdict" in meanings(stem)):
            fields[position] = field._replace(place=InColumn(position, number))
    return replace(block, fields=fields)


def _with_spare_pieces(block: Block, chunk: pl.DataFrame) -> Block:
    """The numbered columns at the end that have been empty so far, unless the sheet counts them as tested."""
    if not block.spare_pieces:
        return block
    rows = data_rows(block, chunk)
    pieces = list(dict.fromkeys(column.piece for column in block.readings if not column.is_optional))
    counts = pl.Series([1]) if block.tested is None else as_text(rows[str(block.tested)]).cast(pl.Int64, strict=False)
    spare = set()
    for count in range(len(pieces), max([1, *counts.drop_nulls().unique()]), -1):
        piece = pieces[count - 1]
        cells = (rows[str(column.position)] for column in block.readings if column.piece == piece)
        if piece != str(count) or piece not in block.spare_pieces or not all(is_blank(own).all() for own in cells):
            break
        spare.add(piece)
    return replace(block, spare_pieces=frozenset(spare))


def _find_inputs_named_by_rows(proposal: Proposal, matcher: Headers) -> list[str]:
    """The inputs that a column may name, if one says what each row measures, such as `Major diameter`."""
    names = [name for name in matcher.reading_inputs if matcher.inputs[name].type == "number"]
    positions, data = proposal.block.fields if len(names) > 1 else (), proposal.data()
    position = next(
        (at for at in positions if any(matcher.input_of(cell) in names for cell in set(data.sample(at)))), None
    )
    if position is None:
        return []

    def step(block: Block, chunk: pl.DataFrame) -> Block:
        inputs = {text: matcher.input_of(text) for text in as_text(chunk[str(position)]).drop_nulls().unique()}
        inputs = {text: name for text, name in inputs.items() if name in names}
        return replace(block, names_inputs=position, inputs_by_name=inputs)

    proposal.add(step, [position])
    return names


def _notes(readings: Sequence[PieceColumn], statistics: Sequence[StatisticColumn], *, named_by_rows: bool) -> list[str]:
    notes = []
    for name in dict.fromkeys(column.input for column in readings):
        labels = some_quoted([column.label for column in readings if column.input == name])
        notes.append(
            f"Readings of {'what each row names' if named_by_rows else name}, a column to each piece: {labels}."
        )
    if statistics:
        notes.append(f"Columns of statistics, which are no readings: {some_quoted([one.label for one in statistics])}.")
    return notes
