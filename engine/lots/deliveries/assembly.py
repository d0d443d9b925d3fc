"""Makes the lots of an audit, and finds what stands in the way of accepting each."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import Any

import polars as pl
from polars import col

from normcheck.engine.account import Account
from normcheck.engine.audit.readings import CLASS_FAULT, SIZE_FAULT
from normcheck.engine.audit.result import Audit
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.concessions import with_shared_waivers_doubted
from normcheck.engine.lots.deliveries import counts, traces
from normcheck.engine.lots.deliveries.columns import WEIGHT, doubt_at, listed
from normcheck.engine.lots.deliveries.gaps import Expected, with_gaps
from normcheck.engine.lots.deliveries.lot import Given, Lot, OtherSample, Sample
from normcheck.engine.lots.deliveries.parts import Parts, find_parts
from normcheck.engine.lots.deliveries.quantities import whole_quantity
from normcheck.engine.lots.deliveries.sample import sample_of
from normcheck.engine.lots.deliveries.sorting import LOT_NUMBER, Intake, stray_doubts

COUNTS_RULE = "counts.possible"

_TOLERANCE_CLASS = r"^'(?:[A-Za-z]{1,2}(?:[4-9]|1[0-8])|[3-9][a-hGH]|[123][AB])'"


def find_lots(audit: Audit, intake: Intake, given: Given, expected: Expected, by_class: bool) -> list[Lot]:
    """The lots of the readings that `intake` took from the audit, in order of first appearance.

    `by_class` says whether a characteristic's class picks its plan.
    """
    lot_assignments = intake.lot_assignments(given)
    if lot_assignments.is_empty():
        return []
    maker = _LotMaker(audit, given, lot_assignments, by_class, bool(expected.plans))
    by_number, labelled_as_total = {}, []
    for readings in intake.by_lot(lot_assignments):
        lot = by_number[readings[LOT_NUMBER][0]] = maker.lot(readings)
        if readings["lot_is_total"][0]:
            labelled_as_total.append(lot)
    lots = [by_number[number] for number in sorted(by_number)]
    if COUNTS_RULE in audit.rules:
        lots = counts.without_totals(lots, labelled_as_total)
    return with_gaps(with_shared_waivers_doubted(lots, audit.waivers), expected)


@dataclass
class _LotMaker:
    """Makes each lot of one audit from its readings."""

    audit: Audit
    given: Given
    lot_assignments: pl.DataFrame
    by_class: bool
    has_control_plan: bool

    def lot(self, readings: pl.DataFrame) -> Lot:
        number = readings[LOT_NUMBER][0]
        names = self._names[number]
        files = {name: self._hashes.get(name, "") for name in readings["file"].unique(maintain_order=True)}
        size, size_doubts = _size(readings, self.given)
        parts, sample, other_samples = self._samples(readings, size, files)
        other_samples += _with_other_size(readings, size, sample)
        doubts = [*self._doubts_of(files, readings), *self._strays.get(number, []), *parts.doubts, *size_doubts]
        if size and sample.parts > size:
            doubts.append(Doubt.of("sample_over_lot_size", parts=sample.parts, size=size))
        doubts += _unusable_classes(readings, self.by_class)
        checks = parts.readings.select("file", "rule", "characteristic").unique(maintain_order=True)
        return Lot(
            supplier=names["supplier"] or "",
            part=names["part"] or "",
            name=names["lot"] or PurePath(names["file"]).name,
            named=names["lot"] is not None,
            size=size,
            sample=sample,
            other_samples=tuple(other_samples),
            told_apart=parts.told_apart,
            files=files,
            lines=_lines(readings, files),
            fingerprint=traces.fingerprint(parts.readings, size),
            trace=traces.trace(parts.readings, sample),
            doubts=tuple(doubts),
            notes=(*self._notes(names, size), *parts.notes),
            checks=checks.rows_by_key("file"),
            waived=frozenset(_waived(readings) if self.audit.waivers else ()),
            written_date=next(iter(readings["date"].drop_nulls().head(1)), ""),
        )

    def _samples(
        self, readings: pl.DataFrame, size: int | None, files: dict[str, str]
    ) -> tuple[Parts, Sample, list[OtherSample]]:
        accounts = [account for file in files for account in self._accounts.get(file, [])]
        if COUNTS_RULE in self.audit.rules:
            parts = Parts(readings.with_columns(pl.lit(1).alias(WEIGHT)), counts.TOLD_APART)
            return parts, *counts.counted_samples(readings, accounts)
        headers = {name: header or name for account in accounts for name, header in account.columns.items()}
        parts = find_parts(readings, size, headers)
        others = [OtherSample(sample_of(rows, self.audit), doubt) for doubt, rows in parts.interpretations.items()]
        return parts, sample_of(parts.readings, self.audit), others

    def _notes(self, names: dict[str, Any], size: int | None) -> Iterator[str]:
        if size and self.given.lot_size not in (None, size):
            yield f"The data's lot size, {size:,}, was used, and not the {self.given.lot_size:,} of --lot-size."
        if names["lot"] is None:
            yield "The data name no lot, so the file is taken as one. --lot names it, and joins several files."

    def _doubts_of(self, files: dict[str, str], readings: pl.DataFrame) -> list[Doubt]:
        """The audit's doubts, but for those that can only concern the lots of other files, or of other rows."""
        return [
            doubt
            for doubt, concerned in self._concerned_files.items()
            if not concerned or not concerned.isdisjoint(files)
            if doubt.code != "lot_rejects" or doubt.cells[0].line in readings["line"]
        ]

    @cached_property
    def _concerned_files(self) -> dict[Doubt, set[str]]:
        """For each doubt of the whole audit, the files whose lots it holds up. The empty set stands for all."""
        concerned: dict[Doubt, set[str]] = {doubt: set() for doubt in (*self.audit.doubts, *self._unjoined_rows())}
        # The rows of a file that does not name their lot may belong to any.
        named = set(self.lot_assignments["file"]) - set(self.lot_assignments.filter(col("lot").is_null())["file"])
        accounts = [account for account in self.audit.accounts if account.doubts]
        general = {doubt for account in accounts if account.file not in named for doubt in account.doubts}
        for account in accounts:
            for doubt in (set(account.doubts) - general) & concerned.keys():
                concerned[doubt].add(account.file)
        return concerned

    def _unjoined_rows(self) -> list[Doubt]:
        """The faults in the file that --with names. What a control plan lists is looked for lot by lot."""
        if not self.audit.joined:
            return []
        joined = col("file").is_in([account.file for account in self.audit.joined])
        faults = self.audit.findings.scan().filter(joined, ~col("verdict").is_in(["waived", "pass"]))
        if self.has_control_plan:
            faults = faults.filter(col("characteristic").is_null())
        rows = faults.select("file", "line", "message").head(5).collect().rows()
        return [Doubt.of("fault_in_second_file", file=file, line=line, fault=fault) for file, line, fault in rows]

    @cached_property
    def _names(self) -> dict[int, dict[str, Any]]:
        firsts = self.lot_assignments.filter(col(LOT_NUMBER).is_first_distinct())
        return {names[LOT_NUMBER]: names for names in firsts.to_dicts()}

    @cached_property
    def _accounts(self) -> dict[str, list[Account]]:
        return {file.name: file.accounts for file in self.audit.files}

    @cached_property
    def _hashes(self) -> dict[str, str]:
        return {file.name: file.sha256 for file in self.audit.files} | self.audit.side_files

    @cached_property
    def _strays(self) -> dict[int, list[Doubt]]:
        return stray_doubts(self.lot_assignments)


