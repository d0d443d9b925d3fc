"""A digest is that of the bytes that were used, even if the file is saved again meanwhile."""

import hashlib
import io
from pathlib import Path

import pytest

from normcheck.engine.language.compiler.compile import compile_file
from normcheck.engine.lots.tables import load_table


@pytest.fixture
def write_changing(write, monkeypatch):
    """Writes a file that gains a line after each read, and gives the SHA-256 of its first content."""
    changing, open_path = set(), Path.open

    def open_and_change(path, *args, **options):
        if path not in changing:
            return open_path(path, *args, **options)
        with open_path(path, "r+b") as file:
            content = file.read()
            file.write(b"\n")
        return io.BytesIO(content)

    def write_changing(name, text):
        changing.add(write(name, text))
        return hashlib.sha256(text.encode()).hexdigest()

    monkeypatch.setattr(Path, "open", open_and_change)
    return write_changing


def test_a_rule_file_and_its_table(write_changing):
    lookups = "lookups: {any: {table: sizes.csv}, one: {table: sizes.csv, match: {size: 1}}}\n"
    texts = {"acme.yaml": lookups, "sizes.csv": "size\n1\n"}
    digests = {name: write_changing(name, text) for name, text in texts.items()}
    assert digests.items() <= compile_file(Path("acme.yaml")).files.items()


def test_a_plan_table(write_changing):
    digest = write_changing("plan.csv", "lot_min,lot_max,sample_size,accept\n1,100,5,0\n")
    assert load_table("plan.csv").files == {"plan.csv": digest}
