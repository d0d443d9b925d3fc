"""Which columns of a sheet with limits above are characteristics, and what each is called."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.cells.figures import is_number, requirement_form
from normcheck.datasets.cells.notation import as_text
from normcheck.datasets.cells.statistics import cells_of, weighed
from normcheck.datasets.propose.limits_above.rows import Labelled
from normcheck.datasets.tables import column_name
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import NO_VALUE, meanings, split_unit
from normcheck.datasets.words.verdicts import is_rejection, is_verdict, yes_or_no
from normcheck.engine.account import column_letter
from normcheck.engine.batch import LINE

_IN_BRACKETS = re.compile(r"[\[(]((?![\d\s/-]+[\])])[^\[\]()]+)[\])]")


class Characteristic(NamedTuple):
    position: int
    name: str
    unit: str
    requirement: str
    """What its header requires, if no row does."""


def find_characteristics(
    headers: Sequence[str], labels: int, facts: Sequence[Labelled], pieces: pl.DataFrame, matcher: Headers
) -> list[Characteristic]:
    """The columns with a requirement, and those after them that hold readings: their limits may be missing."""
    descriptions = next((row.cells for row in facts if row.input == matcher.roles.name), [""] * len(headers))
    limits = [row.cells for row in facts if row.input in matcher.limits]
    columns: dict[int, Characteristic] = {}
    for position in range(labels + 1, len(headers)):
        header = headers[position].strip()
        requirement = _requirement(header, [cells[position] for cells in limits], matcher)
        if matcher.is_ignored(header):
            continue
        if requirement is not None or (
            _is_free(header, matcher) and _holds_readings(pieces, position, list(columns), headers, matcher)
        ):
            name, unit = _name_and_unit(header, descriptions[position], matcher)
            columns[position] = Characteristic(position, name or column_name(position), unit, requirement or "")
    counts = Counter(column.name for column in columns.values())
    return [
        column._replace(name=f"{column.name} ({column_letter(position)})") if counts[column.name] > 1 else column
        for position, column in columns.items()
    ]


def _is_free(header: str, matcher: Headers) -> bool:
    is_unnamed = matcher.input_of(header) in ("", matcher.roles.reading, matcher.roles.name)
    return is_unnamed and not matcher.is_verdict_header(header)


def _requirement(header: str, limits: Sequence[str], matcher: Headers) -> str | None:
    """That in a header such as `Weight (max 120 g)`. It is empty if the rows or the plan have one, and else None."""
    is_specified = any(not re.fullmatch(NO_VALUE, cell, re.IGNORECASE) for cell in limits)
    if matcher.is_planned(header) or any(re.search(r"\d", cell) for cell in limits):
        return ""
    if not _is_free(header, matcher):
        return None
    in_brackets = (text for text in _IN_BRACKETS.findall(header) if requirement_form(text) in ("limits", "deviations"))
    return "" if is_specified else next(in_brackets, None)


def _holds_readings(
    pieces: pl.DataFrame, position: int, before: Sequence[int], headers: Sequence[str], matcher: Headers
) -> bool:
    """Of a column without limits. A NOK counts under any header, and `R` is a radius unless it is the range."""
    header, cells, vocabulary = headers[position], as_text(pieces[str(position)]), matcher.vocabulary
    words = cells.drop_nulls().unique().to_list()
    if any(is_rejection(text, vocabulary) for text in words) or _holds_attribute(header, words, matcher):
        return True
    kind = matcher.statistic_of(header, headers)
    if kind and before:
        rows = pieces.head(size_limits.SAMPLE_ROWS)
        stated, readings = (cells_of(rows, some, LINE).rename({LINE: "group"}) for some in ([position], before))
        return not weighed(stated.with_columns(kind=pl.lit(kind)), readings, vocabulary)["agrees"].all()
    if not kind and (matcher.is_context(header) or meanings(header)):
        return False
    texts = cells.head(size_limits.SAMPLE_ROWS).drop_nulls().to_list()
    # Whole numbers before the first characteristic count something.
    numbers = [text for text in texts if is_number(text) and (before or not text.isdigit())]
    return len(numbers) > len(texts) / 2 or any(is_verdict(text, vocabulary) for text in texts)


def _holds_attribute(header: str, words: Sequence[str], matcher: Headers) -> bool:
    """Whether OK stands among other words, or yes among no. `Gauge` is a circumstance, and `Thread gauge` is none."""
    if meanings(header) or all(
        hints.is_context or hints.is_label for hints in map(matcher.wording.hints, header.split())
    ):
        return False
    if any("no go" in meanings(word) for word in words):
        return True
    answers = {yes_or_no(word, matcher.vocabulary) for word in words} - {""}
    return len(answers) > 1 or (len(words) > 1 and any(is_verdict(word, matcher.vocabulary) for word in words))


def _name_and_unit(header: str, description: str, matcher: Headers) -> tuple[str, str]:
    claim = matcher.claim(header)
    if claim and matcher.is_planned(header):
        return claim.input.title, claim.unit
    name, unit = split_unit(header)
    return " ".join(f"{name} {description}".split()), unit
