"""From one lot's readings to its parts, under each fair interpretation of the rows."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import polars as pl
from polars import col

from normcheck.engine.audit.identity import (
    CHECK,
    COUNTED,
    IS_COUNTED,
    ROW,
    SERIAL,
    TABLE,
    first_appearance,
    id_key,
    part_numbers,
)
from normcheck.engine.audit.readings import QTY_FAULT
from normcheck.engine.batch import OWN_ID
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.deliveries.columns import PIECE, WEIGHT, doubt_at, listed
from normcheck.engine.lots.deliveries.copies import without_copies
from normcheck.engine.lots.deliveries.labels import are_containers
from normcheck.engine.lots.deliveries.quantities import is_total, may_be_tally, whole_quantity

_NEAR = 0.5
_SAME_SIZE = 0.2
_WORD = r"\p{L}{3}"


@dataclass
class Parts:
    readings: pl.DataFrame
    """With the `PIECE` and the `WEIGHT` of each."""
    told_apart: str = ""
    headers: Mapping[str, str] = field(default_factory=dict)
    """The header of the column that gave each input."""
    interpretations: dict[Doubt, pl.DataFrame] = field(default_factory=dict)
    """The readings as each other interpretation of the rows numbers them, by the doubt that it raises."""
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def find_parts(readings: pl.DataFrame, lot_size: int | None, headers: Mapping[str, str]) -> Parts:
    """Numbers the parts of one lot's judged readings, and collects the other interpretations of its rows."""
    parts = Parts(readings.with_columns(pl.lit(1, pl.Int64).alias(WEIGHT)), headers=headers)
    _leave_out_labels(parts)
    _doubt_labels_like_readings(parts)
    _doubt_unusable_qty(parts)
    _weigh_tally(parts, lot_size)
    several_tables = parts.readings.n_unique(TABLE) > 1
    if several_tables:
        _take_tables_as_pieces(parts)
        _leave_out_copies(parts)
    parts.readings = _numbered(parts.readings)
    if parts.readings[OWN_ID].count():
        _consider_remeasuring(parts)
        _consider_words_among_numbers(parts)
        _consider_words_after_numbers(parts)
    else:
        _consider_other_columns(parts)
    parts.told_apart = _how_told_apart(parts.readings)
    return parts


def _numbered(readings: pl.DataFrame, remeasured: bool = False) -> pl.DataFrame:
    return readings.with_columns(part_numbers(readings, remeasured=remeasured).alias(PIECE))


def _leave_out_labels(parts: Parts) -> None:
    """Leaves out the rows of limits and statistics."""
    if not parts.readings["id_kind"].count():
        return
    is_part = col("id_kind").is_null() | _continues_the_names()
    not_parts = parts.readings.filter(~is_part)
    if not_parts.is_empty():
        return
    parts.readings = parts.readings.filter(is_part)
    labels = not_parts.select(pl.coalesce(OWN_ID, "possible_id").unique(maintain_order=True)).to_series()
    parts.notes.append(f"The rows labelled {listed(labels.to_list())} are not parts, and were not counted.")
    extremes = not_parts.filter(id_kind="extreme")
    failed = extremes.filter(col("value").is_not_null(), verdict="fail", severity="error")
    unexplained = failed.join(parts.readings, [*CHECK, "value"], "anti", nulls_equal=True, maintain_order="left")
    if unexplained.height:
        parts.doubts.append(doubt_at(unexplained, "extreme_of_no_part"))
    like_parts = _failing_like_parts(not_parts, parts.readings)
    if like_parts.height:
        parts.doubts.append(doubt_at(like_parts, "statistic_like_a_part"))


def _continues_the_names() -> pl.Expr:
    """`PP` among `PA` and `PB` is a piece, and no index."""
    label = pl.coalesce(OWN_ID, "possible_id")
    is_code = label.str.contains(r"^(?:\p{Lu}+|\p{Ll}{2})$")
    is_peer = is_code & col("id_kind").is_null()
    return (is_code & (label.filter(is_peer).n_unique().over(label.str.len_chars()) > 1)).fill_null(False)


