"""The ledger: an SQLite file of decided lots. Entries are only ever added. docs/ledger.md describes the format."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from normcheck._errors import NormcheckError
from normcheck._files import sqlite_uri
from normcheck.engine.audit.identity import name_key
from normcheck.engine.lots.deliveries.lot import Trace
from normcheck.engine.lots.records import Entry, stored_key

APPLICATION_ID = int.from_bytes(b"NCLG", "big")
FORMAT = 1
WAIT_SECONDS = 120

_SCHEMA = (
    """CREATE TABLE entries (
    number INTEGER PRIMARY KEY,
    recorded TEXT NOT NULL,
    program TEXT NOT NULL,
    supplier TEXT NOT NULL,
    part TEXT NOT NULL,
    lot TEXT NOT NULL,
    decision TEXT NOT NULL,
    reason TEXT NOT NULL,
    inspection TEXT NOT NULL,
    inspection_reason TEXT NOT NULL,
    counted INTEGER NOT NULL,
    clean INTEGER NOT NULL,
    points INTEGER,
    terms TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    lot_size INTEGER,
    sample_size INTEGER,
    accept INTEGER,
    reject INTEGER,
    inspected INTEGER,
    nonconforming INTEGER,
    person TEXT NOT NULL,
    supplier_key TEXT NOT NULL,
    part_key TEXT NOT NULL
)""",
    "CREATE INDEX entries_by_history ON entries (supplier_key, part_key)",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT}",
)
# A ledger is whole without these, and gets them with the first entry that needs them.
_TRACE_SCHEMA = (
    """CREATE TABLE traces (
    number INTEGER PRIMARY KEY,
    date TEXT NOT NULL,
    digest TEXT NOT NULL,
    readings TEXT NOT NULL
)""",
    "CREATE TABLE marks (mark TEXT NOT NULL, number INTEGER NOT NULL, PRIMARY KEY (mark, number)) WITHOUT ROWID",
)

Names = tuple[str, str]
"""A supplier and a part."""


@dataclass
class Ledger:
    connection: sqlite3.Connection
    _histories: dict[Names, list[Entry]] = field(default_factory=dict)

    def names(self) -> list[Names]:
        """The supplier and part of each history, as first written."""
        return [spellings[0] for _, spellings in sorted(self._spellings.items())]

    def history(self, supplier: str, part: str) -> list[Entry]:
        """The entries under every spelling of these names, oldest first."""
        key = name_key(supplier), name_key(part)
        if key not in self._histories:
            entries = [
                entry
                for spelling in self._spellings.get(key, [])
                for entry in self._entries("supplier_key = ? AND part_key = ?", [*map(stored_key, spelling)])
            ]
            self._histories[key] = sorted(entries, key=lambda entry: entry.number or 0)
        return list(self._histories[key])

    def trace(self, entry: Entry) -> Trace | None:
        """The trace of an entry's readings, or None if it was recorded without one."""
        query = "SELECT digest, readings FROM traces WHERE number = ?"
        row = self.connection.execute(query, [entry.number]).fetchone() if self._has_traces else None
        return Trace(row["digest"], tuple(json.loads(row["readings"]))) if row else None

    def with_marks(self, marks: Sequence[str]) -> list[Entry]:
        """The entries, of any history, whose readings have one of these marks."""
        if not (marks and self._has_traces):
            return []
        return self._entries(f"number IN (SELECT number FROM marks WHERE mark IN ({_blanks(marks)}))", marks)

    def add(self, entry: Entry, trace: Trace | None = None) -> Entry:
        """The entry as it now stands in the ledger, with its number."""
        history = self.history(entry.supplier, entry.part)
        row = asdict(entry) | {"supplier_key": stored_key(entry.supplier), "part_key": stored_key(entry.part)}
        del row["date"]
        # A file name that is not valid Unicode can reach a reason, and SQLite would refuse it.
        values = [cell.encode(errors="replace").decode() if isinstance(cell, str) else cell for cell in row.values()]
        query = f"INSERT INTO entries ({', '.join(row)}) VALUES ({_blanks(values)})"
        entry = replace(entry, number=self.connection.execute(query, values).lastrowid)
        if trace:
            self._add_trace(entry, trace)
        key = name_key(entry.supplier), name_key(entry.part)
        self._spellings.setdefault(key, [(entry.supplier, entry.part)])
        self._histories[key] = [*history, entry]
        return entry

    def _add_trace(self, entry: Entry, trace: Trace) -> None:
        if not self._has_traces:
            for statement in _TRACE_SCHEMA:
                self.connection.execute(statement)
            self._has_traces = True
        row = entry.number, entry.date, trace.digest, json.dumps(trace.values, separators=(",", ":"))
        self.connection.execute("INSERT INTO traces VALUES (?, ?, ?, ?)", row)
        self.connection.executemany("INSERT INTO marks VALUES (?, ?)", [(mark, entry.number) for mark in trace.marks])

    def _entries(self, condition: str, values: Sequence[str]) -> list[Entry]:
        date = "(SELECT date FROM traces WHERE traces.number = entries.number)" if self._has_traces else "NULL"
        query = f"SELECT *, coalesce({date}, '') AS date FROM entries WHERE {condition} ORDER BY number"
        entries = []
        for row in self.connection.execute(query, values):
            cells = {name: row[name] for name in Entry.__dataclass_fields__}
            cells.update(counted=bool(row["counted"]), clean=bool(row["clean"]))
            entries.append(Entry(**cells))
        return entries

    @cached_property
    def _has_traces(self) -> bool:
        return bool(self.connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'traces'").fetchone())

    @cached_property
    def _spellings(self) -> dict[Names, list[Names]]:
        """For each history, one spelling under each of the keys that it is stored by, the oldest first."""
        firsts = "SELECT min(number) FROM entries GROUP BY supplier_key, part_key"
        query = f"SELECT supplier, part FROM entries WHERE number IN ({firsts}) ORDER BY number"
        spellings: dict[Names, list[Names]] = {}
        for supplier, part in self.connection.execute(query):
            spellings.setdefault((name_key(supplier), name_key(part)), []).append((supplier, part))
        return spellings


def _blanks(values: Sequence[object]) -> str:
    return ", ".join("?" for _ in values)


@contextmanager
def opened(path: Path | None, mode: Literal["read", "try", "write", "create"]) -> Iterator[Ledger]:
    """One transaction: all that is added is kept when the block ends, and none of it if the block does not.

    To `try` is to keep nothing, and needs no file.
    """
    if mode in ("read", "write") and not (path and path.is_file()):
        raise NormcheckError(f"{path}: there is no such ledger. `normcheck lot --ledger` starts one.")
    if mode == "try" and path and not path.exists():
        path = None
    # A reader too must be free to write, to roll back what a killed run left in the journal.
    uri = sqlite_uri(path, "rwc" if mode == "create" else "rw") if path else "file::memory:"
    try:
        with closing(sqlite3.connect(uri, uri=True, timeout=WAIT_SECONDS, isolation_level=None)) as connection:
            connection.row_factory = sqlite3.Row
            # The journal stays SQLite's default, since WAL does not work on a network share. With that journal,
            # only EXTRA makes a commit outlast a power cut.
            connection.execute("PRAGMA synchronous = EXTRA")
            # A writer locks before it reads, or two runs would both build on the same history.
            connection.execute("BEGIN" if mode == "read" else "BEGIN IMMEDIATE")
            _prepare(connection, path)
            yield Ledger(connection)
            connection.execute("ROLLBACK" if mode in ("read", "try") else "COMMIT")
    except sqlite3.Error as error:
        raise NormcheckError(f"{path}: {_cause(error)} Nothing was recorded.") from error


def _prepare(connection: sqlite3.Connection, path: Path | None) -> None:
    application, version, tables = (
        connection.execute(query).fetchone()[0]
        for query in ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
    )
    # SQLite takes a file of one byte for an empty database, and would overwrite it.
    if not (application or version or tables or (path and path.stat().st_size == 1)):
        for statement in _SCHEMA:
            connection.execute(statement)
    elif application != APPLICATION_ID:
        raise NormcheckError(f"{path}: is not a normcheck ledger, and was left as it is.")
    elif version != FORMAT:
        raise NormcheckError(
            f"{path}: is a ledger of format {version}, and this version of normcheck reads format {FORMAT}. "
            "Use a newer normcheck. The file was left as it is."
        )


def _cause(error: sqlite3.Error) -> str:
    causes = {
        sqlite3.SQLITE_BUSY: f"another program has held the ledger for {WAIT_SECONDS:g} s. Close it, and run again.",
        sqlite3.SQLITE_NOTADB: "is not a normcheck ledger, and was left as it is.",
        sqlite3.SQLITE_CORRUPT: "the ledger is damaged. Restore it from a backup.",
        sqlite3.SQLITE_CANTOPEN: "the ledger cannot be opened. Its folder must exist, and be open to writing.",
    }
    # The low byte of an extended result code is its primary code.
    return causes.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, f"the ledger cannot be used: {error}.")
