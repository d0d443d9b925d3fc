"""Parts in columns: a row to each characteristic, and a column to each piece."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.layouts.parts_in_columns.pieces import PieceColumn
from normcheck.datasets.layouts.parts_in_columns.statistic_columns import stated_cells, statistic_columns
from normcheck.datasets.layouts.reshaping import (
    NO_TEXT,
    as_texts,
    by_text,
    remarks_of,
    sample_cells,
    sample_frame,
    text_at,
    wanted_of,
)
from normcheck.datasets.layouts.statistics import POINTS, has_points, points_beyond
from normcheck.datasets.layouts.words import (
    NUMBER,
    input_for_samples,
    input_of,
    inputs_of,
    is_verdict_header,
    meanings,
    reading_inputs,
    rejects,
    split_header,
)
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import Table, Wanted
from normcheck.engine.batch import COLUMN, LINE, NOTE

NAME = "parts-in-columns"
_SAMPLED_PIECES = 20


def one_reading_to_a_row(
    sheet: Table, columns: Sequence[PieceColumn], serials: str, matcher: Headers, options: ReadOptions
) -> Table:
    """The long table. `serials` is what the title block gives as the serial number."""
    table = _LongTable(sheet, _with_serials(columns, serials), matcher, options)
    sheet.account.layout = NAME
    return replace(sheet, headers=table.headers, chunks=table.chunks, sample=cache(table.sample))


def _with_serials(columns: Sequence[PieceColumn], serials: str) -> Sequence[PieceColumn]:
    """A list of serial numbers names the pieces in their order. Under one, `Result 2` is a second reading."""
    pieces = list(dict.fromkeys(column.piece for column in columns))
    names = re.split(r"\s*[,;]\s*", serials) if serials else []
    if pieces != [str(count) for count in range(1, len(pieces) + 1)]:
        return columns
    if len(names) == 1 and all(column.input for column in columns):
        return [replace(column, serial=names[0]) for column in columns]
    if len(names) != len(pieces):
        return columns
    return [replace(column, serial=names[int(column.piece) - 1]) for column in columns]


def _are_pieces(columns: Sequence[PieceColumn], matcher: Headers) -> bool:
    """`Sample 2`, `Actual 2` and `SN-0412` name a piece. `Point 2` and `Trial 2` may be of the same piece."""
    stem, _, _ = split_header(columns[0].place)
    is_counted = [split_header(column.place)[1] for column in columns[:2]] == ["1", "2"]
    is_named = not stem or bool(meanings(stem) & {"piece", "id"}) or matcher.find_exact(stem) is not None
    return is_named or not is_counted or bool(columns[0].serial) or input_of(stem, matcher) in ("id", "cavity")


class _LongTable:
    """Its columns are the carried ones, then the readings of each input, then the stated extremes, then the piece."""

    def __init__(self, sheet: Table, columns: Sequence[PieceColumn], matcher: Headers, options: ReadOptions) -> None:
        self.sheet, self.matcher = sheet, matcher
        statistics = statistic_columns(sheet, columns, matcher)
        self.statistics = {i: kind for i, kind in statistics.items() if not matcher.is_ignored(sheet.headers[i])}
        left_out = {*statistics, *(column.position for column in columns)}
        self.carried = [position for position in range(len(sheet.headers)) if position not in left_out]
        self.headers = [sheet.headers[position] for position in self.carried]
        present = inputs_of(tuple(self.headers), matcher)
        self.verdicts = [i for i in self.carried if _holds_verdicts(sheet.headers[i], matcher)]
        self.tested = next((i for i in self.carried if "quantity tested" in meanings(sheet.headers[i])), None)

        unnamed = input_for_samples([*present, *options.set], matcher)
        self.columns = [replace(column, input=column.input or unnamed) for column in columns]
        self.named_in, named = (None, []) if columns[0].input else self._inputs_named_by_rows()
        self.inputs = list(dict.fromkeys([*(column.input for column in self.columns), *named]))
        self.units = {
            name: {column.unit for column in self.columns if column.input == name or named} for name in self.inputs
        }
        self.points = list(POINTS) if self.statistics and has_points(matcher) else []
        self.headers += [self._header(name, name) for name in self.inputs]
        self.headers += [self._header(name, self.inputs[0]) for name in self.points]
        if "measuring_point" in matcher.inputs and not _are_pieces(columns, matcher):
            self.headers.append("measuring_point")
        elif "id" not in present and "id" not in options.set:
            self.headers.append("id")
        self._describe(list(statistics), guessed=not columns[0].input and not named and unnamed != "measured")

    def chunks(self, wanted: Wanted) -> Iterator[pl.DataFrame]:
        carried = [self.carried[position] for position in wanted if position < len(self.carried)]
        size = max(1, size_limits.batch_rows(len(self.headers)) // len(self.columns))
        pieces: list[str] = []
        sources = dict.fromkeys(self._sources(carried), EITHER)
        for chunk in (as_texts(chunk, sources) for chunk in self.sheet.chunks(sources)):
            pieces = max(pieces, self._pieces_in(chunk), key=len)
            for rows in chunk.iter_slices(size):
                yield wanted_of(self._long(rows, pieces, self.sheet), wanted)
        used = set(pieces)
        unused = [column.place for column in self.columns if column.piece not in used]
        if unused and used:
            self.sheet.account.notes.append(f"Columns without any reading, which are no pieces: {_listed(unused)}.")

    def sample(self, position: int) -> list[str]:
        return sample_cells(self._first_rows[str(position)])

    @cached_property
    def _first_rows(self) -> pl.DataFrame:
        rows = sample_frame(self.sheet, self._sources(self.carried))
        return self._long(rows, self._pieces_in(rows)[:_SAMPLED_PIECES], None)

    def _inputs_named_by_rows(self) -> tuple[int | None, list[str]]:
        """The column that says what each row measures, such as `Major diameter`, and the inputs that it may name."""
        names = [name for name in reading_inputs(self.matcher) if self.matcher.inputs[name].type == "number"]
        for position in self.carried if len(names) > 1 else ():
            if any(input_of(cell, self.matcher) in names for cell in set(self.sheet.sample(position))):
                return position, names
        return None, []

    def _pieces_in(self, rows: pl.DataFrame) -> list[str]:
        """All but the empty columns at the end, which a form numbers in advance."""
        pieces = list(dict.fromkeys(column.piece for column in self.columns if not column.is_optional))
        measured = {column.piece for column in self.columns if _is_filled(rows[str(column.position)])}
        tested = rows.select(text_at(self.tested).cast(pl.Int64, strict=False).max()).item() or 1
        while len(pieces) > max(tested, 1) and pieces[-1] == str(len(pieces)) and pieces[-1] not in measured:
            pieces.pop()
        return pieces + [column.piece for column in self.columns if column.is_optional]

    def _sources(self, carried: Sequence[int]) -> list[int]:
        always = [position for position in (self.tested, self.named_in) if position is not None]
        return sorted({*carried, *always, *self.statistics, *(column.position for column in self.columns)})

    def _readings(self, rows: pl.DataFrame, pieces: Sequence[str]) -> pl.DataFrame:
        """One row to each cell of the pieces' columns."""
        facts = pl.DataFrame(
            [(str(c.position), c.piece, c.serial or c.piece, c.input, c.place, c.unit) for c in self.columns],
            dict.fromkeys(("variable", "piece", "id", "input", COLUMN, "unit"), pl.String),
            orient="row",
        ).filter(pl.col("piece").is_in(pieces))
        cells = rows[facts["variable"].to_list()].unpivot()
        cell = text_at(0)
        needs_unit = pl.col("input").is_in([name for name in self.inputs if len(self.units[name]) > 1])
        with_unit = pl.when(needs_unit & cell.str.contains(f"^{NUMBER}$")).then(cell + " " + pl.col("unit"))
        index = pl.int_range(cells.height, eager=True)
        readings = facts[index // max(rows.height, 1)].with_columns(
            cells["value"].alias("0"), row=index % max(rows.height, 1)
        )
        optional = [column.piece for column in self.columns if column.is_optional]
        readings = readings.with_columns(cell=with_unit.otherwise(cell)).drop("0")
        return readings.filter(pl.col("cell").is_not_null() | ~pl.col("piece").is_in(optional))

    def _with_inputs_of_rows(self, cells: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
        if self.named_in is None:
            return cells
        name = by_text(text_at(self.named_in), lambda cell: input_of(cell, self.matcher))
        names = rows.select(pl.when(name.is_in(self.inputs)).then(name)).to_series()
        return cells.with_columns(input=pl.coalesce(names.gather(cells["row"]), "input"))

    def _with_points(self, readings: pl.DataFrame, rows: pl.DataFrame, doubted: Table | None) -> pl.DataFrame:
        if not self.statistics or doubted is None:
            return readings.with_columns(NO_TEXT.alias(name) for name in self.points)
        group = pl.concat_str("row", "input").alias("group")
        stated = self._with_inputs_of_rows(stated_cells(rows, self.statistics, self.sheet, self.columns), rows)
        points = points_beyond(stated.with_columns(group), readings.select(group, "cell"), doubted, self.matcher)
        return readings.hstack(points[[*self.points, NOTE]].rename({NOTE: "remark"})) if self.points else readings

    def _long(self, rows: pl.DataFrame, pieces: Sequence[str], doubted: Table | None) -> pl.DataFrame:
        """A blank cell stays a row, so that a missing reading is noticed, unless the form says that none is missing.

        Statistics are checked only if there is a sheet to take the doubts: a sample lacks some of the pieces.
        """
        cells = self._with_points(self._with_inputs_of_rows(self._readings(rows, pieces), rows), rows, doubted)
        readings = self._by_piece(cells).sort("row", maintain_order=True)
        sources = {str(source): str(position) for position, source in enumerate(self.carried) if str(source) in rows}
        lines = rows[[*remarks_of(rows), *sources]]
        long = lines[readings["row"]].hstack(readings)
        if "remark" in long:
            notes = pl.concat_str(pl.col(f"^({NOTE}|remark)$"), separator="; ", ignore_nulls=True)
            long = long.with_columns(notes.replace("", None).alias(NOTE)).drop("remark")
        is_filled = pl.any_horizontal(pl.col(self.inputs).is_not_null())
        count = is_filled.sum().over("row")
        if self.tested is not None:
            is_complete = (text_at(self.tested).cast(pl.Int64, strict=False) == count) & (count > 0)
            long = long.filter(is_filled | ~is_complete.fill_null(False))
        verdicts = [position for position in self.verdicts if str(position) in long]
        long = long.with_columns(self._of_own_piece(position) for position in verdicts)
        long = with_verdicts_of_lines(long, verdicts, self.inputs[0], self.matcher)
        added = {
            name: str(position) for position, name in enumerate([*self.inputs, *self.points, "id"], len(self.carried))
        }
        return long.drop("row", "piece").rename(sources | added)

    def _of_own_piece(self, position: int) -> pl.Expr:
        """`Result 2` is the verdict on piece 2 alone."""
        cells, (_, number, _) = pl.col(str(position)), split_header(self.sheet.headers[position])
        is_of_a_piece = any(column.piece == number for column in self.columns)
        return pl.when(pl.col("piece") == number).then(cells) if is_of_a_piece else cells

    def _by_piece(self, readings: pl.DataFrame) -> pl.DataFrame:
        """One row to each piece of each row, with a column to each input."""
        if len(self.inputs) == 1:
            return readings.drop("variable", "input", "unit").rename({"cell": self.inputs[0]})
        cells = [pl.col("cell").filter(pl.col("input") == name).first().alias(name) for name in self.inputs]
        # A reading that other pieces have gets a row of its own, where it is missed.
        is_missing = pl.col("cell").is_null() & pl.col("cell").is_not_null().any().over("row", "input")
        groups = readings.group_by("row", "piece", is_missing.alias("is_missing"), maintain_order=True)
        points = [pl.col(name).drop_nulls().first() for name in (*POINTS, "remark") if name in readings]
        return groups.agg(pl.col("id").first(), pl.col(COLUMN).str.join(", "), *cells, *points).drop("is_missing")

    def _header(self, name: str, reading: str) -> str:
        header = self.matcher.mapped.get(name, name)
        unit = next(iter(self.units[reading])) if len(self.units[reading]) == 1 else ""
        return f"{header} [{unit}]" if unit and input_of(f"{header} [{unit}]", self.matcher) else header

    def _describe(self, statistics: Sequence[int], *, guessed: bool) -> None:
        notes = self.sheet.account.notes
        for name in dict.fromkeys(column.input for column in self.columns):
            places = [column.place for column in self.columns if column.input == name]
            what = name if self.named_in is None else "what each row names"
            notes.append(f"Readings of {what}, a column to each piece: {_listed(places)}.")
        if guessed and self.columns[0].stem:
            notes.append(
                f"If the readings are not {self.inputs[0]}, name them with --map 'INPUT={self.columns[0].stem}'."
            )
        if statistics:
            headers = [self.sheet.headers[position].strip() for position in statistics]
            notes.append(f"Columns of statistics, which are no readings: {_listed(headers)}.")


def with_verdicts_of_lines(long: pl.DataFrame, verdicts: Sequence[int], reading: str, matcher: Headers) -> pl.DataFrame:
    """A line's verdict is on its readings together. It stands for no missing one, and a NOK among them explains it."""
    if not verdicts:
        return long
    cell = pl.col(reading)
    words = pl.when(~cell.str.contains(r"\d")).then(cell)
    long = long.with_columns(rejects=by_text(words, lambda word: word if rejects(word, matcher) else "").is_not_null())
    is_missing = cell.is_null() & cell.is_not_null().any().over(LINE)
    applies = ~is_missing & ~pl.col("rejects").any().over(LINE)
    return long.with_columns(pl.when(applies).then(pl.col(str(position))) for position in verdicts).drop("rejects")


def _holds_verdicts(header: str, matcher: Headers) -> bool:
    stem, number, _ = split_header(header)
    return is_verdict_header(header, matcher) or (bool(number) and "verdict" in meanings(stem))


def _is_filled(cells: pl.Series) -> bool:
    return any(cell and cell.strip() for cell in cells)


def _listed(names: Sequence[str]) -> str:
    if len(names) > 6:
        return f"'{names[0]}' to '{names[-1]}' ({len(names):,})"
    return ", ".join(f"'{name}'" for name in names)
