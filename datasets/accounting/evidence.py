"""The evidence that a column which was not read bears on a verdict."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import repeat
from typing import NamedTuple

from normcheck._text import folded
from normcheck.datasets.accounting.rejections import counts_pieces
from normcheck.datasets.accounting.stray_figures import is_measured_looking, requirement_in
from normcheck.datasets.accounting.verdict_evidence import VerdictEvidence, asks_for_verdict
from normcheck.datasets.cells.quantities import conversion, is_numeric, suits
from normcheck.datasets.cells.samples import Sample, Samples, is_choice, is_fit, number_in, rows_of
from normcheck.datasets.maps.block import Block
from normcheck.datasets.maps.roles import Role
from normcheck.datasets.tables import column_name
from normcheck.datasets.words.header_words import DEVIATION_WORD, LONGEST_HEADER, Hints, unit_of
from normcheck.datasets.words.headers import Headers, near_misses
from normcheck.engine.language.model import Input
from normcheck.engine.language.units import is_unit
from normcheck.engine.language.vocabulary_words import UNLISTED

_NEAR = 0.25
"""How far a number may be from a reading or a limit, as a share of it, and still be near."""
_NEAR_FROM_ZERO = 5
"""How many times greater it may be, where the zone starts at 0."""
_STEADY = 1.05
"""Numbers within this factor of each other are the same on every row, as the room's temperature is."""
_SCATTER = 1.5
_FEW_ROWS = 50
_UNITS_OF_THE_ROOM = ("degC", "s", "%")
_HEADER, _UNIT, _NEARNESS = "of its header", "of its unit", "its numbers lie near the limits"
_SHORTEST_CHOICE = 3
_COORDINATE = re.compile(r"[XYZxyz]\s*[\[(]")
_SIDES = {"lower": -1, "min": -1, "upper": 1, "max": 1}
_WITH_A_NUMBER = re.compile(r"(?:[^\W\d]+\.?\s+)?(?:\W|[Øø])*\d")
"""A number, perhaps after one word, as in `about 90 kN`."""
_NO_READING = re.compile(
    r"""(?<![\d.,])(?:
        \d{4}[-./]\d\d?[-./]\d\d? | \d\d?([-./])\ ?\d\d?\1\ ?\d{2,4} | \d\d?:\d\d
        | (?:\d\d?\.?\ \w{3,}|[^\W\d]{3,}\ \d\d?,)\ 20\d\d | \d\d?-[^\W\d]{3}-\d{2,4}
        | (?:0|\d+[05])\ ?[-–]\ ?\d+[05]
    )(?![.,]?\d)""",
    re.VERBOSE,
)
"""A date, a time, or the range of an instrument, such as `0-25`."""
_ONE_NUMBER = re.compile(r"[^\d±+-]*(\d+(?:[.,]\d+)?)\D*")


@dataclass(frozen=True)
class Guess:
    """An input that an unread column may feed, and why it is thought so."""

    column: Role
    reason: str
    is_strong: bool = False
    """If so, any change of a verdict counts. If not, only a new fail or a verdict where there was none."""
    lacking: tuple[str, ...] = ()
    """If any, the guess holds only for the rows that have none of these inputs."""
    is_deviation: bool = False
    """Whether its numbers are counted from the nominal."""
    side: int = 0
    """-1 or 1 if it may also be a lower or an upper limit of the input."""


class _Lead(NamedTuple):
    """The makings of a guess for each of some inputs."""

    inputs: Sequence[str]
    reason: str
    is_strong: bool = False
    lacking: tuple[str, ...] = ()


@dataclass(frozen=True)
class Suspect:
    position: int
    header: str
    texts: set[str]
    """Its distinct first cells."""
    guesses: tuple[Guess, ...] = ()
    holds_verdicts: bool = False
    question: str | None = None
    """The verdict that a mark in it gives."""
    is_certain: bool = False
    """Whether it is in doubt without a trial."""
    looks_measured: bool = False
    """Whether no row may pass without its numbers."""
    may_replace_assumption: bool = False


