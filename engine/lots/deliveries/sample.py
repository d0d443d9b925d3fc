"""From a lot's parts to its sample: what was measured on them, and which of them have faults."""

import polars as pl
from polars import col

from normcheck.engine.audit.identity import ROW
from normcheck.engine.audit.result import Audit
from normcheck.engine.batch import OWN_ID
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.model import ROW_CHECKED
from normcheck.engine.lots.deliveries.characteristics import (
    KEY,
    characteristics_of,
    varying_limits,
    with_characteristic_keys,
)
from normcheck.engine.lots.deliveries.columns import PIECE, WEIGHT, doubt_at
from normcheck.engine.lots.deliveries.lot import EXAMPLES, FAULTS, Sample
from normcheck.engine.lots.doubt_wording import DoubtError

_FAULT_COLUMNS = tuple(dict.fromkeys([*FAULTS, *EXAMPLES]))
_NO_CLASS = pl.lit(None, pl.String).alias("class")
_EXAMPLES_OF_A_KIND = 20


def sample_of(readings: pl.DataFrame, audit: Audit) -> Sample:
    """Makes the sample from one lot's judged readings, which have their `PIECE` and `WEIGHT`."""
    errors = readings.filter(severity="error")
    checks = with_characteristic_keys(errors.filter(col("rule") != ROW_CHECKED), audit.rules)
    judged = checks.filter(col("verdict") != "unjudged")
    doubts = list(varying_limits(judged, audit.rule_set))
    if not (judged["verdict"] != "waived").any():
        doubts.append(Doubt.of("nothing_judged", "read_as_counts"))
    faults = [checks.filter(col("verdict") != "pass"), errors.filter(rule=ROW_CHECKED).with_columns(_NO_CLASS)]
    if readings[OWN_ID].has_nulls():
        faults, id_doubts = _with_blank_ids(faults, errors, judged)
        doubts += id_doubts
    parts = readings.filter(col(PIECE).is_first_distinct())
    if checks.n_unique([PIECE, KEY]) < parts.height * checks[KEY].n_unique():
        faults.append(_lacking(parts, checks))
    table = pl.concat(frame.select(_FAULT_COLUMNS) for frame in faults).sort(PIECE, maintain_order=True)
    examples = table.filter(pl.int_range(pl.len()).over(col("verdict") == "fail") < _EXAMPLES_OF_A_KIND)
    return Sample(
        parts=int(parts[WEIGHT].sum()),
        characteristics=characteristics_of(judged, audit.rules),
        classes=frozenset(checks["class"].unique()),
        faults=table.select(*FAULTS).cast(FAULTS),
        # Made anew, since a slice of texts keeps all the texts alive that it was cut from.
        examples=pl.DataFrame(examples.select(*EXAMPLES).rows(), EXAMPLES, orient="row"),
        doubts=doubts,
        ordered=not (parts[WEIGHT] > 1).any(),
        first_ids=tuple(parts[OWN_ID].head(_EXAMPLES_OF_A_KIND).drop_nulls()),
    )


def _with_blank_ids(
    faults: list[pl.DataFrame], errors: pl.DataFrame, judged: pl.DataFrame
) -> tuple[list[pl.DataFrame], list[Doubt]]:
    fullest_row = judged.group_by(ROW).agg(col(KEY).n_unique())[KEY].max()
    needs_ids = not judged.is_empty() and fullest_row != judged[KEY].n_unique()
    if not errors[OWN_ID].count():
        if needs_ids:
            raise DoubtError(Doubt.of("ids_needed", "name_id", file=errors["file"][0]))
        return faults, []
    strays = errors.filter(col(OWN_ID).is_null()).unique(PIECE, keep="first", maintain_order=True)
    words = pl.lit("the id is blank, so the row may belong to another part")
    strays = strays.with_columns(_NO_CLASS, rule=pl.lit(ROW_CHECKED), verdict=pl.lit("unjudged"), message=words)
    if not needs_ids or strays.is_empty():
        return [*faults, strays], []
    # Two failed rows without an id may be one part, and must not reject the lot as two.
    verdict = pl.when(col(OWN_ID).is_null()).then(pl.lit("unjudged")).otherwise("verdict")
    faults = [frame.with_columns(verdict=verdict) for frame in faults]
    return [*faults, strays], [doubt_at(strays, "blank_id")]


def _lacking(parts: pl.DataFrame, checks: pl.DataFrame) -> pl.DataFrame:
    """One fault for each part, rule and class under which the part lacks a characteristic that others have."""
    expected, kind = _expected(checks), ["rule", "class"]
    had = checks.join(expected, KEY, "semi").group_by(PIECE, *kind).agg(had=col(KEY).unique())
    gaps = (
        parts.select(PIECE, WEIGHT, "line", "file", "id")
        .join(expected.group_by(kind, maintain_order=True).len(), how="cross", maintain_order="left_right")
        .join(had, [PIECE, *kind], "left", maintain_order="left")
        .filter(col("had").list.len().fill_null(0) < col("len"))
    )
    # Only a few are ever shown, and naming what each lacks could take parts × characteristics.
    names = [
        ", ".join(expected.filter(~col(KEY).is_in(keys or []), col("class") == category, rule=rule)["name"].head(5))
        for rule, category, keys in gaps.head(_EXAMPLES_OF_A_KIND).select(*kind, "had").iter_rows()
    ]
    named = pl.Series(names, dtype=pl.String).extend_constant("a characteristic", gaps.height - len(names))
    return gaps.with_columns(verdict=pl.lit("missing"), message="no reading of " + pl.lit(named))


def _expected(checks: pl.DataFrame) -> pl.DataFrame:
    """What was judged on any part, and what a part has on top of all that, though it could not be judged.

    An unjudged reading on a part that lacks another is more likely that other, garbled, than a characteristic more.
    """
    checks = checks.with_columns(judged=(col("verdict") != "unjudged").any().over(KEY))
    whole = col(KEY).filter("judged").n_unique().over(PIECE) == col(KEY).filter("judged").n_unique()
    return (
        checks.filter(col("judged") | (whole & ~col("apart")))
        .unique(KEY, keep="first", maintain_order=True)
        .select(KEY, "rule", "class", name=pl.coalesce("characteristic", "rule"))
    )