def _failing_like_parts(not_parts: pl.DataFrame, readings: pl.DataFrame) -> pl.DataFrame:
    """The statistics that fail although no reading does, and that are of the size of the readings."""
    has_failed = (col("verdict") == "fail") & (col("severity") == "error")
    checks = readings.group_by(CHECK).agg(usual=col("value").median(), has_failed=has_failed.any())
    failed = not_parts.filter(has_failed, id_kind="statistic").join(
        checks, CHECK, nulls_equal=True, maintain_order="left"
    )
    return failed.filter(~col("has_failed"), (col("value") - col("usual")).abs() <= _SAME_SIZE * col("usual").abs())


def _doubt_labels_like_readings(parts: Parts) -> None:
    """A column such as `Repeat` or `Data` may hold a second reading, which no rule has seen."""
    readings = parts.readings
    for name in ("possible_id", "measuring_point", "cavity", "date"):
        if not readings[name].count():
            continue
        number = col(name).str.replace(",", ".").cast(pl.Float64, strict=False)
        is_near = (number - col("value")).abs() <= _NEAR * col("value").abs()
        like_readings = readings.filter(is_near, number != number.round())
        if 2 * like_readings.height > readings[name].count():
            parts.doubts.append(doubt_at(like_readings, "labels_like_readings", "move_or_ignore_readings", input=name))


def _doubt_unusable_qty(parts: Parts) -> None:
    readings = parts.readings
    if readings[QTY_FAULT].count() and not readings[OWN_ID].count():
        unusable = readings.filter(col(QTY_FAULT).is_not_null())
        parts.doubts.append(doubt_at(unusable, "unusable_qty", fault=unusable[QTY_FAULT][0]))


def _weigh_tally(parts: Parts, lot_size: int | None) -> None:
    """Gives each row the weight of its qty, if that column is a tally."""
    readings = parts.readings
    has_ids = readings[OWN_ID].count() > 0
    if (readings["qty"] == 1).all():
        return
    rows = readings.unique(ROW, keep="first", maintain_order=True)
    weight = col("qty").fill_null(1).cast(pl.Int64, strict=False).alias(WEIGHT)
    tally = readings.with_columns(weight).filter(col(WEIGHT) > 0)
    quantity = whole_quantity(rows)
    if has_ids and not may_be_tally(rows, lot_size):
        return
    if quantity and not has_ids and is_total(quantity, rows["qty"].count(), lot_size):
        parts.notes.append(
            f"The qty of {quantity:,} was taken for that of the lot or the sample, and not for a tally. "
            "To give counts, use the columns inspected and nonconforming."
        )
    elif has_ids or not (rows["qty"] > 1).any() or (quantity and rows["qty"].has_nulls()):
        header = parts.headers.get("qty", "qty")
        doubt = doubt_at(rows.filter(col("qty") != 1), "possible_tally", "complete_or_ignore_tally", header=header)
        parts.interpretations[doubt] = _numbered(tally)
    else:
        parts.readings = tally


def _take_tables_as_pieces(parts: Parts) -> None:
    """Files without ids that each hold several characteristics, once, are a machine's reports of one piece each."""
    readings = parts.readings
    if readings[OWN_ID].count() or readings["characteristic"].n_unique() == 1:
        return
    if readings.n_unique([*TABLE, *CHECK]) == readings.height:
        parts.readings = readings.with_columns(pl.lit("1").alias(OWN_ID), pl.lit(True).alias(COUNTED))


