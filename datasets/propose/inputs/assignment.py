"""Gives each column its input, where the header alone does not settle it, by the other columns and by the cells."""

from collections.abc import Collection, Sequence
from dataclasses import astuple

from normcheck._errors import NormcheckError
from normcheck.datasets.cells.quantities import is_numeric, suits
from normcheck.datasets.cells.samples import Sample, Samples, is_choice, rows_of
from normcheck.datasets.maps.roles import Alternative, Assignment, Role, VerdictColumn, Why
from normcheck.datasets.words.headers import Claim, Headers, Standing
from normcheck.datasets.words.verdicts import BAD, GOOD, NO, YES, is_verdict, question_in, question_within, verdict_in
from normcheck.engine.language.model import Input
from normcheck.engine.language.units import pretty
from normcheck.engine.language.vocabulary import NOTHING

_FLAGS = {"0", "1"}
_SAME_SIZE = 1.25
_SAME_ORDER = 5
"""How many times greater or smaller than the first a second reading may be."""


class Assigner:
    def __init__(self, headers: Sequence[str], matcher: Headers, samples: Samples, place: str) -> None:
        self.headers = headers
        self.matcher = matcher
        self.samples = samples
        self.place = place
        self.vocabulary = matcher.vocabulary
        self.assignment = Assignment()
        self._named: dict[int, str] = {}
        """The likeliest input of each field."""

    def assign(self, placed: Sequence[Role], left_out: Collection[int]) -> Assignment:
        """`placed` are the roles that the layout gives. The fields in `left_out` are for the caller to settle."""
        claims = dict(enumerate(map(self.matcher.claim, self.headers)))
        self._named = {position: claim.input.name for position, claim in claims.items() if claim}
        self._named |= {role.position: role.input.name for role in placed}
        unsure: dict[int, Claim] = {}
        self.assignment.sampling_numbers = self._sampling_numbers()
        for position, claim in claims.items():
            if position in left_out or self._take_verdicts(position, claim) or not claim:
                continue
            if self._is_sure(claim):
                self._take_sure(Role(position, self.headers[position], claim.input, claim.unit, Why.NAME))
            else:
                unsure[position] = claim
        for role in placed:
            self._take_sure(role)
        for position, declared in self.matcher.fallen_back(self.headers):
            role = Role(position, self.headers[position], declared, why=Why.FALLBACK)
            self.assignment.columns.setdefault(declared.name, role)
        fitting = {position: self._fitting(position, claim) for position, claim in unsure.items()}
        # A column that can only be one thing chooses before one that can be two.
        for position in sorted(unsure, key=lambda at: (unsure[at].standing, len(fitting[at]), unsure[at].order)):
            self._take_unsure(position, unsure[position], fitting[position])
        self._take_further_columns(left_out)
        return self.assignment

    def _take_further_columns(self, left_out: Collection[int]) -> None:
        further, columns = self.matcher.rule_set.further_columns, self.assignment.columns
        if not further or further.of not in columns:
            return
        used = {*left_out, *(column.position for column in self.assignment.every_role())}
        for position, header in enumerate(self.headers):
            free = [name for name in self.matcher.further_inputs(header) if name not in columns]
            if free and position not in used:
                columns[free[0]] = Role(position, header, self.matcher.inputs[free[0]], why=Why.FALLBACK)
                self.assignment.passed_over.pop(position, None)

    def _sampling_numbers(self) -> tuple[int, ...]:
        """Beside a sample size or an AQL, the number that rejects is one more than the number that accepts."""
        words = [self.matcher.wording.words(header) for header in self.headers]
        sizes = [at for at, own in enumerate(words) if "sample" in own and own & {"size", "quantity", "count"}]
        if not sizes and not any(self.matcher.wording.words("AQL") <= own for own in words):
            return ()
        questions = [question_within(header, self.vocabulary) for header in self.headers]
        if GOOD not in questions or BAD not in questions:
            return ()
        pair = questions.index(GOOD), questions.index(BAD)
        if any(self.matcher.keys_naming(self.headers[at]) or self.samples(at).has_decimals for at in pair):
            return ()
        return pair if _are_sampling_plans(rows_of([self.samples(at) for at in (*pair, *sizes)])) else ()

    def _is_sure(self, claim: Claim) -> bool:
        if claim.input.name == self.vocabulary.verdict and claim.meanings:
            return False  # A column `result` that holds numbers.
        return claim.standing <= Standing.ALIAS

    def _take_sure(self, column: Role) -> None:
        name = column.input.name
        first = self.assignment.columns.setdefault(name, column)
        if first is not column and column.why == Why.PLACE:
            raise NormcheckError(
                f"{self.place}: the column '{first.header}' gives {name}, and so does the layout. "
                "Rename it, or leave it out with --ignore."
            )
        if first is not column:
            pieces = " If each is a piece, use --layout parts-in-columns." if name == self.matcher.rule_set.wide else ""
            raise NormcheckError(
                f"{self.place}: the columns '{first.header}' and '{column.header}' both give {name}. "
                f"Choose one with --map {name}=COLUMN, or rename the other.{pieces}"
            )
        require_unit(column, self.place)
        if column.input.choices and self._holds_quantities(column):
            self.assignment.passed_over[column.position] = ()

    def _holds_quantities(self, column: Role) -> bool:
        """`Duty` names a choice, but 90 kN under it is a load."""
        sample = self.samples(column.position)
        return bool(sample.units) and not any(is_choice(text, column.input) for text in sample.texts)

    def _take_verdicts(self, position: int, claim: Claim | None) -> bool:
        """Takes the column if it is one of the file's own verdicts."""
        header, name = self.headers[position], self.vocabulary.verdict
        if not name or self.matcher.is_ignored(header) or self.matcher.is_displaced(header):
            return False
        if position in self.assignment.sampling_numbers:
            return False
        question = question_in(header, self.vocabulary)
        meanings = (claim.meanings or (claim.input.name,)) if claim else ()
        is_question = question and not (claim and claim.is_exact)
        if name not in meanings and not is_question:
            return False
        sample = self.samples(position)
        if len(meanings) > 1 and self._holds_amounts(sample, meanings[0]):
            return False
        question = self._question(question, meanings, sample)
        is_proven = bool(question) or any(is_verdict(text, self.vocabulary) for text in sample.texts)
        why = Why.NAME if not claim or claim.is_exact else Why.WORDS
        column = Role(position, header, self.matcher.inputs[name], why=why)
        self.assignment.verdicts.append(VerdictColumn(column, question, is_proven))
        if not question and sample.has_decimals:
            self.assignment.passed_over[position] = self.matcher.wording.readings
        return True

    def _question(self, of_header: str | None, meanings: Sequence[str], sample: Sample) -> str | None:
        """The verdict that a mark or a number in a column of verdicts gives."""
        if len(meanings) > 1 and meanings[0] not in self.matcher.wording.readings:
            return BAD  # By how much the reading is outside.
        is_flag = len(meanings) > 1 and sample.texts <= _FLAGS
        return of_header or (GOOD if is_flag or self.vocabulary.verdict in self.matcher.mapped else None)

    def _holds_amounts(self, sample: Sample, name: str) -> bool:
        """Whether a column such as `Result` holds the numbers of this input, rather than verdicts."""
        if name not in self.matcher.wording.readings:
            return all(number is not None for cell, number in zip(sample.cells, sample.numbers, strict=True) if cell)
        if sample.texts and sample.texts <= _FLAGS:
            return not self._others_naming(name, sample)
        return not sample.texts or sample.has_readings

    def _others_naming(self, name: str, sample: Sample) -> list[Sample]:
        """The samples of the other columns whose headers name an input, and which hold numbers."""
        others = (self.samples(position) for position, named in self._named.items() if named == name)
        return [other for other in others if other is not sample and other.is_numeric]

    def _numbers_the_readings(self, sample: Sample, declared: Input) -> bool:
        """Whether a column such as `Measurement` holds 1, 2, 3 beside the readings themselves."""
        if not sample.is_index or declared.must_use or declared.name not in self.matcher.wording.readings:
            return False
        readings = [other for other in self._others_naming(declared.name, sample) if other.has_decimals]
        return bool(readings) and not any(sample.is_within(other, _SAME_SIZE) for other in readings)

    def _fitting(self, position: int, claim: Claim) -> list[str]:
        """The meanings that the cells and the unit allow."""
        sample = self.samples(position)
        inputs = [
            self.matcher.inputs[name] for name in claim.meanings if name not in (NOTHING, self.vocabulary.verdict)
        ]
        return [
            declared.name
            for declared in inputs
            if (not claim.unit or suits(claim.unit, declared))
            and (not sample.texts or self._fits(sample, declared, claim))
        ]

    def _fits(self, sample: Sample, declared: Input, claim: Claim) -> bool:
        zone = self.vocabulary.zone
        if claim.standing != Standing.QUALIFIED and self._numbers_the_readings(sample, declared):
            return False
        if declared.name == zone.reading:
            is_gauged = any(is_verdict(text, self.vocabulary) for text in sample.texts)
            return is_gauged or sample.has_readings
        if zone.tolerance in claim.meanings and sample.has_requirements:
            return declared.name == zone.tolerance
        if is_numeric(declared):
            return sample.is_numeric
        if declared.type == "boolean":
            return sample.mostly(lambda text: verdict_in(text, self.vocabulary) in (YES, NO) or text in ("0", "1"))
        if declared.choices:
            return all(is_choice(text, declared) for text in sample.texts)
        if declared.name == zone.tolerance:
            return sample.has_digits and not (sample.is_numeric and claim.standing == Standing.LOOSE)
        return not (sample.is_numeric and sample.has_decimals)

    def _take_unsure(self, position: int, claim: Claim, fitting: Sequence[str]) -> None:
        assignment = self.assignment
        free = self._free(claim, fitting)
        readings = [name for name in fitting if name in self.matcher.wording.readings]
        if claim.is_alias and claim.standing == Standing.QUALIFIED:  # --map names it as a further reading.
            readings = [claim.input.name]
        if not free and not readings:
            assignment.passed_over[position] = tuple(fitting)
            return
        declared = self.matcher.inputs[(free or readings)[0]]
        column = Role(position, self.headers[position], declared, claim.unit, Why.NAME if claim.is_exact else Why.WORDS)
        require_unit(column, self.place)
        if not free:
            self._take_further(column, claim)
            return
        if not claim.is_exact and not self._can_label(column, claim):
            return
        assignment.columns[column.input.name] = column
        if readings and readings[0] != column.input.name and is_numeric(column.input):
            assignment.passed_over[position] = tuple(readings)
        if NOTHING in claim.meanings and is_numeric(column.input):
            self._add_unread_alternative(column)

    def _free(self, claim: Claim, fitting: Sequence[str]) -> list[str]:
        """The inputs that a column may still take. An alias takes its own even if its cells do not fit."""
        taken = self.assignment.columns
        free = [name for name in fitting if name not in taken and name not in self.matcher.mapped]
        is_own_free = claim.is_alias and claim.input.name not in (*taken, self.vocabulary.verdict)
        return free or ([claim.input.name] if is_own_free else [])

    def _take_further(self, column: Role, claim: Claim) -> None:
        """A second load or reading is judged too. A `Result` far from the first reading may be something else."""
        name, sample = column.input.name, self.samples(column.position)
        first = self.assignment.columns.get(name)
        is_comparable = first and first.unit == column.unit and claim.standing != Standing.QUALIFIED
        if (
            first
            and is_comparable
            and not column.input.must_use
            and not sample.is_within(self.samples(first.position), _SAME_ORDER)
        ):
            self.assignment.passed_over[column.position] = (name,)
            return
        message = f"{name} also stands in the column '{column.header}'"
        self.assignment.alternatives.append(Alternative((column,), message, binding=True))

    def _can_label(self, column: Role, claim: Claim) -> bool:
        """`Sample` is no id where it numbers groups of pieces, and `Item` no characteristic where it numbers pieces."""
        rule_set, zone = self.matcher.rule_set, self.vocabulary.zone
        sample = self.samples(column.position)
        if column.input.name == "id" and claim.standing == Standing.LOOSE:
            keys = [
                cells for cells in zip(sample.cells, *self._cells_of(rule_set.join, "lot"), strict=False) if cells[0]
            ]
            return len(set(keys)) == len(keys)
        if column.input.name == rule_set.join != "id" and sample.is_numeric and len(sample.texts) > 1:
            bounds = self._cells_of(*(name for name in astuple(zone) if name != zone.reading))
            return bool(self.matcher.wide) or len(set(zip(*bounds, strict=False))) > 1
        return True

    def _cells_of(self, *names: str) -> list[list[str]]:
        return [self.samples(position).cells for position, name in self._named.items() if name in names]

    def _add_unread_alternative(self, column: Role) -> None:
        name, header = column.input.name, column.header
        message = (
            f"the column '{header}' may be {name} or something else: "
            f"settle it with --map '{name}={header}' or --ignore '{header}'"
        )
        self.assignment.alternatives.append(Alternative((), message, blank=(name,)))


def _are_sampling_plans(rows: Sequence[tuple[float | None, ...]]) -> bool:
    """Each row has a number that accepts, one that rejects, and the sizes. Two that add up to a size count pieces."""
    rows = [row for row in rows if row[:2] != (None, None)]
    return bool(rows) and all(
        good is not None and bad == good + 1 and 2 * good + 1 not in size for good, bad, *size in rows
    )


def require_unit(column: Role, place: str) -> None:
    if column.unit and not suits(column.unit, column.input):
        raise NormcheckError(
            f"{place}: the column '{column.header}' is in {pretty(column.unit)}, but {column.input.name} needs "
            f"{pretty(column.input.unit) or 'a plain number'}. Mend the header, or leave it out with --ignore."
        )
