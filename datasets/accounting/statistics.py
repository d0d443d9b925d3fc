"""Weighs the statistics of a sheet against its readings. One beyond them is judged, and any other odd one doubted."""

import polars as pl

from normcheck.datasets.cells.statistics import EXTREMES, cells_of, weighed, with_values
from normcheck.datasets.maps.apply import POSITION, ROW, data_rows
from normcheck.datasets.maps.block import Block
from normcheck.datasets.maps.places import InStatistics
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE, NOTE
from normcheck.engine.language.vocabulary import Vocabulary

_NOTE = "@statistic"


def extremes_beyond(block: Block, chunk: pl.DataFrame, account: Account, vocabulary: Vocabulary) -> list[pl.DataFrame]:
    """For each field of a statistic, its cells, each with the place of the nearest reading and a note."""
    if not block.statistics and not any(row.statistic for row in block.other_rows):
        return []
    stated, readings = (_in_columns if block.statistics else _in_rows)(block, chunk.with_row_index(ROW))
    odd = weighed(stated, readings, vocabulary).filter(~pl.col("agrees"))
    places = {at: field.place for at, field in block.fields.items() if isinstance(field.place, InStatistics)}
    is_judged = (pl.col("is_below") | pl.col("is_above")) & bool(places)
    for cell in odd.filter(~is_judged).unique("label", keep="first", maintain_order=True).iter_rows(named=True):
        _doubt(cell, account, vocabulary)
    sides = {position: odd.filter("is_above" if place.is_above else "is_below") for position, place in places.items()}
    return [_with_nearest(cells, readings, at, places[at]) for at, cells in sides.items() if not cells.is_empty()]


def with_extremes(rows: pl.DataFrame, extremes: list[pl.DataFrame]) -> pl.DataFrame:
    """The rows that `apply` gives, with those cells."""
    for cells in extremes:
        rows = rows.join(cells, [ROW, POSITION], "left", maintain_order="left")
        notes = pl.concat_str([name for name in (NOTE, _NOTE) if name in rows], separator="; ", ignore_nulls=True)
        rows = rows.with_columns(notes.replace("", None).alias(NOTE)).drop(_NOTE)
    return rows


def _in_columns(block: Block, chunk: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The statistics and the readings. Those of one row and one input are a group."""
    rows = data_rows(block, chunk)
    inputs = {column.position: column.input for column in block.readings}
    inputs |= {column.position: column.input for column in block.statistics}
    group = pl.concat_str(ROW, pl.col("position").replace_strict(inputs, return_dtype=pl.String), separator=" ")
    facts = pl.DataFrame(block.statistics, ["position", "label", "kind", "input"], orient="row").cast(
        {"position": pl.UInt32}
    )
    stated = cells_of(rows, facts["position"].to_list(), ROW, LINE).join(facts, "position", maintain_order="left")
    readings = cells_of(rows, [column.position for column in block.readings], ROW)
    return stated.with_columns(group=group), readings.with_columns(group=group)


def _in_rows(block: Block, chunk: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The statistics and the readings. Those of one column are a group."""
    labelled = [(row.number, row.label, row.statistic) for row in block.other_rows if row.statistic]
    facts = pl.DataFrame(labelled, {ROW: pl.UInt32, "label": pl.String, "kind": pl.String}, orient="row")
    positions = [column.position for column in block.readings]
    stated = cells_of(chunk.join(facts, ROW, maintain_order="left"), positions, LINE, "label", "kind")
    readings = cells_of(data_rows(block, chunk), positions, ROW)
    return stated.with_columns(group="position"), readings.with_columns(group="position")


def _with_nearest(odd: pl.DataFrame, readings: pl.DataFrame, position: int, place: InStatistics) -> pl.DataFrame:
    """The furthest statistic of each group goes with the reading that is nearest to it."""

    def outermost(cells: pl.DataFrame) -> pl.DataFrame:
        ordered = cells.sort("value", descending=place.is_above, nulls_last=True, maintain_order=True)
        return ordered.unique("group", keep="first")

    note = pl.format("the sheet's '{}' is {}, beyond the readings that it shows", "label", "cell")
    furthest = outermost(odd).select("group", pl.col("raw").alias(str(position)), note.alias(_NOTE))
    nearest = outermost(with_values(readings)).select("group", ROW, pl.col("position").alias(POSITION))
    return nearest.join(furthest, "group").drop("group")


def _doubt(cell: dict[str, str], account: Account, vocabulary: Vocabulary) -> None:
    label, role = cell["label"], EXTREMES.get(cell["kind"])
    if any(doubt.code == "odd_statistic" and doubt.argument("label") == label for doubt in account.doubts):
        return
    remedies = ("read_as_limit" if role else "number_piece", "ignore_statistic")
    line, column, limit = int(cell[LINE]), int(cell["position"]), vocabulary.roles.input_for(role) if role else ""
    account.doubt("odd_statistic", *remedies, line=line, column=column, label=label, value=cell["cell"], limit=limit)
