"""From a source to batches: the one way into this package."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import polars as pl

from normcheck._errors import NormcheckError, nearest
from normcheck.datasets import contract
from normcheck.datasets.accounting.deviations import doubt_readings_like_deviations
from normcheck.datasets.accounting.sharing import doubt_shared_loads
from normcheck.datasets.alternatives import folded_in
from normcheck.datasets.cells.bare_numbers import with_unit_before_join
from normcheck.datasets.cells.named_requirements import with_named_requirements
from normcheck.datasets.cells.values import finished, set_values
from normcheck.datasets.cells.verdicts import with_defects_present
from normcheck.datasets.formats.files import unreadable
from normcheck.datasets.joining.filling import with_set_values
from normcheck.datasets.joining.names_as_keys import has_names, with_name_as_key
from normcheck.datasets.joining.second_file import Joined
from normcheck.datasets.mapped import MappedTable
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.propose.sheet import find_shapes
from normcheck.datasets.sheets import needed_sheets
from normcheck.datasets.sources import Source, open_source
from normcheck.datasets.words.headers import Headers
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


class Stages:
    """The stages, in their order, for any number of sources that are read with the same options."""

    def __init__(self, rule_set: RuleSet, options: ReadOptions, joined: Joined | None = None) -> None:
        self.rule_set, self.options, self.joined = rule_set, options, joined
        self._plain = self._headers = Headers(rule_set, options)
        if joined and rule_set.wide:
            self._headers = Headers(rule_set, options, joined.keys)
        # --set gives the key before the join, and all else after it.
        values = set_values(options.set, rule_set.inputs, options.decimal)
        key_columns = [name for name in values.columns if name.partition(":")[0] == rule_set.join]
        self._set_key, self._set_others = values.select(key_columns), values.drop(key_columns)

    def read(self, source: Source) -> Iterator[ReadTable]:
        """One table for each sheet that has the needed columns."""
        with self.shapes(source) as proposals:
            for table in self.mapped(proposals):
                used_keys: set[str] = set()
                yield ReadTable(table.account, self._batches(table, used_keys), used_keys)

    @contextmanager
    def shapes(self, source: Source) -> Iterator[list[Proposal]]:
        """Each table of the source, with a map that has no roles yet. Rows can be taken until the exit."""
        with open_source(source, self.options) as grids:
            yield find_shapes(grids, self._headers)

    def mapped(self, proposals: Sequence[Proposal], *, mapped_elsewhere: bool = False) -> list[MappedTable]:
        """The tables that are needed, with their whole maps."""
        tables = list(map(self._mapped, proposals))
        if not mapped_elsewhere:
            self._require_mapped(tables)
        needed = needed_sheets(tables, self.rule_set)
        for table in needed:
            self._require_key(table)
        return needed

    def batch(self, table: MappedTable, rows: pl.DataFrame, used_keys: set[str]) -> pl.DataFrame:
        """Typed rows with what --with and --set add, once the unread columns are tried and the contract is met."""
        rule_set, inputs = self.rule_set, self.rule_set.inputs
        rows = with_set_values(rows, self._set_key, inputs)
        if self.joined:
            keyed = rows if rule_set.join in rows else with_name_as_key(rows, rule_set)
            rows = self.joined.onto(with_unit_before_join(keyed, inputs, self.options.set), used_keys)
        rows = with_defects_present(with_set_values(rows, self._set_others, inputs), rule_set.vocabulary)
        rows = doubt_readings_like_deviations(table.weighed(rows), rule_set)
        return contract.admit(folded_in(with_named_requirements(finished(rows, inputs), rule_set)), inputs)

    def _mapped(self, proposal: Proposal) -> MappedTable:
        joined = self.joined.account if self.joined else None
        if joined:
            self._plain.prefer(joined.columns[self.rule_set.join])
        matcher = self._plain if self._headers is self._plain or self._has_key(proposal) else self._headers
        table = MappedTable(proposal, matcher, {*self.options.set, *(joined.columns if joined else ())})
        count = table.assignment.columns.get(matcher.roles.sharing)
        doubt_shared_loads(table.account, joined, table.samples(count.position) if count else None, table.matcher)
        return table

    def _has_key(self, proposal: Proposal) -> bool:
        """A table that surely names its characteristics has none of the plan's for a header."""
        labels = (field.input or field.label for field in proposal.block.fields.values())
        return any(
            self._plain.is_exact(label) and self._plain.input_of(label) == self.rule_set.join for label in labels
        )

    def _batches(self, table: MappedTable, used_keys: set[str]) -> Iterator[pl.DataFrame]:
        with unreadable(table.account.file):
            for chunk in table.chunks():
                if not chunk.is_empty():
                    yield self.batch(table, chunk, used_keys)

    def _require_mapped(self, tables: Sequence[MappedTable]) -> None:
        """Refuses a --map whose column is in no table. What a layout gives answers to its input's name too."""
        if not self.options.map:
            return
        headers = [header for table in tables for header in (*table.table.headers, *table.unread.headers.values())]
        placed = [field.input for table in tables for field in table.block.fields.values() if field.input]
        second_headers = self.joined.account.columns.values() if self.joined else ()
        mapped = {key for header in (*headers, *second_headers) for key in self._plain.keys_naming(header)}
        mapped |= {name for name in placed if name in self._plain.keys_naming(name)}
        mapped |= {name for table in tables for name in table.block.reading_inputs if table.block.layout}
        for name, header in self.options.map.items():
            if name not in mapped and not (self.joined and name in self.joined.mapped):
                hint = nearest(header, list(filter(None, headers)))
                raise NormcheckError(f"{tables[0].account.file}: --map: there is no column '{header}'.{hint}")

    def _require_key(self, table: MappedTable) -> None:
        columns = {*table.assignment.columns, *self.options.set}
        if self.joined and self.rule_set.join not in columns and not has_names(table.account.columns, self.rule_set):
            raise NormcheckError(self.joined.unjoinable(table.account.place))
