"""A requirement in the name of a characteristic, as in `groove 8 +0.1/0`. It is a second source of limits."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import polars as pl

from normcheck.datasets.alternatives import with_alternative
from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.cells.samples import names_a_fit
from normcheck.engine.batch import NOTE, fault_column, input_of, preset_column
from normcheck.engine.language.model import RuleSet
from normcheck.engine.language.vocabulary import Vocabulary
from normcheck.engine.parsers.control import control_in
from normcheck.engine.parsers.registry import UnreadableError, parser

_HINT = r"[±≤≥]|\+ ?[/\d.-]|\d ?(?:[-–÷…]|\.\.|až|bis|to|do) ?\d|\d ?[A-Za-z]{1,2}\d|(?i:\bm(?:in|ax|aks))[a-z]*\.? ?\d"
_START = re.compile(r"[\d.Øø⌀∅±+≤≥]|R\d|(?i:m(?:in|ax|aks))")
_DEVIATION = re.compile(r"±|\+ ?/ ?-|\d ?\+ ?[\d.]|[-−–]0[.,]\d")
_BOUND = re.compile(r"[≤≥]|(?i:m[a-z]+)(?:\. ?\d| ?\d[\d.,]| ?\d ?[^\W\d])")
"""`max 2` may be the second of several maxima."""
_MOST_WORDS = 12
_SAME_SIZE, _SAME_ORDER = 1.1, 3
"""How many times a size, and a limit, in the name may differ from the row's own and still be of the same thing."""
_WHOLE, _SECOND = "whole", "second"

_Fields = Mapping[str, Any]


class _Named(NamedTuple):
    text: str
    fields: _Fields


def with_named_requirements(rows: pl.DataFrame, rule_set: RuleSet) -> pl.DataFrame:
    """The rows, whose numbers are in their row's unit, with the requirements in their names.

    One is the row's tolerance where that is blank, general or from --set. Beside any other limits, both must hold.
    """
    vocabulary = rule_set.vocabulary
    zone, name = vocabulary.zone, vocabulary.roles.name
    readings = [column for column in (zone.reading, zone.deviation) if column in rows]
    if not zone.tolerance or not readings or name not in rows or rows.schema[name] != pl.String:
        return rows
    names = [text for text in rows[name].unique().drop_nulls() if _named(text, vocabulary)]
    if not names:
        return rows
    limits = vocabulary.roles.limits
    faults = [fault_column(limit) for limit in limits if fault_column(limit) in rows]
    facts = [
        column for column in (name, vocabulary.roles.unit, *limits, preset_column(zone.tolerance)) if column in rows
    ]
    distinct = rows.select(facts).filter(pl.col(name).is_in(names)).unique()
    uses = [_use(row, vocabulary) for row in distinct.iter_rows(named=True)]
    distinct = distinct.hstack(pl.DataFrame(uses, {"@use": pl.String, "@named": pl.String}, orient="row"))
    rows = rows.join(distinct, facts, "left", nulls_equal=True, maintain_order="left")
    is_judged = pl.any_horizontal(pl.col(readings).is_not_null()) & pl.all_horizontal(True, pl.col(faults).is_null())
    rows = rows.with_columns(pl.when(is_judged).then("@use"))
    return _with_second(_with_whole(rows, vocabulary), vocabulary).drop("@use", "@named")


def _with_whole(rows: pl.DataFrame, vocabulary: Vocabulary) -> pl.DataFrame:
    tolerance, is_whole = vocabulary.zone.tolerance, pl.col("@use").eq_missing(_WHOLE)
    note = pl.when(is_whole).then("the requirement " + pl.col("@named") + " is that in the name")
    if NOTE in rows:
        note = pl.concat_str(NOTE, note, separator="; ", ignore_nulls=True).replace("", None)  # type: ignore[assignment]
    own = pl.col(tolerance) if tolerance in rows else None
    return rows.with_columns(
        *(pl.when(~is_whole).then(part) for part in rows.columns if part.startswith(f"{tolerance}:")),
        pl.when(is_whole).then("@named").otherwise(own).alias(tolerance),
        note.alias(NOTE),
    )


