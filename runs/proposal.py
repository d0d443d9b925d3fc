"""Which built-in rule set a user's files are meant for."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.joining.second_file import Joined
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.read import read
from normcheck.datasets.sheets import NoColumnError
from normcheck.datasets.sources import Source, find_sources, kept_open
from normcheck.engine.account import Account
from normcheck.engine.audit.judge import Judge
from normcheck.engine.language.catalogue import built_in_names
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import RuleSet

_SOURCES_TRIED = 6
_ROWS_TRIED = 200
_DECIDED = ("pass", "fail", "inconclusive")


class NoProposalError(NormcheckError):
    """No rule set fits, or several do."""


@dataclass
class _Trial:
    """What one rule set makes of the first rows."""

    name: str
    headers: set[str] = field(default_factory=set)
    """Those that it reads, apart from labels such as the id."""
    figures: set[str] = field(default_factory=set)
    """Those of them that hold usable numbers."""
    unread: set[str] = field(default_factory=set)
    decides: bool = False
    error: str = ""
    headers_seen: str = ""
    """Those of a table in which it reads nothing."""
    is_of_readings: bool = False

    @property
    def is_plausible(self) -> bool:
        return len(self.headers) > 1 or len(self.headers) >= max(len(self.unread), 1)


def propose_rules(items: Sequence[object], options: ReadOptions) -> str:
    """The name of the one built-in rule set that fits the headers and the first rows."""
    if any(_is_pipe(item) for item in items):
        raise NormcheckError(f"A pipe can be read only once, so name its rule set. {_choice(built_in_names())}")
    sources = find_sources(items, options)
    if not sources:
        raise NormcheckError("There are no files to check.")
    trials = _trials(sources[:: -(-len(sources) // _SOURCES_TRIED)], options)
    names = _fitting(trials)
    if len(names) == 1:
        return names[0]
    place = sources[0].name if len(sources) == 1 else "these files"
    if names:
        raise NoProposalError(f"More than one rule set fits {place}. {_choice(names)}")
    errors = {trial.error for trial in trials}
    if len(errors) == 1 and trials[0].error:
        raise NormcheckError(trials[0].error)
    causes = "".join(f"\n  As {trial.name}: {trial.error}" for trial in trials if trial.error)
    seen = next((f"The headers are {trial.headers_seen}. " for trial in trials if trial.headers_seen), "")
    raise NoProposalError(
        f"No built-in rule set fits {place}. {seen}No readings were found beside a requirement such as 20 ±0.1, "
        f"no thread and no list of parts. {_choice(built_in_names())}{causes}"
    )


def _fitting(trials: Sequence[_Trial]) -> list[str]:
    """The set that reads most, and any that would judge numbers which that one leaves unread."""
    candidates = [trial for trial in trials if trial.decides] or [trial for trial in trials if trial.is_plausible]
    if not candidates:
        return []
    if any(trial.decides and trial.is_of_readings and trial.figures for trial in candidates):
        # A torque record names its bolts, but is no list of parts.
        candidates = [trial for trial in candidates if trial.figures]
    best = max(candidates, key=lambda trial: (len(trial.figures), len(trial.headers)))
    return [trial.name for trial in candidates if _rivals(trial, best)]


def _rivals(trial: _Trial, best: _Trial) -> bool:
    reads_as_much = len(trial.figures) == len(best.figures) and len(trial.headers) == len(best.headers)
    return reads_as_much or (trial.decides and not trial.figures <= best.headers)


def _trials(sources: Sequence[Source], options: ReadOptions) -> list[_Trial]:
    """Tries every built-in rule set on the same grids."""
    with ExitStack() as stack:
        open_sources = [stack.enter_context(kept_open(source, options)) for source in sources]
        second_file = None
        if options.with_file:
            # The options that speak of a format describe only the main files.
            second_file = Source(options.with_file, Path(options.with_file))
            second_file = stack.enter_context(kept_open(second_file, ReadOptions()))
        return [_try(name, open_sources, second_file, options) for name in built_in_names()]


def _try(name: str, sources: Sequence[Source], second_file: Source | None, options: ReadOptions) -> _Trial:
    trial = _Trial(name)
    rule_set = load_rules(name)
    trial.is_of_readings = rule_set.vocabulary.roles.reading in rule_set.inputs
    try:
        joined = Joined.read(second_file.name, rule_set, options, second_file) if second_file else None
    except NormcheckError as error:
        return _Trial(name, error=str(error))
    for source in sources:
        try:
            for account, rows in _first_rows(source, rule_set, options, joined):
                _note_columns(trial, account, rows, rule_set)
                if joined:
                    _note_columns(trial, joined.account, rows, rule_set)
                trial.decides = trial.decides or _decides(rule_set, rows, account)
        except NoColumnError as error:
            trial.headers_seen = trial.headers_seen or error.headers
        except NormcheckError as error:
            trial.error = trial.error or str(error)
    return trial


def _first_rows(
    source: Source, rule_set: RuleSet, options: ReadOptions, joined: Joined | None
) -> Iterator[tuple[Account, pl.DataFrame]]:
    for table in read(source, rule_set, options, joined):
        rows = pl.DataFrame()
        # Damage among the rows is for the audit to report: the headers still tell the rule set.
        with suppress(NormcheckError):
            rows = next(table.batches, rows)
        yield table.account, rows.head(_ROWS_TRIED)


def _note_columns(trial: _Trial, account: Account, rows: pl.DataFrame, rule_set: RuleSet) -> None:
    trial.unread.update(account.unused)
    for name, header in account.columns.items():
        if account.layout and name not in rule_set.inputs:  # The columns of a layout's readings count as one.
            continue
        header = name if account.layout and name in rule_set.vocabulary.piece_readings else header or name
        if name not in rule_set.labels:
            trial.headers.add(header)
        if name not in rule_set.inputs or (name in rows and rows[name].dtype.is_numeric() and rows[name].count()):
            trial.figures.add(header)


def _decides(rule_set: RuleSet, rows: pl.DataFrame, account: Account) -> bool:
    if rows.is_empty():
        return False
    judged, _ = Judge(rule_set).count(rows, account)
    return any(judged.totals.verdicts[rule.id, verdict] for rule in rule_set.rules for verdict in _DECIDED)


def _is_pipe(item: object) -> bool:
    if not isinstance(item, str | os.PathLike):
        return False
    with suppress(OSError):
        return item == "-" or Path(item).is_fifo()
    return False


def _choice(names: Sequence[str]) -> str:
    return f"Choose with --rules: {', '.join(names)}."
