"""The columns of one body of numbers: which are readings, which name or sum them up, and where their limits are."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from statistics import median

from normcheck.datasets.cells.figures import numbers_in
from normcheck.datasets.cells.samples import Sample
from normcheck.datasets.maps.block import StatisticColumn
from normcheck.datasets.propose.shapes.bodies import Body, is_figure
from normcheck.datasets.propose.shapes.requirements import Requirement, limit_in, split_requirement
from normcheck.datasets.propose.shapes.statistics import kinds_matching
from normcheck.datasets.tables import Row, cell_at
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import meanings, split_header
from normcheck.datasets.words.verdicts import is_verdict
from normcheck.engine.language.units import is_unit

_NEAR = 2
"""Readings lie within this factor of their requirement, for the most part."""
_NEAR_A_LONE_LIMIT = 50


class Columns:
    def __init__(self, rows: Sequence[Row], body: Body, matcher: Headers) -> None:
        self.headers, self.matcher = body.headers, matcher
        self.facts = [cells for _, cells in rows[body.header + 1 : body.start]]
        """The rows between the header and the numbers."""
        data = [cells for _, cells in rows[body.start : body.end]]
        width = max(len(cells) for cells in (self.headers, *data))
        self.headers = [*self.headers, *[""] * (width - len(self.headers))]
        self.samples = [Sample(cell_at(cells, position) for cells in data) for position in range(width)]
        self.numeric = [
            position
            for position, sample in enumerate(self.samples)
            if sample.mostly(is_figure) and not (self.headers[position] and matcher.is_ignored(self.headers[position]))
        ]

    def in_headers(self) -> dict[int, Requirement]:
        """The requirement of each column of numbers, in its header or in a row of requirements under it."""
        requirements = {}
        for position in self.numeric:
            under = (split_requirement(cell_at(cells, position)) for cells in self.facts)
            own = split_requirement(self.headers[position])
            below = next((one._replace(name=self.headers[position]) for one in under if one and not one.name), None)
            if (own or below) and not self.matcher.limit_of(self.headers[position]):
                requirements[position] = own or below
        return {position: one for position, one in requirements.items() if one}

    @cached_property
    def limits(self) -> dict[str, int]:
        """The columns that state each row's requirement: by their cells, or by a limit's word among others."""
        roles, named = self.matcher.roles, self.matcher.positions(self.headers)
        by_words = {limit_in(self.headers[position], self.matcher): position for position in reversed(self.numeric)}
        limits = {name: by_words[name] for name in (roles.lower_limit, roles.upper_limit) if name in by_words}
        limits = {name: at for name, at in limits.items() if self._is_a_limit(at)}
        for position, sample in enumerate(self.samples):
            is_labelled = bool(limit_in(self.headers[position], self.matcher))
            requirements = [split_requirement(text, is_labelled=is_labelled) for text in sample.texts]
            if (
                2 * sum(bool(one and not one.name) for one in requirements) > len(requirements)
                and position not in self.numeric
            ):
                limits.setdefault(roles.tolerance, position)
        taken = set(limits.values())
        return limits | {
            name: at
            for name, at in named.items()
            if name in self.matcher.limits
            and name not in limits
            and at not in taken
            and at in self.numeric
            and self._is_a_limit(at)
        }

    def are_under_its_limits(self, readings: Sequence[int]) -> bool:
        """A lone `Max voltage` says nothing of a price: its readings name its subject, or say what they are."""
        (name, position), *others = self.limits.items()
        label = self.headers[position]
        if others or name == self.matcher.roles.tolerance or self.matcher.limit_of(label):
            return True
        subject = set(re.findall(r"[^\W\d]{2,}", label.casefold()))
        return all(
            self.matcher.input_of(header) == self.matcher.roles.reading
            or split_header(header)[1]
            or subject & set(re.findall(r"[^\W\d]{2,}", header.casefold()))
            for header in (self.headers[at] for at in readings)
        )

    def _is_a_limit(self, position: int) -> bool:
        return not self._sums_up(position, [at for at in self.numeric if at < position and not self._names_pieces(at)])

    def figures_of_rows(self) -> list[list[float]]:
        """For each row, the sizes and limits that it states."""
        roles = self.matcher.roles
        columns = [
            self.samples[at].cells
            for name, at in self.limits.items()
            if name not in (roles.lower_deviation, roles.upper_deviation)
        ]
        return [[figure for cell in cells for figure in _figures_in(cell)] for cells in zip(*columns, strict=True)]

    def readings(
        self, figures: Sequence[Sequence[float]], labels: Iterable[str], beside: Sequence[int] = ()
    ) -> tuple[list[int], list[StatisticColumn]]:
        """Given each row's requirement, and what the limits are labelled with.

        A column is a reading by its header, by its fit, or by its place among others.
        """
        free, fitting = self._candidates(figures, labels, beside)
        stems = {self._stem(position) for position in fitting if split_header(self.headers[position])[1]}
        readings: list[int] = []
        statistics = []
        for position in free:
            is_sibling = self._stem(position) in stems and bool(split_header(self.headers[position])[1])
            kind = "" if is_sibling else self._statistic(position, readings, fits=position in fitting)
            if kind:
                statistics.append(StatisticColumn(position, self.headers[position], kind, self.matcher.roles.reading))
            elif is_sibling or position in fitting:
                readings.append(position)
        return readings, statistics

    def label(self, before: int) -> int | None:
        """The column that names the rows: that which says so, or else the first."""
        named = self.matcher.positions(self.headers).get(self.matcher.roles.id)
        distinct = (at for at in range(before) if 2 * len(self.samples[at].texts) > len(self.samples[at].cells))
        says_so = (at for at in range(before) if meanings(self.headers[at]) & {"id", "piece"})
        return named if named is not None and named < before else next(says_so, next(distinct, None))

    def name(self, before: int) -> int | None:
        """The text nearest before a column, which says what its row measures."""
        for position in reversed(range(before)):
            is_text = self.samples[position].mostly(self._may_be_a_name)
            is_other = self.matcher.is_context(self.headers[position]) or self.matcher.is_exact(self.headers[position])
            if is_text and not is_other:
                return position
        return None

    def units(self, after: int) -> int | None:
        def is_of_units(sample: Sample) -> bool:
            return bool(sample.texts) and all(
                len(text) > 1 and text[0].isalpha() and is_unit(text) for text in sample.texts
            )

        return next((at for at in range(after, len(self.samples)) if is_of_units(self.samples[at])), None)

    def is_of_words(self, position: int) -> bool:
        """Whether a column that is not numbered like a piece holds only names, as of gauges."""
        if position >= len(self.samples) or re.search(r"\d", self.headers[position]):
            return False
        texts, vocabulary = self.samples[position].texts, self.matcher.vocabulary
        words = [text for text in texts if not is_figure(text) and not is_verdict(text, vocabulary)]
        return len(set(words)) > 1 and 2 * len(words) > len(texts)

    def _may_be_a_name(self, text: str) -> bool:
        is_word = len(text.split()) == 1 and (is_unit(text) or is_verdict(text, self.matcher.vocabulary))
        return bool(re.search(r"[^\W\d]{3}", text)) and not is_word

    def _stem(self, position: int) -> str:
        return split_header(self.headers[position])[0].casefold()

    def _is_named_a_reading(self, position: int) -> bool:
        return (
            self.matcher.input_of(self.headers[position]) == self.matcher.roles.reading
            and self.samples[position].has_decimals
        )

    def _candidates(
        self, figures: Sequence[Sequence[float]], labels: Iterable[str], beside: Sequence[int]
    ) -> tuple[list[int], list[int]]:
        """The columns that may be readings or statistics, and those of them that fit or stand between two that do."""
        words = self.matcher.wording.words
        subject = frozenset().union(*map(words, labels))
        free = [position for position in self.numeric if position not in beside]
        likely = [
            at for at in free if not self._names_pieces(at, is_of_subject=bool(words(self.headers[at]) & subject))
        ]
        fitting = [at for at in likely if self._is_named_a_reading(at) or self._fits(at, figures)]
        between = [at for at in free if fitting and fitting[0] < at < fitting[-1]]
        fitting += [at for at in between if self._fits(at, figures) or (self.samples[at].has_decimals and at in likely)]
        return sorted({*likely, *fitting}) if fitting else [], fitting

    def _names_pieces(self, position: int, *, is_of_subject: bool = False) -> bool:
        """Whole numbers that run, or stand under a label, are names. Decimals never are."""
        header, sample, roles = self.headers[position], self.samples[position], self.matcher.roles
        if self.matcher.is_exact(header) and self.matcher.input_of(header) not in (roles.reading, *self.matcher.limits):
            return True
        if split_header(header)[1] and not sample.is_index:
            return False
        if (
            not is_of_subject
            and self.matcher.is_context(header)
            and (self.matcher.wording.hints(header).is_unrelated or not sample.has_decimals)
        ):
            return not self.matcher.statistic_of(header, self.headers) and not (
                position > 0 and self.numeric == [position]
            )
        is_label = self.matcher.input_of(header) not in ("", roles.reading, *self.matcher.limits)
        return not sample.has_decimals and (is_label or (sample.is_index and position <= self.numeric[0]))

    def _fits(self, position: int, figures: Sequence[Sequence[float]]) -> bool:
        nearness = []
        for number, own in zip(self.samples[position].numbers, figures, strict=False):
            if number is not None and own:
                factor = _NEAR if len(own) > 1 and min(own) > 0 else _NEAR_A_LONE_LIMIT
                nearness.append(
                    min(own) - abs(min(own)) * (1 - 1 / factor) <= number <= max(own) + abs(max(own)) * (_NEAR - 1)
                )
        return bool(nearness) and median(nearness) > 0

    def _statistic(self, position: int, readings: Sequence[int], *, fits: bool) -> str:
        """Numbers that fit the requirement must bear out their label: `Centre` may be a mean, or a place."""
        if len(readings) < 2:
            return ""
        matches = self._matches(position, readings)
        by_label = self.matcher.statistic_of(self.headers[position], self.headers)
        if by_label and (not fits or 2 * sum(by_label in kinds for kinds in matches) > len(matches)):
            return by_label
        return self._sums_up(position, readings) if not fits or all(matches) else ""

    def _matches(self, position: int, others: Sequence[int]) -> list[set[str]]:
        """For each number of a column, the statistics of its row that it equals."""
        rows = zip(self.samples[position].cells, *(self.samples[other].cells for other in others), strict=True)
        return [kinds_matching(cell, numbers_in(cells)) for cell, *cells in rows if numbers_in([cell])]

    def _sums_up(self, position: int, others: Sequence[int]) -> str:
        """The statistic that most of a column's numbers are. One chance match proves nothing."""
        matches = self._matches(position, others)
        counts = {kind: sum(kind in kinds for kinds in matches) for kind in sorted(set().union(*matches))}
        best = max(counts, key=counts.__getitem__, default="")
        is_proved = best and counts[best] > 1 and 4 * counts[best] >= 3 * len(matches)
        return best if is_proved and len(self.samples[position].texts) > (best != "count") else ""


def _figures_in(cell: str) -> Sequence[float]:
    requirement = split_requirement(cell, is_labelled=True)
    return requirement.figures if requirement else numbers_in([cell])