def _lines(readings: pl.DataFrame, files: dict[str, str]) -> dict[str, range]:
    if len(files) > 1:
        spans = readings.group_by("file").agg(first=col("line").min(), last=col("line").max())
        return {file: range(first, last + 1) for file, first, last in spans.iter_rows()}
    lines = readings["line"].sort()
    return dict.fromkeys(files, range(lines[0], lines[-1] + 1))


def _size(readings: pl.DataFrame, given: Given) -> tuple[int | None, list[Doubt]]:
    if readings[SIZE_FAULT].count():
        unusable = readings.filter(col(SIZE_FAULT).is_not_null())
        return None, [doubt_at(unusable, "unusable_lot_size", fault=unusable[SIZE_FAULT][0])]
    sizes = [int(size) for size in readings["lot_size"].drop_nulls().unique(maintain_order=True)]
    if len(sizes) > 1:
        return None, [Doubt.of("several_lot_sizes", sizes=listed([str(size) for size in sizes]))]
    size = sizes[0] if sizes else given.lot_size
    return size, [] if size else [Doubt.of("unknown_lot_size", "fill_lot_size")]


def _with_other_size(readings: pl.DataFrame, size: int | None, sample: Sample) -> list[OtherSample]:
    """Where only the option gives the lot's size, a greater quantity in the file may be the true one."""
    quantity = whole_quantity(readings)
    if not size or not quantity or quantity <= size or readings["lot_size"].count():
        return []
    doubt = doubt_at(readings.head(1), "quantity_over_lot_size", "correct_lot_size", quantity=quantity, size=size)
    return [OtherSample(sample, doubt, quantity)]


def _waived(readings: pl.DataFrame) -> list[tuple[str, str]]:
    return readings.filter(verdict="waived", severity="error").select("rule", "id").unique().rows()


def _unusable_classes(readings: pl.DataFrame, by_class: bool) -> list[Doubt]:
    """A doubt for an unusable class, if classes pick the plan or the cell may hold a tolerance class."""
    if not readings[CLASS_FAULT].count():
        return []
    fault = col(CLASS_FAULT)
    unusable = readings.filter(fault.is_not_null() if by_class else fault.str.contains(_TOLERANCE_CLASS))
    unusable = unusable.filter(~col("is_total") | col("inspected").is_null())
    if unusable.is_empty():
        return []
    return [doubt_at(unusable, "unusable_class", "settle_class", fault=unusable[CLASS_FAULT][0].rstrip("."))]
