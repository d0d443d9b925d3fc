import os
import sqlite3
import sys
import traceback
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from normcheck._errors import NormcheckError
from normcheck.datasets.formats import database
from normcheck.engine.account import Account
from normcheck.engine.batch import LINE


def read(url, query):
    return list(database.chunks(str(url), query, Account("", "")))


def rows(url, query):
    return [row for chunk in read(url, query) for row in chunk.rows()]


@pytest.fixture
def sqlite(tmp_path):
    path = tmp_path / "měření #1 100%.db"
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("CREATE TABLE readings (id TEXT, measured)")
        cells = [("007", 20), ("008", 20.5), ("009", 7.125), ("010", "n/a"), ("011", None)]
        connection.executemany("INSERT INTO readings VALUES (?, ?)", cells)
    return path


@pytest.fixture
def postgres():
    url = os.environ.get("NORMCHECK_TEST_POSTGRES")
    if not url:
        pytest.skip("no PostgreSQL server: run `.ci/postgres make test`, or set NORMCHECK_TEST_POSTGRES")
    return url


def test_files_are_known_by_their_content(sqlite, tmp_path):
    (tmp_path / "text.db").write_text("id,measured")
    items = [sqlite, "sqlite:///a.db", "postgresql://localhost/a", tmp_path / "text.db", tmp_path, "C://a.csv"]
    assert [database.is_database(str(item)) for item in items] == [True] * 3 + [False] * 3


def test_sqlite_is_streamed_and_keeps_mixed_types(sqlite, monkeypatch):
    monkeypatch.setattr(database, "ROWS_PER_CHUNK", 2)
    assert [chunk.rows() for chunk in read(f"sqlite:///{sqlite}", "SELECT * FROM readings;")] == [
        [("007", 20.0, 1), ("008", 20.5, 2)],
        [("009", "7.1250", 3), ("010", "n/a", 4)],
        [("011", None, 5)],
    ]


def test_an_empty_result_keeps_its_columns(sqlite):
    [chunk] = read(sqlite, "SELECT id AS Díl FROM readings WHERE 0")
    assert (chunk.columns, chunk.height) == (["Díl", LINE], 0)


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM readings RETURNING id",
        "SELECT 1; DROP TABLE readings",
        "ATTACH '{folder}/new.db' AS new",
        "VACUUM INTO '{folder}/new.db'",
    ],
)
def test_sqlite_is_never_written(sqlite, query):
    before = sqlite.read_bytes()
    with pytest.raises(NormcheckError, match="SELECT"):
        read(sqlite, query.format(folder=sqlite.parent))
    assert (list(sqlite.parent.iterdir()), sqlite.read_bytes()) == ([sqlite], before)


@pytest.mark.parametrize(
    ("query", "cause"),
    [(None, "--query"), ("SELECT * FROM lots", "no such table: lots"), ("SELECT id, id FROM readings", "with AS")],
)
def test_bad_queries(sqlite, query, cause):
    with pytest.raises(NormcheckError, match=cause):
        read(sqlite, query)


def test_a_missing_file_is_not_created(tmp_path):
    with pytest.raises(NormcheckError, match="there is no file"):
        read(f"sqlite:///{tmp_path}/new.db", "SELECT 1")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("postgresql://qa:secret@db:5432/lab", "postgresql://qa@db:5432/lab"),
        ("postgresql://qa@db:5432/lab?sslmode=require&password=secret", "postgresql://qa@db:5432/lab"),
        ("postgresql+psycopg://qa:se@cr/e:t@db/lab", "postgresql+psycopg://qa@db/lab"),
        ("postgres://qa:se?cret@db/lab", "postgres://qa"),
        ("postgresql://db/lab?password=se@cret", "postgresql://db/lab"),
        ("sqlserver://db;user=qa;password=secret", "sqlserver://db;user=qa;password=***"),
        ("sqlite:///C:/a@b.db", "sqlite:///C:/a@b.db"),
    ],
)
def test_names_hold_no_password(url, shown):
    assert database.display_name(url) == shown


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://qa:tajne@tajne@127.0.0.1/lab",
        "postgresql://qa:tajne/tajne@127.0.0.1/lab",
        "postgresql://qa:tajne%zz@127.0.0.1/lab",
        "postgresql://qa@127.0.0.1/lab?password=a&tajne",
        "mysql://qa:tajne@127.0.0.1/lab",
    ],
)
def test_a_bad_address_is_refused_before_connecting_and_without_its_password(url, monkeypatch):
    monkeypatch.setattr("psycopg.connect", lambda **_: pytest.fail("connected"))
    with pytest.raises(NormcheckError, match="address") as error:
        read(url, "SELECT 1")
    assert "tajne" not in "".join(traceback.format_exception(error.value))


def test_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(NormcheckError, match=r"\[postgres\]"):
        read("postgresql://127.0.0.1/lab", "SELECT 1")


def test_postgres_keeps_each_type_as_it_is_shown(postgres):
    query = "SELECT '007 ř 5%' a, 25.3::real b, 7.125 c, 12345678901234567890123 d, true e, DATE '2024-01-31' f;"
    assert rows(postgres, query) == [("007 ř 5%", 25.3, "7.1250", "12345678901234567890123", True, "2024-01-31", 1)]


def test_postgres_times_that_python_lacks_stay_text(postgres):
    query = "SELECT 'infinity'::timestamp a, '-infinity'::timestamptz b, DATE '10000-01-01' c, TIME '24:00' d"
    assert rows(postgres, query) == [("infinity", "-infinity", "10000-01-01", "24:00:00", 1)]


def test_a_database_that_stops_is_not_blamed_on_the_query(postgres):
    with pytest.raises(NormcheckError, match="the database stopped during the query: terminating") as error:
        read(postgres, "SELECT pg_terminate_backend(pg_backend_pid()), pg_sleep(5)")
    assert "Check" not in str(error.value)


def test_a_damaged_file_is_not_blamed_on_the_query(sqlite):
    sqlite.write_bytes(sqlite.read_bytes()[:4096] + b"\xff" * 4096)
    with pytest.raises(NormcheckError, match=r"malformed\. The file is damaged\.$"):
        read(sqlite, "SELECT * FROM readings")


def test_postgres_is_streamed(postgres, monkeypatch):
    monkeypatch.setattr(database, "ROWS_PER_CHUNK", 2)
    chunks = database.chunks(postgres, "SELECT 12 / (5 - n) FROM generate_series(1, 5) n", Account("", ""))
    assert [next(chunks).rows(), next(chunks).rows()] == [[(3, 1), (4, 2)], [(6, 3), (12, 4)]]
    with pytest.raises(NormcheckError, match="division by zero"):
        next(chunks)


@pytest.mark.parametrize("query", ["CREATE TABLE made (a int)", "SELECT 1; COMMIT; CREATE TABLE made (a int)"])
def test_postgres_is_never_written(postgres, query):
    with pytest.raises(NormcheckError, match="SELECT"):
        read(postgres, query)
    assert rows(postgres, "SELECT to_regclass('made'), current_setting('transaction_read_only')") == [(None, "on", 1)]


def test_a_wrong_password_is_not_repeated(postgres):
    url = urlsplit(postgres)
    with pytest.raises(NormcheckError, match="authentication failed") as error:
        read(url._replace(netloc=f"{url.username}:tajne@{url.hostname}:{url.port}").geturl(), "SELECT 1")
    assert "tajne" not in str(error.value)
