"""Rows with a statistic's or a limit's name in place of a piece's."""

import re
from collections.abc import Iterable, Sequence

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.notation import as_text, bare, is_blank
from normcheck.datasets.cells.statistics import cells_of, weighed
from normcheck.datasets.maps.apply import ROW, data_rows
from normcheck.datasets.maps.block import Block, RowRole
from normcheck.datasets.propose.proposal import Proposal, other_rows
from normcheck.datasets.tables import Grid
from normcheck.datasets.words.headers import Headers, Standing
from normcheck.datasets.words.labels import STATISTICS, meanings
from normcheck.engine.language.roles import LIMIT_ROLES

_WITHOUT_DIGITS = re.compile(r"^[^\d\n]{2,}$", re.MULTILINE)
_AT_EITHER_END = 30


def words_among(cells: Iterable[str]) -> set[str]:
    """The cells without digits."""
    return set(_WITHOUT_DIGITS.findall("\n".join(cells)))


def is_loose(label: str, matcher: Headers) -> bool:
    """Whether a label, such as `Top` or `Low`, may as well name a piece as a limit."""
    claim = matcher.claim(label)
    return claim is not None and claim.standing >= Standing.LOOSE and not meanings(label) & {*LIMIT_ROLES, *STATISTICS}


def find_labelled_rows(proposal: Proposal, grid: Grid | None, readings: Sequence[int], matcher: Headers) -> None:
    """A row with a requirement of its own is a piece, whatever its label. The end of a long table is not yet seen."""
    inputs = matcher.positions(proposal.table.headers)
    position = _label_column(proposal.table.headers, readings, matcher)
    if position is None:
        return
    labels_seen = _has_labels(proposal.data().sample(position), matcher)
    if grid and len(grid.head) < size_limits.TITLE_ROWS and not labels_seen:
        return
    requirements = [inputs[name] for name in (*matcher.limits, matcher.roles.designation) if name in inputs]
    subjects = [subject for subject in [inputs.get(matcher.roles.name, position)] if subject != position]

    def step(block: Block, chunk: pl.DataFrame) -> Block:
        if not labels_seen and not _ends_with_labels(bare(chunk[str(position)]), matcher):
            return block
        rows = data_rows(block, chunk.with_row_index(ROW))
        kinds = _kinds(as_text(rows[str(position)]), matcher)
        is_bare = pl.all_horizontal(True, *(is_blank(rows[str(at)]) for at in requirements))
        subject = as_text(rows[str(subjects[0])]) if subjects else pl.lit(None, pl.String)
        rows = rows.with_columns(kind=pl.when(is_bare).then(kinds), subject=subject)
        rows = rows.filter(pl.col("kind").is_not_null(), ~pl.col(ROW).is_in(_disagreeing(rows, readings, matcher)))
        return block.with_rows(other_rows(rows, rows[str(position)], RowRole.STATISTIC_OR_LIMIT))

    proposal.add(step, [position, *readings, *requirements, *subjects], on_head=labels_seen)


def _label_column(headers: Sequence[str], readings: Sequence[int], matcher: Headers) -> int | None:
    """Labels stand where the pieces are named."""
    inputs, roles = matcher.positions(headers), matcher.roles
    if roles.id in inputs:
        return inputs[roles.id]
    # Where rows state their requirements, one without any may be a total.
    labelling = ["", roles.part, roles.lot, *([roles.name] if inputs.keys() & set(matcher.limits) else [])]
    return 0 if matcher.input_of(headers[0]) in labelling and 0 not in readings else None


def _has_labels(cells: Iterable[str], matcher: Headers) -> bool:
    """Whether a column that names pieces has a cell such as `Mean` or `USL`."""
    return any(meanings(word) & STATISTICS or _is_limit(word, matcher) for word in words_among(cells))


def _ends_with_labels(cells: pl.Series, matcher: Headers) -> bool:
    ends = [*cells.head(_AT_EITHER_END), *cells.tail(_AT_EITHER_END)] if cells.dtype == pl.String else []
    return _has_labels(filter(None, ends), matcher)


def _kinds(labels: pl.Series, matcher: Headers) -> pl.Series:
    """For each label the statistic that it names, or `limit`."""
    words = set(labels.filter(~labels.str.contains(r"\d")).unique())
    kinds = {
        word: matcher.statistic_of(word, words) or ("limit" if _is_limit(word, matcher) else None) for word in words
    }
    pieces = [word for word, kind in kinds.items() if not kind]
    if len(pieces) > 2 and all(word.isupper() and len(word) == len(pieces[0]) for word in pieces):
        # Among the pieces PA, PB and PC, PP is no index of performance.
        kinds = {word: kind for word, kind in kinds.items() if not (word.isupper() and len(word) == len(pieces[0]))}
    return labels.replace_strict(kinds, default=None, return_dtype=pl.String)


def _is_limit(cell: str, matcher: Headers) -> bool:
    if meanings(cell) & STATISTICS:
        return False
    return len(cell.strip()) > 2 and bool(matcher.limit_of(cell)) and not is_loose(cell, matcher)


def _disagreeing(rows: pl.DataFrame, readings: Sequence[int], matcher: Headers) -> list[int]:
    """The labelled rows that are no statistics of the others, by characteristic if they name one."""
    is_labelled = pl.col("kind").is_not_null()
    labelled = rows.filter(is_labelled)
    if labelled.is_empty():
        return []
    keys = ["position"] if labelled["subject"].has_nulls() else ["position", "subject"]
    cells = cells_of(rows, readings, ROW, "kind", "subject").with_columns(group=pl.concat_str(keys, separator=" "))
    stated = weighed(cells.filter(is_labelled), cells.filter(~is_labelled), matcher.vocabulary)
    return stated.filter(~pl.col("agrees"))[ROW].to_list()