def _with_second(rows: pl.DataFrame, vocabulary: Vocabulary) -> pl.DataFrame:
    zone, named = vocabulary.zone, pl.col("@named")
    cells = {
        part: pl.lit(None, rows.schema[part]) for part in rows.columns if input_of(part) in vocabulary.roles.limits
    }
    if zone.nominal in rows:
        cells[zone.nominal] = pl.when(named.str.contains("^[±+]")).then(zone.nominal)
    conflict = "the name also states " + named
    is_second = pl.col("@use") == _SECOND
    return with_alternative(rows, is_second, conflict, cells | {zone.tolerance: named}, binding=True)


def _use(row: Mapping[str, Any], vocabulary: Vocabulary) -> tuple[str | None, str | None]:
    """How a row takes the requirement in its name, and that requirement. In `depth of Ø20 H7` it is another's."""
    zone, roles = vocabulary.zone, vocabulary.roles
    named, tolerance = _named(row[roles.name], vocabulary), row.get(zone.tolerance)
    own = _parsed(tolerance) if tolerance else {}
    unit = row.get(roles.unit) or own.get("row_unit")
    if not named or named.text == tolerance or own.get("form") == "reference":
        return None, None
    if unit and named.fields.get("row_unit") and not conversion(named.fields["row_unit"], unit):
        return None, None
    nominal = row.get(zone.nominal)
    sizes = [nominal] if nominal else [*_sizes(own), *filter(None, map(row.get, (zone.lower_limit, zone.upper_limit)))]
    has_limits = any(row.get(name) is not None for name in roles.limits if name not in (zone.nominal, zone.tolerance))
    yields = not tolerance or own.get("form") == "general" or row.get(preset_column(zone.tolerance))
    is_whole = yields and not has_limits
    if not _is_of_same_size(named.fields, sizes, nominal, is_only_source=bool(is_whole)):
        return None, None
    return _WHOLE if is_whole else _SECOND, named.text


def _is_of_same_size(named: _Fields, sizes: list[float], nominal: float | None, *, is_only_source: bool) -> bool:
    if not _sizes(named):
        return bool(nominal)
    factor = _SAME_SIZE if named.get("size") else _SAME_ORDER
    is_near = any(1 / factor <= own / size <= factor for own in sizes for size in _sizes(named))
    return is_near or (is_only_source and not sizes)


def _sizes(fields: _Fields) -> list[float]:
    """The size of a requirement, or else its limits, as they are written."""
    if fields.get("size"):
        return [fields["size"]]
    scale = fields.get("unit") and fields.get("row_unit") and conversion(fields["unit"], fields["row_unit"])
    return [fields[name] * (scale or 1) for name in ("least", "most", "width") if fields.get(name)]


@lru_cache(maxsize=4096)
def _named(name: str, vocabulary: Vocabulary) -> _Named | None:
    """The first and longest run of words that can only be a requirement, unless it is a condition: `at 20 ±2 °C`."""
    if not re.search(_HINT, name):
        return None
    words = [word.strip("(),;:") for word in name.split()][:_MOST_WORDS]
    starts = (start for start, word in enumerate(words) if _START.match(word))
    spans = ((start, end) for start in starts for end in range(len(words), start, -1))
    for start, end in spans:
        text = " ".join(words[start:end])
        fields = _parsed(text)
        if not _is_unmistakable(text, fields) or (words[end - 1] == "in" and end < len(words)):
            continue
        is_condition = not vocabulary.prepositions.isdisjoint(vocabulary.dictionary.words(" ".join(words[:start]))[-1:])
        is_of_a_feature = fields["form"] != "limits" and control_in(name) not in (None, "angle", "edge")
        return None if is_condition or is_of_a_feature else _Named(text, fields)
    return None


def _is_unmistakable(text: str, fields: _Fields) -> bool:
    """`1-2`, `H7` and `A-1` may be names."""
    unit = fields.get("unit")
    if unit and not fields.get("row_unit") and unit not in ("mm", "%"):
        return False
    match fields.get("form"):
        case "class":
            return names_a_fit(text)
        case "deviations":
            return bool(_DEVIATION.search(text)) and (bool(fields.get("size")) or text[0] in "±+")
        case "limits" if fields.get("least") is not None and fields.get("most") is not None:
            return len(fields.get("row_unit") or "") > 1 or bool(_BOUND.match(text))
        case "limits":
            return bool(_BOUND.match(text))
    return False


def _parsed(text: str) -> _Fields:
    try:
        return parser("tolerance").parse(text)
    except UnreadableError:
        return {}
