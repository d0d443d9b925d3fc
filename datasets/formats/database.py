"""The rows of a SQL query, from SQLite or PostgreSQL. Nothing is ever written to the database."""

import re
import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from decimal import Decimal
from pathlib import Path
from typing import Any

import polars as pl

from normcheck._errors import NormcheckError
from normcheck._files import sqlite_uri
from normcheck._passwords import without_passwords
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE

ROWS_PER_CHUNK = 50_000
CONNECT_SECONDS = 30

# A server that vanishes without a word, as in a power cut, is given up after a minute. A slow query is not.
_KEEPALIVE = {"keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
_TIME_TYPES = ("date", "time", "timetz", "timestamp", "timestamptz", "interval")
_CHECK_QUERY = "Check --query, which must be one SELECT."
_SQLITE_ADVICE = {
    sqlite3.SQLITE_BUSY: "Another program is writing to it. Run again.",
    sqlite3.SQLITE_CORRUPT: "The file is damaged.",
    sqlite3.SQLITE_NOTADB: "It is damaged, or was not written by SQLite.",
    sqlite3.SQLITE_CANTOPEN: "Check the permissions of the file and of its folder.",
    sqlite3.SQLITE_IOERR: "Check the file's disk or share, and the temporary folder.",
    sqlite3.SQLITE_FULL: "The query needs more room in the temporary folder. TMPDIR names another folder.",
}
_URL = re.compile(r"([a-z][a-z0-9]+)(?:\+\w+)?://(.*)", re.I | re.S)
_SQLITE_MARK = b"SQLite format 3\0"


def is_database(item: str) -> bool:
    """Any URL counts, so that one of an unknown kind is refused here, where its password is kept out of the message."""
    if _URL.match(item):
        return True
    try:
        if not Path(item).is_file():
            return False
        with Path(item).open("rb") as file:
            return file.read(len(_SQLITE_MARK)) == _SQLITE_MARK
    except OSError:
        return False


def display_name(url: str) -> str:
    """The URL without its password and parameters. A password may hold any sign, so in doubt more is dropped."""
    match = _URL.match(url)
    if not match or match[1].lower() == "sqlite":
        return url
    rest = match[2]
    shown = rest.partition("?")[0]
    colon, last_at = shown.find(":"), rest.rfind("@")
    if 0 <= colon < last_at:
        shown = shown[:colon] + shown[last_at:]
    return without_passwords(url[: match.start(2)] + shown)


def chunks(url: str, query: str | None, account: Account) -> Iterator[pl.DataFrame]:
    match = _URL.match(url)
    scheme, rest = (match[1].lower(), match[2]) if match else ("sqlite", f"/{url}")
    name = display_name(url)
    if scheme not in ("sqlite", "postgresql", "postgres"):
        raise NormcheckError(f"{name}: only sqlite:/// and postgresql:// addresses can be read. Export to a file.")
    if not query or not query.strip():
        raise NormcheckError(f'{name}: say which rows to read, as in --query "SELECT * FROM readings".')
    account.notes.append(f"A line is the number of a row in the result of: {without_passwords(query.strip())}")
    if scheme == "sqlite":
        account.format = "SQLite"
        return _sqlite(Path(rest.removeprefix("/")), query, name)
    account.format = "PostgreSQL"
    return _postgresql(rest, query, name)


def _sqlite(path: Path, query: str, name: str) -> Iterator[pl.DataFrame]:
    if not path.is_file():
        raise NormcheckError(f"{name}: there is no file {path}. An absolute path follows four slashes: sqlite:////.")
    try:
        with closing(sqlite3.connect(sqlite_uri(path, "ro"), uri=True)) as connection:
            # Even on a read-only connection, ATTACH and VACUUM INTO would create files.
            connection.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
            yield from _frames(connection.execute(query), name)
    except sqlite3.Error as error:
        primary_code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        raise NormcheckError(f"{name}: {error}. {_SQLITE_ADVICE.get(primary_code, _CHECK_QUERY)}") from None


def _postgresql(address: str, query: str, name: str) -> Iterator[pl.DataFrame]:
    try:
        import psycopg
    except ImportError:
        raise NormcheckError(f'{name}: PostgreSQL needs an extra: pip install ".[postgres]"') from None
    try:
        connection = psycopg.connect(**_parameters(address, name))
    except (psycopg.Error, UnicodeError) as error:
        raise NormcheckError(f"{name}: {_cause(error)}. Check the address, and that the server runs.") from None
    try:
        with closing(connection):
            connection.read_only = True
            _keep_odd_times_as_text(connection)
            with connection.cursor(name="normcheck") as cursor:  # A named cursor keeps the result on the server.
                yield from _frames(cursor.execute(query.encode()), name)
    except psycopg.OperationalError as error:
        raise NormcheckError(f"{name}: the database stopped during the query: {_cause(error)}.") from None
    except (psycopg.Error, UnicodeError) as error:
        raise NormcheckError(f"{name}: {_cause(error)}. {_CHECK_QUERY}") from None


def _cause(error: Exception) -> str:
    return str(error).partition("\n")[0].rstrip(".")


def _keep_odd_times_as_text(connection: Any) -> None:
    """Python has no `infinity`, no year before 1 or after 9999, and no 24:00."""
    from psycopg import DataError, adapters
    from psycopg.abc import AdaptContext, Buffer
    from psycopg.adapt import Loader

    class TimeOrText(Loader):
        def __init__(self, oid: int, context: AdaptContext | None = None) -> None:
            super().__init__(oid, context)
            usual_loader = adapters.get_loader(oid, self.format)
            assert usual_loader
            self._load_time = usual_loader(oid, context).load

        def load(self, data: Buffer) -> object:
            try:
                return self._load_time(data)
            except (DataError, NotImplementedError):  # The second is for a server's DateStyle other than ISO.
                return bytes(data).decode()

    for type_name in _TIME_TYPES:
        connection.adapters.register_loader(type_name, TimeOrText)


def _parameters(address: str, name: str) -> dict[str, Any]:
    """An address that is malformed never reaches the driver's messages, which would quote pieces of its password."""
    from psycopg import Error
    from psycopg.conninfo import conninfo_to_dict

    malformed = NormcheckError(
        f"{name}: the address is not like postgresql://user@host:5432/database. "
        "Write @ / ? & % as %40 %2F %3F %26 %25, or give the password in PGPASSWORD."
    )
    if not re.fullmatch(r"([^@/?]*@)?[^@]*", address):
        raise malformed
    try:
        given = conninfo_to_dict(f"postgresql://{address}")
    except (Error, UnicodeError):
        raise malformed from None
    return {"connect_timeout": CONNECT_SECONDS, **_KEEPALIVE, **given, "client_encoding": "utf8"}


def _frames(cursor: Any, name: str) -> Iterator[pl.DataFrame]:
    if not cursor.description:
        raise NormcheckError(f"{name}: --query must be a SELECT.")
    headers = [column[0] for column in cursor.description]
    twice = [header for header, count in Counter([*headers, LINE]).items() if count > 1]
    if twice:
        raise NormcheckError(f"{name}: two columns of --query are named '{twice[0]}'. Rename one with AS.")
    first = 1
    while (rows := cursor.fetchmany(ROWS_PER_CHUNK)) or first == 1:
        columns = zip(*rows, strict=True) if rows else [()] * len(headers)
        frame = pl.DataFrame({header: _series(cells) for header, cells in zip(headers, columns, strict=True)})
        yield frame.with_columns(pl.int_range(first, first + len(rows), dtype=pl.Int64).alias(LINE))
        first += ROWS_PER_CHUNK


def _series(cells: Sequence[Any]) -> pl.Series:
    """A column of one kind keeps its type. Any other becomes text, so that no cell is lost."""
    kinds = set(map(type, cells)) - {type(None)}
    if kinds == {bool}:
        return pl.Series(cells, dtype=pl.Boolean)
    if kinds == {int}:
        return pl.Series(cells, dtype=pl.Int64)
    if kinds and kinds <= {int, float}:
        return pl.Series(cells, dtype=pl.Float64, strict=False)
    return pl.Series(cells if kinds <= {str} else [_text(cell) for cell in cells], dtype=pl.String)


def _text(cell: object) -> str | None:
    if cell is None:
        return None
    text = f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
    # With three decimals, a number could be taken for thousands.
    return f"{text}0" if isinstance(cell, float | Decimal) and re.search(r"\.\d{3}$", text) else text
