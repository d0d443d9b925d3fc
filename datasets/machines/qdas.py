"""The Q-DAS ASCII transfer format: `.dfq`, or a description `.dfd` with its readings in `.dfx`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.formats.encoding import detect_encoding
from normcheck.datasets.machines.qdas_description import NUMBERS, Characteristic, Description, descriptions
from normcheck.datasets.machines.qdas_entries import Entries, Entry
from normcheck.datasets.machines.qdas_lines import (
    ATTRIBUTE,
    BATCH,
    DEFECTS,
    SAMPLE,
    SERIAL,
    START,
    VALUE,
    LineError,
    QdasFile,
)
from normcheck.datasets.machines.rows import YES, Row, frames, number, plain, some_of, tally
from normcheck.engine.account import Account
from normcheck.engine.batch import FILE, LINE, ROW_FAULT

_NO_READING = (255, 256)
_ATTRIBUTES = {"129": "invalid", "290": "implausible"}


def recognises(path: Path, head: bytes) -> bool:
    """Whether a file with this name and these first bytes is Q-DAS."""
    named = path.suffix.lower() in (".dfq", ".dfd", ".dfx")
    return named or bool(re.match(r"\s*K0100 +\d+\s+K\d{4}[/ ]", plain(head)))


def companions(path: Path) -> list[Path]:
    """The file that holds the readings of a `.dfd`."""
    return _sibling(path, ".dfx") if path.suffix.lower() == ".dfd" else []


def chunks(path: Path, account: Account, encoding: str | None) -> Iterator[pl.DataFrame]:
    """The readings, a row to each. Notes and doubts go to `reading`."""
    files = [QdasFile(own_path, encoding or detect_encoding(own_path)) for own_path in _paths(path)]
    account.format, account.encoding = "Q-DAS", files[0].encoding
    account.columns = {"reading": VALUE, "id": SERIAL, "lot": BATCH, "part": "K1001", "unit": "K2142"}
    account.columns |= {"name": "K2001, K2002", **NUMBERS}
    return frames(_Rows(path, account).of(files))


def _sibling(path: Path, suffix: str) -> list[Path]:
    return [other for other in (path.with_suffix(suffix), path.with_suffix(suffix.upper())) if other.is_file()][:1]


def _paths(path: Path) -> list[Path]:
    if path.suffix.lower() != ".dfx":
        return [path, *companions(path)]
    description = _sibling(path, ".dfd")
    if not description:
        raise NormcheckError(f"{path}: the limits of these readings are in {path.stem}.dfd. Put that file beside it.")
    return [*description, path]


@contextmanager
def _placed(path: Path) -> Iterator[None]:
    try:
        yield
    except LineError as error:
        raise NormcheckError(f"{path}:{error}") from None


class _Rows:
    """Makes rows of a file's entries, and keeps account of what gives none."""

    def __init__(self, path: Path, account: Account) -> None:
        self.path, self.account = path, account
        self.skipped: Counter[str] = Counter()
        self.short_lines: list[int] = []
        self.unmeasured: dict[str, Characteristic] = {}
        self.measured: set[str] = set()
        self.pieces: Counter[str] = Counter()
        """How many pieces the earlier descriptions of a joined file have, by part and characteristic."""

    def of(self, files: list[QdasFile]) -> Iterator[Row]:
        with _placed(files[0].path):
            sections = descriptions(files)
        if not any(sections):
            raise NormcheckError(f"{self.path}: no characteristic is described (K2001), so this is not a Q-DAS file.")
        later_sections = iter(sections)
        entries, is_started = Entries(next(later_sections), self.skipped), False
        for file in files:
            with _placed(file.path):
                for line in file.reading_lines():
                    if line.key == START and is_started:
                        yield from self._last_rows(entries)
                        entries = Entries(next(later_sections), self.skipped)
                    is_started |= line.key == START
                    entries.add(file.path, line)
                    if entries.is_full():
                        yield from self._rows(entries.oldest(), entries.description)
        yield from self._last_rows(entries)
        self._account()

    def _last_rows(self, entries: Entries) -> Iterator[Row]:
        yield from self._rows(entries.rest(), entries.description)
        self.short_lines += entries.short_lines
        latest = {}
        for index, characteristic in entries.description.items():
            latest[characteristic.key] = entries.latest.get(index, 0)
            if characteristic.key not in self.measured:
                self.unmeasured[characteristic.key] = characteristic
        self.pieces.update(latest)

    def _rows(self, entries: Iterable[Entry], description: Description) -> Iterator[Row]:
        for entry in entries:
            attribute = entry.keys.get(ATTRIBUTE) or "0"
            if attribute != "0" and number(attribute) in _NO_READING:
                self.skipped["fields marked as empty (attribute 255 or 256)"] += 1
                continue
            characteristic = description.get(entry.index) or _undescribed(entry.index)
            self.measured.add(characteristic.key)
            fault = _fault(entry.keys, attribute, characteristic)
            if fault or VALUE in entry.keys:
                yield self._row(entry, characteristic, fault)
            else:
                self.skipped["counted samples that report no defects"] += 1

    def _row(self, entry: Entry, characteristic: Characteristic, fault: str) -> Row:
        row = characteristic.cells | {
            LINE: entry.line,
            "id": entry.keys.get(SERIAL),
            "lot": entry.keys.get(BATCH, "").removeprefix("#"),
            "reading": entry.keys.get(VALUE),
        }
        if not row["id"]:
            row["id"] = f"{characteristic.id_prefix}{self.pieces.get(characteristic.key, 0) + entry.piece}"
            row["id_is_counted"] = YES
        if fault:
            row[ROW_FAULT] = fault
        if entry.path is not self.path:
            row[FILE] = str(Path(self.account.file).with_name(entry.path.name))
        return row

    def _account(self) -> None:
        unmeasured = [characteristic for key, characteristic in self.unmeasured.items() if key not in self.measured]
        toleranced = [characteristic.name for characteristic in unmeasured if characteristic.is_toleranced]
        self.skipped["characteristics without readings"] += len(unmeasured) - len(toleranced)
        self.account.notes += tally(self.skipped)
        if self.short_lines:
            self.account.doubt("qdas_short_lines", lines=some_of(list(map(str, self.short_lines))))
        if toleranced:
            self.account.doubt("qdas_unmeasured", characteristics=some_of([repr(name) for name in toleranced]))


def _fault(keys: dict[str, str], attribute: str, characteristic: Characteristic) -> str:
    """Why an entry cannot be judged, if it cannot."""
    defects = keys.get(DEFECTS)
    if defects and number(defects) != 0:
        return f"the file counts defects here ({defects}{_sample(keys)}), and a count has no limits to judge"
    if attribute != "0" and number(attribute) != 0:
        meaning = _ATTRIBUTES.get(attribute, "not known to leave it good")
        value = f" {keys[VALUE]}" if VALUE in keys else ""
        return f"the file marks the reading{value} of {characteristic.name} with attribute {attribute} ({meaning})"
    if VALUE in keys and characteristic.type != "0":
        return f"{keys[VALUE]!r} is a class or a count (K2004 is {characteristic.type}), not a measurement"
    return ""


def _undescribed(index: int) -> Characteristic:
    return Characteristic({"name": str(index), ROW_FAULT: f"the file describes no characteristic {index}"})


def _sample(keys: dict[str, str]) -> str:
    size = number(keys.get(SAMPLE, ""))
    return f" in a sample of {float(size / 1000):g}" if size else ""
