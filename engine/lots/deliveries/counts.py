"""A lot's sample from a table of how many parts were inspected, and how many of them do not conform."""

from collections.abc import Collection, Sequence
from typing import Any

import polars as pl
from polars import col

from normcheck.engine.account import Account
from normcheck.engine.audit.identity import TABLE, first_appearance
from normcheck.engine.audit.readings import CLASS_FAULT
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.deliveries.columns import COUNTS, doubt_at
from normcheck.engine.lots.deliveries.labels import may_leave_out_rework
from normcheck.engine.lots.deliveries.lot import EXAMPLES, FAULTS, CountedCheck, Lot, OtherSample, Sample

TOLD_APART = "by the inspector: the data are counts, with no readings"

_LABELS = ("possible_id", "measuring_point", CLASS_FAULT)


def counted_samples(rows: pl.DataFrame, accounts: Sequence[Account]) -> tuple[Sample, list[OtherSample]]:
    """The sample of one lot's counts, and its other interpretations. Rows of one characteristic add up."""
    rows, total_doubts = _without_total_rows(rows.with_columns(col("defect_class").alias("class")))
    unusable = rows.filter(col("verdict") != "pass").unique("line", maintain_order=True).head(5)
    doubts = [doubt_at(row, "unusable_counts", fault=row["message"][0]) for row in unusable.iter_slices(1)]
    rows = rows.filter(verdict="pass").with_columns(col(COUNTS).cast(pl.Int64), col("class").fill_null(""))
    rows = rows.with_columns(table=first_appearance(rows, *TABLE))
    once = rows.filter(col("table") == col("table").min().over(*COUNTS, "characteristic", "class", "cavity", "date"))
    sample = _sample(_added_up(once), doubts + total_doubts)
    others = []
    header = next(filter(may_leave_out_rework, (account.columns.get("nonconforming", "") for account in accounts)), "")
    if header and once["rework"].sum():
        doubt = Doubt.of("rework_left_out", header=header)
        with_rework = once.with_columns(col("nonconforming") + col("rework").fill_null(0).cast(pl.Int64))
        others.append(OtherSample(_sample(_added_up(with_rework), []), doubt))
    if once.height < rows.height:
        doubt = Doubt.of("repeated_counts")
        others.append(OtherSample(_sample(_added_up(rows), []), doubt))
    has_unread_columns = any(account.unused for account in accounts)
    may_name_checks = has_unread_columns or any(_has_different_words(once[label]) for label in _LABELS)
    if may_name_checks and once.n_unique(["class", "characteristic"]) < once.height:
        doubt = Doubt.of("several_rows_of_counts", "name_characteristic")
        others.append(OtherSample(_sample(once, []), doubt))
    return sample, others


def _without_total_rows(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[Doubt]]:
    """The rows that are no totals, and a doubt for each total that does not agree with them."""
    is_total = rows["is_total"]
    if is_total.all():
        return rows, []
    others = rows.filter(~is_total)
    doubts = [
        doubt_at(total, "odd_total")
        for total in rows.filter(is_total).iter_slices(1)
        if not _agrees_with_rows(total.row(0, named=True), others)
    ]
    return others, doubts


def _agrees_with_rows(total: dict[str, Any], rows: pl.DataFrame) -> bool:
    """Over several checks of the same parts, a total may count each part once, or once for each check."""
    for name in (*TABLE, "class", "characteristic"):
        if total[name] is not None and total[name] in rows[name]:
            rows = rows.filter(col(name) == total[name])
    checks = _added_up(rows)
    return all(total[name] is None or (checks[name].max() or 0) <= total[name] <= checks[name].sum() for name in COUNTS)


def without_totals(lots: Sequence[Lot], labelled_as_total: Collection[Lot]) -> list[Lot]:
    """A lot named `Total` that adds up the other lots of its file is no lot."""

    def adds_up_others(total: Lot) -> bool:
        others = [lot for lot in lots if lot is not total and lot.files.keys() & total.files.keys()]
        return bool(others) and _sums(others) == _sums([total])

    return [lot for lot in lots if not (lot in labelled_as_total and adds_up_others(lot))]


def _sums(lots: Sequence[Lot]) -> tuple[int, int]:
    checks = [check for lot in lots for check in lot.sample.counted_checks]
    return sum(check.inspected for check in checks), sum(check.nonconforming for check in checks)


def _has_different_words(labels: pl.Series) -> bool:
    """Whether the labels differ and have letters. Plain numbers only count the rows."""
    return labels.n_unique() > 1 and labels.str.contains(r"\p{L}").any()


def _added_up(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.group_by("class", "characteristic", maintain_order=True).agg(col(COUNTS).sum())


def _sample(rows: pl.DataFrame, doubts: list[Doubt]) -> Sample:
    """The sample in which each row is another check of the same parts."""
    checks = tuple(CountedCheck(*row) for row in rows.select("class", *COUNTS).iter_rows())
    faults = [(0, check.nonconforming, check.category, "", "fail") for check in checks if check.nonconforming]
    return Sample(
        parts=max((check.inspected for check in checks), default=0),
        characteristics=[],
        classes=frozenset(rows["class"]),
        faults=pl.DataFrame(faults, FAULTS, orient="row"),
        examples=EXAMPLES.to_frame(),
        doubts=doubts,
        ordered=False,
        counted_checks=checks,
    )
