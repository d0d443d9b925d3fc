"""The first rows of each table, with what became of each of its columns."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Literal

import polars as pl

from normcheck._errors import NormcheckError
from normcheck._text import folded
from normcheck.datasets.accounting.description import describe
from normcheck.datasets.cells.notation import as_text
from normcheck.datasets.joining.second_file import Joined
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.read import Stages, read
from normcheck.datasets.sources import Source, find_sources
from normcheck.datasets.tables import Table
from normcheck.engine.account import Account
from normcheck.engine.audit.result import Audit
from normcheck.engine.batch import LINE
from normcheck.engine.language.model import RuleSet
from normcheck.runs.choices import IGNORE, Answers, answer_for, input_of, mapped_headers, settled
from normcheck.runs.settings import Settings

ROWS = 5
_MOST_KINDS_OF_FILE = 8
_MOST_COLUMNS = 200

State = Literal["read", "unread", "in doubt", "waiting"]
"""A column waits where its file could not be read as far as the matching of columns."""


@dataclass(frozen=True)
class Column:
    header: str
    state: State
    input: str
    """What it fed."""
    candidates: tuple[str, ...]
    """The inputs that it might feed, if it is in doubt."""
    answer: str
    """What a person has said of it: see `choices.answer_for`."""
    cells: tuple[str, ...]


@dataclass(frozen=True)
class ShownTable:
    files: tuple[str, ...]
    """Those that were read alike. The rows are the first one's."""
    account: Account
    lines: tuple[int, ...]
    columns: tuple[Column, ...]
    is_joined: bool = False
    is_skipped: bool = False
    """A sheet that lacks the needed columns, beside others that have them."""

    def header_of(self, input: str, besides: str) -> str:
        """Another column that feeds this input, if there is one."""
        return next(
            (column.header for column in self.columns if column.input == input and column.header != besides), ""
        )


@dataclass(frozen=True)
class Preview:
    tables: tuple[ShownTable, ...] = ()
    sheets: tuple[str, ...] = ()
    """The names of all the worksheets, read or not."""
    headers_by_file: dict[str, set[str]] = field(default_factory=dict)
    """Of all the files, shown or not."""

    @property
    def files_not_shown(self) -> list[str]:
        shown = {file for table in self.tables for file in table.files}
        return [file for file in self.headers_by_file if file not in shown]

    @property
    def headers(self) -> list[str]:
        return [column.header for table in self.tables if not table.is_joined for column in table.columns]

    def count(self, state: State) -> int:
        return sum(column.state == state for table in self.tables for column in table.columns)

    def files_to_settle(self, table: ShownTable, header: str) -> tuple[str, ...]:
        """The files that an answer about a column must be confined to: none, where all of them have that column."""
        files = [file for file, headers in self.headers_by_file.items() if header in headers]
        return () if table.is_joined or len(files) == len(self.headers_by_file) else tuple(sorted(files))

    def answered(self, settings: Settings, table: ShownTable, header: str, answer: str, answers: Answers) -> Settings:
        """The settings with an answer for a column. A reading joins the others; any other input moves to it."""
        if answer == IGNORE:
            self._require_no_read_namesake(table, header)
        files = self.files_to_settle(table, header)
        taken = {key: other for key, other in mapped_headers(settings, files) if other != header}
        if answer in answers.readings and (answer in taken or self._is_fed_beside(header, answer)):
            further_keys = (f"{answer} {number}" for number in count(2))
            answer = next(key for key in further_keys if key not in taken)
        elif answer in taken:
            if taken[answer] != table.header_of(answer, besides=header):
                raise NormcheckError(
                    f"'{taken[answer]}' was chosen for {answer.replace('_', ' ')} in another table, and would be lost. "
                    "Give both columns one header, or check the tables one by one."
                )
            settings = settled(settings, taken[answer], "")
        return settled(settings, header, answer, files)

    def _require_no_read_namesake(self, table: ShownTable, header: str) -> None:
        """--ignore holds for the data and for the --with file alike."""
        for other in self.tables:
            read_headers = [folded(column.header) for column in other.columns if column.input]
            if other.is_joined != table.is_joined and folded(header) in read_headers:
                raise NormcheckError(
                    f"'{header}' cannot be left out here: the column of that name in {other.files[0]} would be "
                    "left out with it. Rename or delete the column in one of the two files."
                )

    def _is_fed_beside(self, header: str, input: str) -> bool:
        """Whether some table that has this column reads the input from another."""
        having = [table for table in self.tables if any(column.header == header for column in table.columns)]
        return any(table.header_of(input, besides=header) for table in having)


def preview(items: Sequence[object], settings: Settings, rule_set: RuleSet, audit: Audit | None = None) -> Preview:
    """How the audit read the files. Without one, as after an error, it shows as much as can be read."""
    try:
        sources = {source.name: source for source in find_sources(items, settings.read)}
    except NormcheckError:
        return Preview()
    joined = _joined(settings.read, rule_set)
    if audit:
        accounts = {file.name: file.accounts for file in audit.files}
    else:
        accounts = {name: _accounts(sources[name], rule_set, settings.options_for(name), joined) for name in sources}
    tables: list[ShownTable] = []
    sheets: list[str] = []
    for files in _read_alike(accounts)[:_MOST_KINDS_OF_FILE]:
        options = settings.options_for(files[0])
        with suppress(NormcheckError), Stages(rule_set, options, joined).shapes(sources[files[0]]) as proposals:
            own_sheets = _described(proposals)
            sheets += [sheet.account.sheet for sheet in own_sheets if sheet.account.sheet]
            tables += _tables(files, own_sheets, accounts[files[0]], options)
    headers_by_file = _headers_by_file(accounts, tables)
    tables += _joined_tables(settings.read, rule_set, joined)
    return Preview(tuple(tables), tuple(dict.fromkeys(sheets)), headers_by_file)


