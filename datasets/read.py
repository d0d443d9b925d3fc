"""From a source to batches: the one way into this package."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import contract
from normcheck.datasets.alternatives import folded_in
from normcheck.datasets.cells.bare_numbers import with_unit_before_join
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.cells.values import finished, set_values
from normcheck.datasets.columns.by_content import has_names, with_name_as_key
from normcheck.datasets.columns.headers import Column, Headers, require_inputs
from normcheck.datasets.columns.sheets import Matched, match_columns, needed_sheets, require_mapped
from normcheck.datasets.formats.files import unreadable
from normcheck.datasets.formats.frames import MachineTable
from normcheck.datasets.joining.filling import with_set_values
from normcheck.datasets.joining.second_file import Joined
from normcheck.datasets.layouts import wide
from normcheck.datasets.layouts.tables import find_tables
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.sources import Source, open_source
from normcheck.datasets.tables import Table
from normcheck.engine.account import Account
from normcheck.engine.language.model import RuleSet


@dataclass
class ReadTable:
    account: Account
    batches: Iterator[pl.DataFrame]
    matched: set[str]
    """The keys of the joined file that the batches so far have used."""


def read(source: Source, rule_set: RuleSet, options: ReadOptions, joined: Joined | None = None) -> Iterator[ReadTable]:
    """One table for each sheet that has the needed columns."""
    return Stages(rule_set, options, joined).read(source)


def open_tables(
    source: Source, rule_set: RuleSet, options: ReadOptions, joined: Joined | None = None
) -> AbstractContextManager[list[Table]]:
    """The source's tables, before their columns are matched."""
    return Stages(rule_set, options, joined).tables(source)


def columns_of(file: str, rule_set: RuleSet) -> Sequence[Column]:
    """Those of the file's first table."""
    stages = Stages(rule_set, ReadOptions())
    with stages.tables(Source(file, Path(file))) as sheets:
        return stages.matched(sheets)[0].columns


def whole_sheets(source: Source, rule_set: RuleSet, options: ReadOptions) -> Iterator[tuple[Table, pl.DataFrame]]:
    """Each table with all its cells, untyped and in memory."""
    stages = Stages(rule_set, options)
    with stages.tables(source) as sheets:
        for match in stages.matched(sheets, mapped_elsewhere=True):
            chunks = list(match.sheet.chunks(dict.fromkeys(range(len(match.sheet.headers)), EITHER)))
            if chunks:
                yield match.sheet, pl.concat(chunks, how="diagonal_relaxed")


class Stages:
    """The stages, in their order, for any number of sources that are read with the same options."""

    def __init__(self, rule_set: RuleSet, options: ReadOptions, joined: Joined | None = None) -> None:
        require_inputs("--map", list(options.map), rule_set.inputs)
        self.rule_set, self.options, self.joined = rule_set, options, joined
        self._plain = self._headers = Headers(rule_set, options)
        if joined and rule_set.wide:
            self._headers = Headers(rule_set, options, wide.columns_of(joined, rule_set))
        # --set gives the key before the join, and all else after it.
        values = set_values(options.set, rule_set.inputs, options.decimal)
        key_columns = [name for name in values.columns if name.partition(":")[0] == rule_set.join]
        self._set_key, self._set_others = values.select(key_columns), values.drop(key_columns)

    def read(self, source: Source) -> Iterator[ReadTable]:
        """One table for each sheet that has the needed columns."""
        with self.tables(source) as sheets:
            for match in self.matched(sheets):
                used_keys: set[str] = set()
                yield ReadTable(match.sheet.account, self._batches(match, used_keys), used_keys)

    @contextmanager
    def tables(self, source: Source) -> Iterator[list[Table]]:
        """Formats and layouts."""
        with open_source(source, self.options) as grids:
            first = grids[0]
            yield [first] if isinstance(first, MachineTable) else find_tables(grids, self._headers, self.options)

    def matched(self, sheets: Sequence[Table], *, mapped_elsewhere: bool = False) -> list[Matched]:
        """Columns."""
        matches = [match_columns(sheet, self._plain, self._headers, self.rule_set, self.joined) for sheet in sheets]
        if not mapped_elsewhere:
            require_mapped(matches, self.options, self.joined)
        needed = needed_sheets(matches, self.rule_set)
        for match in needed:
            self._require_key(match)
        return needed

    def batch(self, match: Matched, typed: pl.DataFrame, used_keys: set[str]) -> pl.DataFrame:
        """Joining, and the contract."""
        rule_set, inputs = self.rule_set, self.rule_set.inputs
        rows = wide.lengthened(typed, match.columns, rule_set) if match.is_wide else typed
        rows = with_set_values(rows, self._set_key, inputs)
        if self.joined:
            keyed = rows if rule_set.join in rows else with_name_as_key(rows, rule_set)
            rows = self.joined.onto(with_unit_before_join(keyed, inputs, self.options.set), used_keys)
        rows = match.weighed(with_set_values(rows, self._set_others, inputs))
        return contract.admit(folded_in(finished(rows, inputs)), inputs)

    def _batches(self, match: Matched, used_keys: set[str]) -> Iterator[pl.DataFrame]:
        with unreadable(match.sheet.account.file):
            for chunk in match.chunks():
                if not chunk.is_empty():
                    yield self.batch(match, chunk, used_keys)

    def _require_key(self, match: Matched) -> None:
        columns = match.sheet.account.columns
        has_key = match.is_wide or self.rule_set.join in {*columns, *self.options.set}
        if self.joined and not has_key and not has_names(columns, self.rule_set):
            raise NormcheckError(self.joined.unjoinable(match.sheet.place))
