"""A source's tables as a suite sees them: whole, with a row to each reading."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import polars as pl

from normcheck.datasets.cells.notation import Notation, stacked_chunks
from normcheck.datasets.cells.numbers import EITHER
from normcheck.datasets.mapped import MappedTable
from normcheck.datasets.maps.places import InStatistics
from normcheck.datasets.maps.roles import Role
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.propose.inputs.decimals import decimal_marks_of
from normcheck.datasets.read import Stages
from normcheck.datasets.sources import Source
from normcheck.engine.account import Account
from normcheck.engine.language.model import RuleSet


class WholeTable(NamedTuple):
    account: Account
    cells: pl.DataFrame
    """`LINE`, and each field under its position."""
    headers: dict[int, str]
    notations: dict[int, Notation]
    roles: dict[str, Role]


def whole_tables(source: Source, rule_set: RuleSet, options: ReadOptions) -> Iterator[WholeTable]:
    """Each table with all its cells, untyped and in memory."""
    stages = Stages(rule_set, options)
    with stages.shapes(source) as proposals:
        for table in stages.mapped(proposals, mapped_elsewhere=True):
            headers = _headers(table)
            chunks = list(table.applied(dict.fromkeys(headers, EITHER)))
            samples = {position: table.samples(position).cells for position in headers}
            marks = decimal_marks_of(samples, table.table.decimal, options.decimal)
            notations = {position: Notation(mark, bool(options.decimal)) for position, mark in marks.items()}
            if chunks:
                cells = stacked_chunks(chunks, list(map(str, headers)))
                yield WholeTable(table.account, cells, headers, notations, table.assignment.columns)


def roles_of(file: str, rule_set: RuleSet) -> list[Role]:
    """Those of the file's first table, each under the header that a suite knows it by."""
    stages = Stages(rule_set, ReadOptions())
    with stages.shapes(Source(file, Path(file))) as proposals:
        table = stages.mapped(proposals)[0]
    headers = _headers(table)
    return [
        replace(role, header=headers[role.position] or role.header) for role in table.roles if role.position in headers
    ]


def _headers(table: MappedTable) -> dict[int, str]:
    """A field that a layout or a machine gives has no one header, and goes by the name of its input."""
    fields = table.block.fields.items()
    return {at: field.input or field.label.strip() for at, field in fields if not isinstance(field.place, InStatistics)}
