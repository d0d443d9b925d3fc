"""What there is to read: files, folders, globs, standard input, queries and frames."""

import atexit
import hashlib
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck._files import earlier_outputs, writing_temporary
from normcheck.datasets.folders import files_in, is_folder, matches, may_hide_tables, obstacle, real_path
from normcheck.datasets.formats import frames
from normcheck.datasets.formats.files import File, loaded, suffix_of, unreadable
from normcheck.datasets.formats.partitions import Partition, is_partition, partitions_of, with_partitions
from normcheck.datasets.formats.registry import SUFFIXES, format_of
from normcheck.datasets.machines.qdas import companions
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import Grid, Grids, Table
from normcheck.engine.account import Account


@dataclass(frozen=True)
class Source:
    """One file, query or frame."""

    name: str
    path: Path | None = None
    url: str = field(default="", repr=False)
    frame: pl.DataFrame | pl.LazyFrame | None = field(default=None, repr=False, compare=False)
    rows: tuple[int, int] | None = None
    """The offset and length of a slice."""
    piped: bool = False
    """Whether `path` is a copy of what came through a pipe."""
    error: str = ""
    """Why there is nothing to read under this name, as for a dead link."""
    grids: Grids | None = field(default=None, repr=False, compare=False)
    """Set by `kept_open`."""

    @property
    def partitions(self) -> list[Partition]:
        """The columns that the names of its folders give."""
        return partitions_of(self.name, self.path) if self.path and not self.piped else []

    def loaded(self) -> "Source":
        """The same source with a small file's bytes in memory, so that those which are hashed are those judged."""
        with unreadable(self.name):
            return replace(self, path=loaded(self.path)) if self.path else self

    def sha256(self) -> str:
        """Of the content. Empty where that is not cheap to have, as for a query."""
        digest = hashlib.sha256()
        if self.path:
            with unreadable(self.name):
                for path in (self.path, *companions(self.path)):
                    with path.open("rb", buffering=0) as file:
                        while block := file.read(_BLOCK_BYTES):
                            digest.update(block)
        elif isinstance(self.frame, pl.DataFrame) and self.frame.estimated_size() < _CHEAP_BYTES:
            try:
                digest.update(self.frame.write_csv().encode())
            except pl.exceptions.PolarsError:
                return ""
        else:
            return ""
        return digest.hexdigest()

    def split(self, rows: int) -> list["Source"]:
        """A Parquet file in slices of so many rows, and any other source whole."""
        if not self.path or self.rows or suffix_of(self.path) not in (".parquet", ".pq"):
            return [self]
        with unreadable(self.name):
            if format_of(self.path).name != "Parquet":
                return [self]
            total = pl.scan_parquet(self.path, glob=False).select(pl.len()).collect().item()
        slices = [replace(self, rows=(start, min(rows, total - start))) for start in range(0, total, rows)]
        return slices if len(slices) > 1 else [self]


_CHEAP_BYTES = 20_000_000
_BLOCK_BYTES = 262_144
_HIVE_FILE = re.compile(r"\d{6}_\d+(_copy_\d+)?")


@contextmanager
def open_source(source: Source, options: ReadOptions) -> Iterator[Sequence[Grid | Table]]:
    """At least one grid, or a table where the format itself names the columns. Rows can be taken until the exit."""
    with unreadable(source.name), ExitStack() as stack:
        grids = source.grids or _open(source, options, stack)
        yield grids()


@contextmanager
def kept_open(source: Source, options: ReadOptions) -> Iterator[Source]:
    """The same source, to be read under several rule sets. It is opened at its first use, with these options."""
    with ExitStack() as stack:
        open_once = cache(lambda: _open(source, options, stack))
        yield replace(source, grids=lambda: open_once()())


def _open(source: Source, options: ReadOptions, stack: ExitStack) -> Grids:
    if source.error:
        raise NormcheckError(source.error)
    if source.frame is not None:
        frame, sliced = source.frame.lazy(), isinstance(source.frame, pl.DataFrame)
        return lambda: [frames.frame_table(frame, Account(source.name, "frame"), sliced=sliced)]
    if not source.path:
        return lambda: [_queried(source, options)]
    path, partitions = loaded(source.path), source.partitions
    format = format_of(path)
    grids = format.read(File(path, Account(source.name, format.name), options, source.rows, stack))
    return lambda: [with_partitions(grid, partitions) for grid in grids()]


def _queried(source: Source, options: ReadOptions) -> Table:
    from normcheck.datasets.formats import database

    account = Account(source.name, "database")
    return frames.streamed_table(database.chunks(source.url, options.query, account), account)


def find_sources(items: Sequence[object], options: ReadOptions) -> list[Source]:
    """Each source once, in the order given."""
    items = [item for item in items if not _is_stray(item, options)] or items
    sources: dict[object, Source] = {}
    for count, item in enumerate(items, 1):
        for source in _sources(item, options, "frame" if len(items) == 1 else f"frame {count}"):
            sources.setdefault(real_path(source.path) if source.path else source.url or source.error or count, source)
    for path in [real_path(path) for source in sources.values() if source.path for path in companions(source.path)]:
        sources.pop(path, None)
    if options.query and not any(source.url for source in sources.values()):
        raise NormcheckError("--query needs a database: an SQLite file, or a URL such as postgresql://host/name.")
    return list(sources.values())


