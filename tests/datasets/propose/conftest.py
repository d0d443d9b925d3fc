"""Proposes the map of a sheet that is held in memory. Only tests of verdicts need a file and an audit."""

from functools import cache

import pytest
from openpyxl.utils import range_boundaries

from normcheck.datasets.cells.notation import as_list
from normcheck.datasets.formats.grid import worksheet_grid
from normcheck.datasets.maps.apply import apply
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.propose.inputs.roles import add_roles
from normcheck.datasets.propose.sheet import find_shapes
from normcheck.datasets.size_limits import TITLE_ROWS
from normcheck.datasets.tables import Numeral, Span
from normcheck.datasets.words.headers import Headers
from normcheck.engine.account import Account
from normcheck.engine.batch import COLUMN, LINE
from normcheck.engine.language.load import load_rules

rule_set_named = cache(load_rules)


def cell_of(value):
    return Numeral(value) if isinstance(value, int | float) else value or ""


def grid_of(sheet, merged_ranges):
    """`sheet` is a list of rows, or a text whose cells are parted by `;` if it has one, and else by commas."""
    if isinstance(sheet, str):
        sheet = [line.split(";" if ";" in sheet else ",") for line in sheet.splitlines()]
    rows = [(line, list(map(cell_of, row))) for line, row in enumerate(sheet, 1)]
    rows = [(line, cells) for line, cells in rows if any(cells)]
    merges = {}
    for left, top, right, bottom in map(range_boundaries, merged_ranges):
        merges.setdefault(top, {})[left - 1] = Span(bottom, right - 1)
    return worksheet_grid(rows[:TITLE_ROWS], rows, merges, Account("sheet", "test"))


@pytest.fixture
def proposal():
    """The only place that knows the way into `propose`. `planned` are the characteristics of a control plan."""

    def proposal(sheet, rules="dimensions", merges=(), planned=(), **options):
        matcher = Headers(rule_set_named(rules), ReadOptions(**options), planned)
        proposal = find_shapes([grid_of(sheet, merges)], matcher)[0]
        add_roles(proposal, matcher, set(matcher.options.set))
        return proposal

    return proposal


@pytest.fixture
def block(proposal):
    """The map that the first rows give."""
    return lambda *args, **options: proposal(*args, **options).block


@pytest.fixture
def chunks(proposal):
    """Each chunk of the table, with its own map."""

    def chunks(*args, **options):
        proposed = proposal(*args, **options)
        block = proposed.block
        wanted = {role.position: block.decimals.get(role.position) for role in block.assignment.columns.values()}
        for chunk in proposed.table.chunks(proposed.columns_for(wanted)):
            block = proposed.for_chunk(block, chunk)
            yield block, chunk

    return chunks


@pytest.fixture
def readings(chunks):
    """For each reading, its `line`, its `column`, and the cells that the map gives some inputs. None is no field."""

    def readings(sheet, names, *args, **options):
        rows = []
        for block, chunk in chunks(sheet, *args, **options):
            roles = block.assignment.columns
            keys = {"line": LINE, "column": COLUMN} | {name: role.key for name, role in roles.items()}
            for applied in apply(block, chunk, [role.position for role in roles.values()]):
                cells = {name: as_list(applied[key]) for name, key in keys.items() if key in applied}
                cells["line"] = applied[LINE]
                rows += zip(*(cells.get(name, [None] * applied.height) for name in names.split()), strict=True)
        return rows

    return readings


@pytest.fixture
def cells_of_each(audit, write):
    """For each text, some columns of its findings. They are judged in one audit, which costs little more than one."""

    def cells_of_each(texts, columns):
        files = {text: write(f"{number}.csv", text) for number, text in enumerate(texts)}
        findings = audit(list(files.values())).findings
        return {text: findings.filter(file=file.name).select(columns.split()).rows() for text, file in files.items()}

    return cells_of_each