def _described(proposals: Sequence[Proposal]) -> list[Table]:
    for proposal in proposals:
        describe(proposal.table, proposal.block)
    return [proposal.table for proposal in proposals]


def _headers_by_file(accounts: dict[str, list[Account]], tables: Sequence[ShownTable]) -> dict[str, set[str]]:
    headers: dict[str, set[str]] = {file: set() for file in accounts}
    for file, own in accounts.items():
        for account in own:
            headers[file].update(account.columns.values(), account.unused, account.doubted)
    for table in tables:
        for file in table.files:
            headers[file].update(column.header for column in table.columns)
    return headers


def _joined(options: ReadOptions, rule_set: RuleSet) -> Joined | None:
    with suppress(NormcheckError):
        return Joined.read(options.with_file, rule_set, options) if options.with_file else None
    return None


def _accounts(source: Source, rule_set: RuleSet, options: ReadOptions, joined: Joined | None) -> list[Account]:
    with suppress(NormcheckError):
        return [table.account for table in read(source, rule_set, options, joined)]
    return []


def _read_alike(accounts: dict[str, list[Account]]) -> list[tuple[str, ...]]:
    """The files in groups, those with a doubt first. A file that could not be read is a group of its own."""
    groups: dict[str, list[str]] = {}
    for name, own in accounts.items():
        outcome = [(account.columns, account.unused, account.doubted) for account in own]
        groups.setdefault(repr(outcome) if own else name, []).append(name)
    return sorted(map(tuple, groups.values()), key=lambda files: not any(one.doubted for one in accounts[files[0]]))


def _joined_tables(options: ReadOptions, rule_set: RuleSet, joined: Joined | None) -> list[ShownTable]:
    name = options.with_file
    if not name:
        return []
    options = ReadOptions(map=options.map, ignore=options.ignore, decimal=options.decimal)
    with suppress(NormcheckError), Stages(rule_set, options).shapes(Source(name, Path(name))) as proposals:
        tables = _tables((name,), _described(proposals), [joined.account] if joined else [], options)
        return [replace(table, is_joined=True) for table in tables]
    return []


def _tables(
    files: tuple[str, ...], sheets: Sequence[Table], accounts: Sequence[Account], options: ReadOptions
) -> Iterator[ShownTable]:
    """Every sheet, so that one which was not read can still be settled."""
    left = list(accounts)
    doubted = {header: inputs for account in accounts for header, inputs in account.doubted.items()}
    all_headers = {header.strip() for sheet in sheets for header in sheet.headers}
    for sheet in sheets:
        account = next((account for account in left if account.sheet == sheet.account.sheet), None)
        if account:
            left.remove(account)
            # The first sheet that is read carries the doubts of those that are not.
            named = [
                *account.unused,
                *(header for header in account.doubted if header not in all_headers),
            ]
            yield _table(files, sheet, account, options, named)
        elif accounts:
            yield replace(_table(files, sheet, replace(sheet.account, doubted=doubted), options), is_skipped=True)
        else:
            yield _table(files, sheet, None, options)


def _table(
    files: tuple[str, ...], sheet: Table, account: Account | None, options: ReadOptions, named: Sequence[str] = ()
) -> ShownTable:
    """`named` also has the labels of unread rows, which stand over no column."""
    headers = {position: header.strip() for position, header in enumerate(sheet.headers) if header.strip()}
    positions = list(headers)[:_MOST_COLUMNS]
    rows = _first_rows(sheet, positions)
    cells = {headers[position]: _cells(rows, str(position)) for position in reversed(positions)}
    shown = dict.fromkeys([*(headers[position] for position in positions), *named[:_MOST_COLUMNS]])
    columns = [_column(header, cells.get(header, ("",) * rows.height), account, options) for header in shown]
    return ShownTable(files, account or sheet.account, tuple(rows[LINE]), tuple(columns))


def _first_rows(sheet: Table, positions: Sequence[int]) -> pl.DataFrame:
    rows = pl.DataFrame(schema={LINE: pl.Int64})
    with suppress(NormcheckError):
        rows = next(sheet.chunks(dict.fromkeys(positions)), rows)
    return rows.head(ROWS)


def _cells(rows: pl.DataFrame, name: str) -> tuple[str, ...]:
    cells = as_text(rows[name]) if name in rows else [None] * rows.height
    return tuple(cell or "" for cell in cells)


def _column(header: str, cells: tuple[str, ...], account: Account | None, options: ReadOptions) -> Column:
    answer = answer_for(header, options)
    if not account:
        return Column(header, "waiting", "", (), answer, cells)
    fed = next((input_of(name) for name, source in account.columns.items() if source == header), "")
    if header in account.doubted:
        return Column(header, "in doubt", fed, tuple(account.doubted[header]), answer, cells)
    return Column(header, "read" if fed else "unread", fed, (), answer, cells)