def _is_stray(item: object, options: ReadOptions) -> bool:
    """A shell expands `*.xlsx` before we see it, and brings in files that a folder or a pattern would pass over."""
    return isinstance(item, str | os.PathLike) and os.path.isfile(item) and _is_no_data(Path(item), options)  # noqa: PTH113


def name_of(item: object) -> str:
    """What may be stored of a named source: never a password. A frame has no name."""
    if not isinstance(item, str | os.PathLike):
        return ""
    if "://" not in str(item):
        return _printable(Path(item))
    from normcheck.datasets.formats import database

    return database.display_name(str(item))


def skipped_files(items: Sequence[object], options: ReadOptions) -> list[Path]:
    """The files in the given folders that are not read, because their type is unknown."""
    names = [str(item) for item in items if isinstance(item, str | Path) and "://" not in str(item)]
    folders = [path for name in names for path in matches(name) if is_folder(path)]
    files = [file for folder in folders for file in files_in(folder, partial(_belongs, options=options))]
    return [file for file in files if not _is_taken(file)]


def _sources(item: object, options: ReadOptions, frame_name: str) -> list[Source]:
    if not isinstance(item, str | os.PathLike):
        return [Source(frame_name, frame=_frame(item))]
    text = os.fspath(item)
    if text == "-":
        return [Source("stdin", _spooled(None), piped=True)]
    if "://" in text or Path(text).suffix.lower() in (".db", ".sqlite", ".sqlite3"):
        from normcheck.datasets.formats import database

        if database.is_database(text):
            return [Source(database.display_name(text), url=text)]
        if "://" in text:
            raise NormcheckError(f"{text.partition(':')[0]}://…: only files, sqlite:// and postgresql:// can be read.")
    return [_file_source(file) for file in _files(text, options)]


def _files(text: str, options: ReadOptions) -> list[Path]:
    named = matches(text)
    if not named:
        raise NormcheckError(f"{text}: no such file.")
    if named != [Path(text)]:
        outputs = {folder: earlier_outputs(folder) for folder in {path.parent for path in named}}
        named = [path for path in named if _belongs(path, options) and path.name not in outputs[path.parent]]
    files = [file for path in named for file in (_readable_files(path, options) if is_folder(path) else [path])]
    if not files:
        raise NormcheckError(f"{text}: there is no file to check here. Known types: {' '.join(sorted(SUFFIXES))}.")
    return files


def _file_source(file: Path) -> Source:
    name, cause = _printable(file), obstacle(file)
    if cause:
        return Source(name, error=f"{name}: {cause}.")
    return Source(name, _spooled(file), piped=True) if file.is_fifo() else Source(name, file)


def _printable(path: Path) -> str:
    return os.fsencode(path).decode(errors="replace")


def _readable_files(folder: Path, options: ReadOptions) -> list[Path]:
    return [file for file in files_in(folder, partial(_belongs, options=options)) if _is_taken(file)]


def _is_taken(file: Path) -> bool:
    """Whether a file in a folder is, or may hide, a table. Hive names its files like `000000_0`."""
    is_of_hive = is_partition(file.parent.name) and _HIVE_FILE.fullmatch(file.name) is not None
    return suffix_of(file) in SUFFIXES or is_of_hive or may_hide_tables(file)


def _belongs(path: Path, options: ReadOptions) -> bool:
    return not path.name.startswith(".") and not _is_no_data(path, options)


def _is_no_data(path: Path, options: ReadOptions) -> bool:
    """Excel's lock file, our own options, or the second file."""
    if path.name.startswith("~$") or path.name == "normcheck.toml":
        return True
    return options.with_file is not None and real_path(path) == real_path(Path(options.with_file))


def _spooled(pipe: Path | None) -> Path:
    """A copy of a pipe or of standard input, since a source is read more than once: to hash, detect and judge."""
    if not pipe and sys.stdin.isatty():
        raise NormcheckError("'-' stands for standard input, but nothing is piped in.")
    with (
        unreadable(str(pipe or "stdin")),
        pipe.open("rb") if pipe else nullcontext(sys.stdin.buffer) as stream,
        writing_temporary("what was piped in"),
        tempfile.NamedTemporaryFile(prefix="normcheck-", delete=False) as copy,
    ):
        atexit.register(Path(copy.name).unlink, missing_ok=True)
        shutil.copyfileobj(stream, copy)
    return Path(copy.name)


def _frame(item: object) -> pl.DataFrame | pl.LazyFrame:
    if isinstance(item, pl.DataFrame | pl.LazyFrame):
        return item
    if "pandas" in sys.modules and isinstance(item, sys.modules["pandas"].DataFrame):
        return frames.from_pandas(item)
    raise NormcheckError(f"Cannot check a {type(item).__name__}. Give a path, or a polars or pandas frame.")