class Evidence:
    """Another file, or --set, gives the inputs in `elsewhere`."""

    def __init__(self, block: Block, matcher: Headers, samples: Samples, elsewhere: Collection[str]) -> None:
        self.is_wide = block.is_wide
        # The samples of a wide sheet are of its rows, in which no one cell is the reading.
        roles = block.assignment.columns.items()
        self.columns = {name: role for name, role in roles if not (self.is_wide and role.position >= block.width)}
        self.readings = [Role(one.position, one.label, matcher.inputs[one.input], one.unit) for one in block.readings]
        self.passed_over = block.assignment.passed_over
        self.sampling_numbers = block.assignment.sampling_numbers
        self.headers = {position: block.header(position) for position in block.fields}
        self.may_pass_unmeasured = bool(matcher.vocabulary.verdict or matcher.rule_set.groups)
        self.matcher = matcher
        self.samples = samples
        self.elsewhere = elsewhere
        self.inputs = matcher.inputs
        self.wording = matcher.wording
        self.vocabulary = matcher.vocabulary

    def misspelt(self, position: int, header: str) -> list[Guess]:
        """A slip away from an input that has no column is a doubt, even while the column is empty."""
        if len(header) > LONGEST_HEADER or folded(header) in self.matcher.fallbacks or self._is_known(header):
            return []
        names = [
            name for name in near_misses(header, self.matcher.rule_set) if name not in (*self.columns, *self.elsewhere)
        ]
        return [Guess(Role(position, header, self.inputs[name]), "") for name in names]

    def characteristic_in(self, position: int, header: str) -> str | None:
        """The characteristic of a wide sheet whose name stands over more numbers, as in `Bore 2`."""
        if not self.is_wide or not self.needs_cells(header) or not self.samples(position).is_numeric:
            return None
        words = self.wording.words
        return next((key for key in self.matcher.wide if words(key) and words(key) <= words(header)), None)

    def needs_cells(self, header: str) -> bool:
        """Whether a column is worth watching while it is empty."""
        hints = self.wording.hints(header)
        return (
            not self._is_context(header)
            or bool(self._despite_context(header))
            or asks_for_verdict(hints, self.vocabulary)
        )

    def unit_in(self, position: int, header: str) -> Role | None:
        """The column of bare numbers whose unit this one holds, as `Tol unit` does, or a nameless one beside it."""
        sample, words = self.samples(position), self.wording.words(header)
        is_nameless = header == column_name(position)
        if not is_nameless and "unit" not in words:
            return None
        for column in (*self.columns.values(), *self.readings):
            is_named = not self.wording.words(column.header).isdisjoint(words - {"unit"})
            if column.unit or not (is_named or (is_nameless and column.position == position - 1)):
                continue
            label = self.columns.get(column.input.unit_from or column.input.unit_by)
            units = sample.texts - (self.samples(label.position).texts if label else set())
            if unit_of(column.input) and any(
                conversion(unit, unit_of(column.input)) not in (None, 1) for unit in units
            ):
                return column
        return None

    def holds_another_unit(self, position: int, header: str, unread: Collection[str]) -> bool:
        """Whether a column such as `Spec unit` has a unit of length that the rows are not read in."""
        zone, words = self.vocabulary.zone, self.wording.words(header)
        subject = words - {"unit", DEVIATION_WORD}
        if not zone.reading or "unit" not in words or subject & self.vocabulary.context:
            return False
        if subject and any(self.wording.words(other) == subject for other in unread):
            return False
        if all(column.unit for column in (*self.columns.values(), *self.readings) if column.input.unit_from):
            return False
        label, usual = self.columns.get(self.inputs[zone.reading].unit_from), self.inputs[zone.reading].unit or "mm"
        rows = zip(
            self.samples(position).cells, self.samples(label.position).cells if label else repeat(""), strict=False
        )
        return any(unit and conversion(unit.strip(), own.strip() or usual) not in (None, 1) for unit, own in set(rows))

    def _is_context(self, header: str) -> bool:
        hints = self.wording.hints(header)
        return hints.is_context or (not hints.is_label and folded(header) in self.matcher.others)

    def _despite_context(self, header: str) -> list[str]:
        """The inputs that a header with a word of context still points at, by a telling word or by a load's unit."""
        hints = self.wording.hints(header)
        by_unit = self._with_unit(self.wording.unit(header)) if header.endswith(("]", ")")) else []
        loads = [declared.name for declared in by_unit if self._is_load(declared)]
        return [*(hints.telling if hints.is_context and not hints.is_unrelated else ()), *loads]

    def suspect(self, position: int, header: str) -> Suspect | None:
        """What a filled column may be, by its header and its first cells."""
        if position in self.sampling_numbers:
            return None
        sample, hints = self.samples(position), self.wording.hints(header)
        by_input: dict[tuple[str, tuple[str, ...]], Guess] = {}
        guess_at = self._context_guesses if self._is_context(header) else self._guesses
        for guess in sorted(guess_at(position, header, sample, hints), key=lambda guess: not guess.is_strong):
            by_input.setdefault((guess.column.input.name, guess.lacking), guess)
        # The readings of a wide sheet have no one column that another could replace.
        barred = self.matcher.rule_set.wide if self.is_wide else None
        guesses = tuple(guess for guess in by_input.values() if guess.column.input.name != barred)
        verdicts = VerdictEvidence(header[:LONGEST_HEADER], sample, self.wording, self._is_context(header))
        question, holds_verdicts = verdicts.question, verdicts.holds_verdicts
        # The guard hears the verdict on a lot, and holds up that lot alone.
        holds_verdicts = holds_verdicts and bool(question or not counts_pieces(self.matcher))
        looks_measured, is_a_size = self._looks_measured(header, sample), self._may_be_a_size(header, sample)
        if not (guesses or holds_verdicts or looks_measured or is_a_size):
            return None
        # Loads add up, and one in an unknown unit may be of any size, so no trial could clear them.
        is_load = any(guess.is_strong and self._is_load(guess.column.input) for guess in guesses)
        return Suspect(
            position,
            header,
            sample.texts,
            guesses,
            holds_verdicts,
            question,
            is_certain=is_load and any(sample.numbers),
            looks_measured=looks_measured,
            may_replace_assumption=is_a_size,
        )

    def has_requirement(self, position: int, header: str, unread: Collection[int]) -> bool:
        """Whether its header is a requirement for its numbers, or its cells are for the numbers of another column."""
        sample, requirement = self.samples(position), requirement_in(header)
        if requirement and sample.is_numeric:
            numbers = [number for number in sample.numbers if number is not None]
            return not (self._is_context(header) and all(map(requirement.is_met_by, numbers)))
        if self._is_context(header) or not any(map(requirement_in, sample.cells[:_FEW_ROWS])):
            return False
        requirements = list(map(requirement_in, sample.cells[:_FEW_ROWS]))
        reading = self.columns.get(self.vocabulary.zone.reading)
        others = [
            at for at in unread if is_measured_looking(self.samples(at)) and not self._is_context(self.headers[at])
        ]
        return any(
            own and own.may_govern(number) and (at in others or not own.is_met_by(number))
            for at in (*others, *([reading.position] if reading else ()))
            for own, number in zip(requirements, self.samples(at).numbers, strict=False)
        )

    def _looks_measured(self, header: str, sample: Sample) -> bool:
        """A list of parts has numbers of every kind. Readings among them are those that scatter about one value."""
        if not self.may_pass_unmeasured or not is_measured_looking(sample):
            return False
        hints, unit = self.wording.hints(header), self._unit(header, sample)
        if self.matcher.rule_set.groups:
            numbers = [abs(number) for number in sample.numbers if number]
            is_scatter = len(set(numbers)) > 2 and max(numbers) <= _SCATTER * min(numbers)
            is_unexplained = header.startswith("column ") or not (
                hints.is_label or hints.related or self._is_context(header)
            )
            return is_scatter and sample.has_decimals and is_unexplained
        if unit and is_unit(unit):
            return all(conversion(unit, other) is None for other in _UNITS_OF_THE_ROOM)
        return not self._is_context(header) and (sample.has_decimals or not hints.is_label)

    def _may_be_a_size(self, header: str, sample: Sample) -> bool:
        """Whether the numbers could stand where one is assumed."""
        hints = self.wording.hints(header)
        if not sample.is_numeric or self._is_context(header) or (sample.is_numbering and len(sample.texts) > 1):
            return False
        is_plain = not hints.is_label or any(re.search("[.,]", text) for text in sample.texts)
        return is_plain and any(declared.assumed and is_numeric(declared) for declared in self.inputs.values())

    def _is_known(self, header: str) -> bool:
        """Whether every word of the header is one of the vocabulary, so that none is a slip."""
        hints = self.wording.hints(header)
        is_listed = not any(word.startswith(UNLISTED) for word in self.wording.words(header))
        return is_listed and hints.is_label and not hints.telling

    def _context_guesses(self, position: int, header: str, sample: Sample, hints: Hints) -> Iterator[Guess]:
        """Context never outweighs a telling word, but the cells must then be more than a numbering."""
        if self._is_other_deviation(header, sample):
            column = Role(position, header, self.inputs[self.vocabulary.zone.reading], self._unit(header, sample))
            yield Guess(column, "it is a deviation that no reading accounts for", is_strong=True, is_deviation=True)
        names = self._despite_context(header)
        is_of_a_piece = not self.vocabulary.qualifiers.isdisjoint(self.wording.words(header))
        if is_of_a_piece and not hints.is_unrelated and sample.has_decimals:  # As in `Reference part`.
            names += [name for name in self._near_readings(sample) if not self._is_load(self.inputs[name])]
        if not names or self._only_counts(header, sample, names):
            return
        for guess in self._guesses(position, header, sample, hints):
            if guess.column.input.name in (*names, self.vocabulary.zone.tolerance):
                yield guess

    def _only_counts(self, header: str, sample: Sample, names: Sequence[str]) -> bool:
        """Whether the cells are bare whole numbers that none of these inputs would have."""
        is_bare = sample.is_numeric and not sample.units and not self.wording.unit(header)
        own_columns = [self.samples(self.columns[name].position) for name in names if name in self.columns]
        may_be_whole = any(self._is_load(self.inputs[name]) for name in names) or any(
            not column.has_decimals for column in own_columns
        )
        return is_bare and (sample.is_numbering or (self._is_count(sample) and not may_be_whole))

    def _is_other_deviation(self, header: str, sample: Sample) -> bool:
        """Whether a column of deviations puts some row further from its nominal than the reading does."""
        zone, words = self.vocabulary.zone, self.wording.words(header)
        if words & self.vocabulary.context != {DEVIATION_WORD} or zone.nominal not in self.columns:
            return False
        unit = self._unit(header, sample)
        factor = conversion(unit, "mm") if unit else None
        other_words = words - self.vocabulary.vague - self.wording.words(unit if factor else "")
        if not (sample.has_decimals or factor) or any(word.startswith(UNLISTED) for word in other_words):
            return False
        return zone.reading not in self.columns or self._exceeds_the_readings(sample, unit if factor else "")

    def _exceeds_the_readings(self, sample: Sample, unit: str) -> bool:
        """Of deviations, which may be in µm unless they have a unit of length."""
        zone = self.vocabulary.zone
        sizes = [self.samples(self.columns[name].position) for name in (zone.reading, zone.nominal)]
        rows = [(abs(own), abs(read - size)) for own, read, size in rows_of([sample, *sizes]) if own and read and size]
        label = self.columns.get(self.inputs[zone.reading].unit_from)
        row_units = self.samples(label.position).texts if label else set()
        scale = (unit and conversion(unit, self.columns[zone.reading].unit or min(row_units, default="mm"))) or 1
        rounding = max(scale * 10**-sample.places, 10 ** -max(sizes[0].places, 2))
        is_in_microns = not unit and all(abs(own / 1000 - offset) <= rounding and own >= 1 for own, offset in rows)
        return not is_in_microns and any(own * scale > offset + rounding for own, offset in rows)

    def _unit(self, header: str, sample: Sample) -> str:
        return self.wording.unit(header) or min(sample.units, default="")

    def _has_numbers(self, sample: Sample, hints: Hints) -> bool:
        """A load, unlike a reading, may be given as `0-25` or `10/20/30`."""
        texts = filter(_WITH_A_NUMBER.match, sample.texts)
        if any(self._is_load(self.inputs[name]) for name in self.wording.readings if name in hints.telling):
            return any(texts)
        return sample.is_numeric or any(_WITH_A_NUMBER.match(_NO_READING.sub("", text)) for text in texts)

    def _guesses(self, position: int, header: str, sample: Sample, hints: Hints) -> Iterator[Guess]:
        if self._has_numbers(sample, hints) and not self._is_deviation(sample):
            bound = self._as_bound(position, header, sample)
            yield from [bound] if bound else self._number_guesses(position, header, sample, hints)
        for declared in self.inputs.values():
            column = Role(position, header, declared)
            if is_numeric(declared) or declared.name == self.vocabulary.verdict or declared.recognised_by:
                continue
            is_hinted = declared.name in (*hints.telling, *hints.related, *self.passed_over.get(position, ()))
            if self._holds_choices(sample, declared, is_hinted, hints):
                is_strong = is_hinted or declared.default is not None or declared.assumed
                yield Guess(column, f"its cells are those of {declared.name}", is_strong)
            elif is_hinted and not declared.choices and self._is_worth_trying(position, declared, sample, hints):
                yield Guess(column, _HEADER)

    def _as_bound(self, position: int, header: str, sample: Sample) -> Guess | None:
        """Where limits are no input, `Min` beside a reading is its limit or its extreme, and no other reading."""
        words = self.wording.words(header)
        sides = {_SIDES[word] for word in words if word in _SIDES}
        if len(sides) != 1 or self.vocabulary.zone.reading:
            return None
        readings = [self.columns[name] for name in self.wording.readings if name in self.columns]
        for reading in readings:
            if not self._is_load(reading.input) and sample.is_within(self.samples(reading.position), _STEADY):
                column = Role(position, header, reading.input, reading.unit)
                return Guess(column, "it is an extreme or a limit that a row does not meet", side=sides.pop())
        return None

    def _is_worth_trying(self, position: int, declared: Input, sample: Sample, hints: Hints) -> bool:
        if declared.name in self.matcher.rule_set.labels or declared.name == self.matcher.rule_set.join:
            return False
        return declared.name in self.passed_over.get(position, ()) or not (sample.is_numeric or hints.is_context)

    def _holds_choices(self, sample: Sample, declared: Input, is_hinted: bool, hints: Hints) -> bool:
        cell_words = self.vocabulary.cells.get(declared.name)
        if cell_words and sample.mostly(lambda text: cell_words & self.wording.words(text)):
            return True
        is_tolerance = declared.name == self.vocabulary.zone.tolerance
        if is_tolerance and (is_hinted or not hints.is_label) and sample.mostly(is_fit):
            return True
        if not declared.choices or (hints.is_label and sample.is_numeric and not is_hinted):
            return False
        shortest = 0 if is_hinted and not sample.is_numeric else _SHORTEST_CHOICE
        return sample.mostly(lambda text: len(text) >= shortest and is_choice(text, declared))

    def _number_guesses(self, position: int, header: str, sample: Sample, hints: Hints) -> Iterator[Guess]:
        unit, header_unit = self._unit(header, sample), self.wording.unit(header)
        near = self._near_readings(sample)
        hints = self._without_counted(hints) if self._is_count(sample) and sample.is_index and not near else hints
        if sample.is_numeric:
            leads = [*self._leads(position, header, sample, hints, near), *self._weak_leads(sample, hints, unit)]
            yield from self._loads_in_another_unit(position, header, hints, unit)
        else:
            leads = [] if hints.is_label else list(self._leads_of_texts(sample, hints))
        for lead in leads:
            for declared in map(self.inputs.__getitem__, lead.inputs):
                if self._takes(declared, unit) and not self._cannot_be(declared.name, sample):
                    yield Guess(
                        Role(position, header, declared, header_unit), lead.reason, lead.is_strong, lead.lacking
                    )

    def _without_counted(self, hints: Hints) -> Hints:
        """For a column that counts something off, and so is no reading."""
        counted = [name for name in self.wording.readings if not self._is_load(self.inputs[name])]
        telling, related = (
            tuple(name for name in names if name not in counted) for names in (hints.telling, hints.related)
        )
        return replace(hints, telling=telling, related=related)

    def _leads_of_texts(self, sample: Sample, hints: Hints) -> Iterator[_Lead]:
        """For cells such as `about 90 kN` and `20.01/20.03`."""
        yield _Lead(hints.telling, _HEADER, is_strong=True)
        firsts = Sample(cell.partition("/")[0].strip() for cell in sample.cells)
        if firsts.is_numeric and firsts.has_decimals:
            yield _Lead(self._near_readings(firsts), _NEARNESS, is_strong=True)

    def _leads(self, position: int, header: str, sample: Sample, hints: Hints, near: list[str]) -> Iterator[_Lead]:
        # A header that points at one reading is no other, whatever its unit and its numbers.
        readings = [name for name in hints.telling if name in self.wording.readings] or self.wording.readings
        yield _Lead(self.passed_over.get(position, ()), _HEADER)
        yield _Lead(hints.telling, _HEADER, is_strong=True)
        is_label = hints.is_label or _COORDINATE.match(header)
        by_unit = [
            one.name for one in self._with_unit(self._unit(header, sample)) if self._is_load(one) or not is_label
        ]
        yield _Lead([name for name in by_unit if name in readings], _UNIT, is_strong=True)
        if sample.has_decimals or not (hints.is_label or self._is_count(sample) or sample.is_numbering):
            yield _Lead([name for name in near if name in readings], _NEARNESS)
        limits = (self.vocabulary.zone.lower_limit, self.vocabulary.zone.upper_limit)
        if near and sample.has_decimals:
            yield _Lead([name for name in hints.related if name in limits], _HEADER)

    def _weak_leads(self, sample: Sample, hints: Hints, unit: str) -> Iterator[_Lead]:
        """A label gives none, unless the table lacks its reading."""
        reading = self.vocabulary.zone.reading
        may_be_the_reading = reading and reading not in self.columns and sample.has_decimals and not self.is_wide
        if hints.is_label and not hints.telling and not may_be_the_reading:
            return
        yield _Lead(hints.related, _HEADER)
        if unit and conversion(unit, "mm") is None:
            yield _Lead([name for name in self.inputs if self.inputs[name].unit], _UNIT)
        for group in () if sample.is_numbering else self._lacking(sample):
            yield _Lead(group[:1], "the rows lack one", lacking=group)

    def _cannot_be(self, name: str, sample: Sample) -> bool:
        """Numbers of the nominal's size are no deviations, and a limit stands on its own side of the nominal."""
        zone = self.vocabulary.zone
        if zone.nominal not in self.columns:
            return False
        nominals = self.samples(self.columns[zone.nominal].position)
        ratios = [own / size for own, size in rows_of([sample, nominals]) if own and size and size > 0]
        if not ratios or not sample.is_within(nominals, _SCATTER):
            return False
        wrong = {zone.lower_limit: min(ratios) > 1, zone.upper_limit: max(ratios) < 1}
        return name in (zone.lower_deviation, zone.upper_deviation) or wrong.get(name, False)

    def _takes(self, declared: Input, unit: str) -> bool:
        """Whether numbers in this unit can be the input, on rows like those of this table."""
        if not is_numeric(declared) or not unit:
            return is_numeric(declared)
        own_units = {declared.unit}
        own_units |= {column.unit for column in self.columns.values() if column.unit and column.input.unit_from}
        if declared.unit_from in self.columns:
            own_units |= self.samples(self.columns[declared.unit_from].position).texts
        return suits(unit, declared) and any(conversion(unit, own) is not None for own in own_units)

    def _loads_in_another_unit(self, position: int, header: str, hints: Hints, unit: str) -> Iterator[Guess]:
        """People give loads in kg and in tonnes."""
        loads = [self.inputs[name] for name in hints.telling if self._is_load(self.inputs[name])]
        if loads and unit and (conversion(unit, "kg") is not None or conversion(unit, unit) is None or unit == "lbs"):
            yield Guess(Role(position, header, loads[0]), _HEADER, is_strong=True)

    def _with_unit(self, unit: str) -> list[Input]:
        """The readings and loads that can be given in this unit."""
        readings = map(self.inputs.__getitem__, self.wording.readings if unit else ())
        return [declared for declared in readings if declared.unit and self._takes(declared, unit)]

    def _is_load(self, declared: Input) -> bool:
        return declared.name in self.wording.readings and bool(declared.must_use) and declared.unit != "mm"

    def _is_deviation(self, sample: Sample) -> bool:
        """Whether the numbers are the reading less the nominal."""
        zone = self.vocabulary.zone
        if zone.reading not in self.columns or zone.nominal not in self.columns:
            return False
        sizes = [self.samples(self.columns[name].position) for name in (zone.reading, zone.nominal)]
        triples = [row for row in rows_of([sample, *sizes]) if None not in row]
        return bool(triples) and all(
            math.isclose(abs(number or 0), abs((reading or 0) - (nominal or 0)), abs_tol=1e-6)
            for number, reading, nominal in triples
        )

    def _is_count(self, sample: Sample) -> bool:
        """Whether these are whole numbers, beside readings that are not."""
        readings = (self.columns[name] for name in self.wording.readings if name in self.columns)
        return not sample.has_decimals and any(self.samples(column.position).has_decimals for column in readings)

    def _near_readings(self, sample: Sample) -> list[str]:
        """The readings that these numbers could be, since they lie near a size on their rows."""
        zone = self.vocabulary.zone
        if zone.reading in self.columns and self._ignores_the_size(sample, self.columns[zone.reading]):
            return []
        readings = [self.inputs[name] for name in self.wording.readings]
        sizes = [
            column
            for column in self.columns.values()
            if is_numeric(column.input)
            and column.input.unit_role in ("reading", "drawing")
            and column.input.name not in (zone.lower_deviation, zone.upper_deviation)
        ]
        near_units = set()
        for unit in {declared.unit for declared in readings}:
            columns = [self.samples(size.position).numbers for size in sizes if size.input.unit == unit]
            rows = zip(*columns, self._lone_limits(len(sample.cells)), strict=False)
            triples = zip(sample.numbers, rows, self._starts_at_zero(len(sample.cells)), strict=False)
            nearness = [_is_near(number, row, from_zero) for number, row, from_zero in triples if number is not None]
            if nearness and 2 * sum(nearness) >= len(nearness):
                near_units.add(unit)
        return [declared.name for declared in readings if declared.unit in near_units]

    def _lone_limits(self, height: int) -> list[float | None]:
        """For each row, the limit that stands as its tolerance, as in `0.05 MAX`."""
        tolerance = self.columns.get(self.vocabulary.zone.tolerance)
        if not tolerance:
            return [None] * height
        limits = map(_ONE_NUMBER.fullmatch, self.samples(tolerance.position).cells)
        rows = zip(limits, self._starts_at_zero(height), strict=False)
        return [number_in(limit[1]) if limit and from_zero else None for limit, from_zero in rows]

    def _ignores_the_size(self, sample: Sample, reading: Role) -> bool:
        """Whether the numbers stay the same from a small characteristic to a large one."""
        pairs = [
            (abs(own), abs(read)) for own, read in rows_of([sample, self.samples(reading.position)]) if own and read
        ]
        if not pairs:
            return False
        numbers, sizes = [own for own, _ in pairs], [read for _, read in pairs]
        return max(numbers) <= _STEADY * min(numbers) and max(sizes) > (1 + _NEAR) * min(sizes)

    def _starts_at_zero(self, height: int) -> list[bool]:
        """For each row, whether it has an upper limit with no size below it, as a flatness has."""
        zone = self.vocabulary.zone
        if not zone.reading or zone.nominal in self.elsewhere or zone.lower_limit in self.elsewhere:
            return [False] * height
        sizes = [self.columns[name] for name in (zone.nominal, zone.lower_limit) if name in self.columns]
        numbers = [self.samples(size.position).numbers for size in sizes]
        return [not any(column[row] for column in numbers) for row in range(height)]

    def _lacking(self, sample: Sample) -> Iterator[tuple[str, ...]]:
        """The groups of inputs of which some row that this column fills has none."""
        for group in self.vocabulary.needs.values() or [(name,) for name in self.wording.readings]:
            if any(name in self.elsewhere for name in group):
                continue
            given = [self.samples(self.columns[name].position).cells for name in group if name in self.columns]
            rows = zip(sample.cells, *given, strict=False)
            if any(cell.strip() and not "".join(others).strip() for cell, *others in rows):
                yield group


def _is_near(number: float, sizes: Sequence[float | None], from_zero: bool) -> bool:
    if from_zero and any(size and 1 / _NEAR_FROM_ZERO <= number / size <= _NEAR_FROM_ZERO for size in sizes):
        return True
    return any(size and abs(number - size) <= _NEAR * abs(size) for size in sizes)
