"""The second file that --with names: loads by part, or a control plan by characteristic."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.alternatives import is_alternative
from normcheck.datasets.cells.row_units import with_own_units
from normcheck.datasets.joining.filling import OTHER, with_joined_values
from normcheck.datasets.mapped import MappedTable
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.propose.sheet import find_shapes
from normcheck.datasets.sources import Source, open_source
from normcheck.datasets.words.headers import Headers
from normcheck.engine.account import Account
from normcheck.engine.batch import FILE, LINE, NOTE, ROW_FAULT, origin_column
from normcheck.engine.language.model import Input, RuleSet

_ROW = "@row"
_OF_BOTH_FILES = ("map", "ignore", "decimal", "strict_columns", "strict")


def joined_key(options: ReadOptions) -> str:
    """Files with one key can share one reading of their second file."""
    return repr([getattr(options, name) for name in ("with_file", *_OF_BOTH_FILES)])


@dataclass(frozen=True)
class Joined:
    account: Account
    rows: pl.DataFrame
    rule_set: RuleSet
    mapped: set[str]
    """The inputs whose column of --map is in this file."""

    @classmethod
    def read(cls, name: str, rule_set: RuleSet, options: ReadOptions, source: Source | None = None) -> Self:
        """Of the options, only those hold that speak of columns and numbers; the rest describe the main file."""
        options = ReadOptions(**{name: getattr(options, name) for name in _OF_BOTH_FILES})
        key = rule_set.join
        headers, chunks = Headers(rule_set, options), []
        with open_source(source or Source(name, Path(name)), options) as grids:
            table = _keyed(find_shapes(grids, headers), headers, key)
            for chunk in table.chunks():
                chunks.append(chunk)
                if sum(map(len, chunks)) > size_limits.JOINED_ROWS:
                    raise size_limits.exceeded(name, "a joined file", size_limits.JOINED_ROWS, "rows")
        if not sum(map(len, chunks)):
            raise NormcheckError(f"{name}: the file has no rows.")
        rows = pl.concat(chunks, how="diagonal")
        first_readings = rows.filter(~is_alternative(rows))
        again = first_readings.filter(~pl.col(key).is_first_distinct(), pl.col(key).is_not_null())
        if rule_set.wide and not again.is_empty():
            raise NormcheckError(f"{name}:{again[LINE][0]}: the {key} '{again[key][0]}' stands twice.")
        rows = with_own_units(rows, rule_set.inputs, is_plan=True)
        return cls(table.account, _marked(rows, name, key, rule_set.inputs), rule_set, set(table.matcher.mapped))

    @property
    def key(self) -> str:
        return self.rule_set.join

    @property
    def keys(self) -> list[str]:
        return self.rows[self.key].drop_nulls().to_list()

    def onto(self, batch: pl.DataFrame, used: set[str]) -> pl.DataFrame:
        """The batch with its blank cells filled, and one row for each load case."""
        other = self.rows.rename(lambda name: name if name == self.key else OTHER + name)
        rows = with_own_units(batch, self.rule_set.inputs).with_columns((~is_alternative(batch)).cum_sum().alias(_ROW))
        rows = rows.join(other, self.key, "left", maintain_order="left_right")
        if batch.select(is_alternative(batch).any()).item():
            rows = rows.sort(_ROW, OTHER + LINE, maintain_order=True)
        used.update(rows.filter(pl.col(OTHER + LINE).is_not_null())[self.key].unique())
        return with_joined_values(rows.drop(_ROW), self.rule_set)

    def left_over(self, used: set[str]) -> pl.DataFrame:
        """A batch of the rows that found no partner, each with that as its fault."""
        key = pl.col(self.key)
        fault = (f"no checked row has the {self.key} '" + key + "'").fill_null(f"{self.key} is blank")
        rows = self.rows.filter(~key.is_in(list(used)).fill_null(False), ~is_alternative(self.rows))
        return rows.select(LINE, key, pl.lit(self.account.file).alias(FILE), fault.alias(ROW_FAULT))

    def unjoinable(self, place: str) -> str:
        return f"{place}: no column gives the {self.key} to join {self.account.file} on. Use --map {self.key}=COLUMN."


def _keyed(proposals: Sequence[Proposal], headers: Headers, key: str) -> MappedTable:
    """The rows of a second file are not judged by themselves, and a control plan lacks no reading."""
    tables = [MappedTable(proposal, headers, {headers.rule_set.wide}, is_main=False) for proposal in proposals]
    for table in tables:
        table.unread.doubt_without_trial()
    keyed = [table for table in tables if key in table.assignment.columns and len(table.roles) > 1]
    if len(keyed) != 1:
        cause = "more than one sheet has" if keyed else "--with needs"
        raise NormcheckError(f"{tables[0].account.file}: {cause} a column for {key}, and columns to join on it.")
    return keyed[0]


def _marked(rows: pl.DataFrame, file: str, key: str, inputs: dict[str, Input]) -> pl.DataFrame:
    """Each cell with its origin."""
    place = f"{file}:" + pl.col(LINE).cast(pl.String)
    is_load_case = (~is_alternative(rows)).sum().over(key) > 1
    notes: list[pl.Expr] = [pl.when(is_load_case).then("load case of " + place)]
    notes += [place + ": " + pl.col(NOTE)] if NOTE in rows else []
    marks = [pl.concat_str(notes, separator="; ", ignore_nulls=True).replace("", None).alias(NOTE)]
    marks += [(place + ": " + pl.col(ROW_FAULT)).alias(ROW_FAULT)] if ROW_FAULT in rows else []
    marks += [place.alias(origin_column(name)) for name in rows.columns if name in inputs and name != key]
    return rows.with_columns(marks)