def _leave_out_copies(parts: Parts) -> None:
    kept, copies = without_copies(parts.readings)
    for copy in copies:
        parts.notes.append(f"{copy.name} repeats readings of {copy.original}, which were counted once.")
    by_chance = [copy for copy in copies if copy.by_chance]
    if by_chance:
        doubt = Doubt.of("possible_copy", "name_id", copy=by_chance[0].name, original=by_chance[0].original)
        parts.interpretations[doubt] = _numbered(parts.readings)
    parts.readings = kept


def _consider_remeasuring(parts: Parts) -> None:
    readings = parts.readings
    ids = readings.select(id_key(col(OWN_ID).unique()).n_unique()).item()
    if readings[PIECE].n_unique() == ids and not readings[OWN_ID].has_nulls():
        return
    remeasured = _numbered(readings, remeasured=True)
    again = remeasured.filter(remeasured[PIECE] != readings[PIECE])
    if again.height:
        doubt = doubt_at(again, "repeated_id", id=again["id"][0])
        parts.interpretations[doubt] = remeasured


def _consider_words_among_numbers(parts: Parts) -> None:
    """Among numbered pieces, a word such as `Master` more likely names a statistic or a setting piece."""
    ids = parts.readings[OWN_ID].drop_nulls().unique(maintain_order=True)
    has_plain_numbers = ids.str.contains(r"^\d+$").any()
    words = ids.filter(~ids.str.contains(r"\d") | (ids.str.contains(_WORD) & has_plain_numbers)).to_list()
    if 0 < len(words) < len(ids):
        doubt = Doubt.of("words_among_ids", labels=listed(words))
        parts.interpretations[doubt] = _numbered(parts.readings.filter(~col(OWN_ID).is_in(words).fill_null(False)))


def _consider_words_after_numbers(parts: Parts) -> None:
    """`1 top` and `1 bottom` may be two readings of the part 1."""
    readings = parts.readings
    number = col(OWN_ID).str.replace(rf"^(\S*\d)[\s(,_/-]+(?:{_WORD}|\d+\s*°)\D*$", "${1}")
    with_words = readings.filter(number != col(OWN_ID))
    if with_words.is_empty():
        return
    joined = _numbered(readings.with_columns(number))
    if joined[PIECE].n_unique() < readings[PIECE].n_unique():
        doubt = doubt_at(with_words, "words_after_ids", id=with_words[OWN_ID][0])
        parts.interpretations[doubt] = joined


def _consider_other_columns(parts: Parts) -> None:
    """Rows without ids are parts only where nothing else tells them apart."""
    readings = parts.readings
    suspects = {}
    if readings["possible_id"].count():
        header = parts.headers.get("possible_id", "possible_id")
        suspects[Doubt.of("repeated_numbers", "name_id", "take_rows_as_parts", header=header)] = col("possible_id")
    if readings["measuring_point"].n_unique() > 1 and not are_containers(readings["measuring_point"]):
        header = parts.headers.get("measuring_point", "measuring_point")
        turn = pl.int_range(pl.len()).over(*TABLE, "cavity", "measuring_point", *CHECK)
        suspects[Doubt.of("measuring_points", "name_id", "take_rows_as_parts", header=header)] = turn
    for doubt, key in suspects.items():
        pieces = first_appearance(readings, *TABLE, "cavity", key)
        if pieces.n_unique() < readings[PIECE].n_unique():
            parts.interpretations[doubt] = readings.with_columns(pieces.alias(PIECE))


def _how_told_apart(readings: pl.DataFrame) -> str:
    if (readings[WEIGHT] > 1).any():
        return "by a tally: each row counts as often as its qty says"
    if not readings[OWN_ID].count():
        return "by row: there are no ids, so each row is one part"
    if readings.select(IS_COUNTED.all()).item():
        return "by file and piece: the files have no serial numbers"
    parts = readings[PIECE].n_unique()
    if readings.select(SERIAL.n_unique()).item() >= parts:
        return "by id"
    return "by id and cavity" if readings.n_unique([OWN_ID, "cavity"]) == parts else "by id, and by file or sheet"
