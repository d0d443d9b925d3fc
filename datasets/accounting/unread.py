"""The columns that are not read. Each is cleared, or is put in doubt if it could change a verdict."""

from collections.abc import Collection, Sequence
from itertools import count

import polars as pl

from normcheck.datasets import size_limits
from normcheck.datasets.accounting.evidence import Evidence, Guess, Suspect
from normcheck.datasets.accounting.trial import Trial
from normcheck.datasets.cells.chunks import UNREAD
from normcheck.datasets.cells.notation import as_text, bare
from normcheck.datasets.cells.numbers import EITHER, decimal_marks
from normcheck.datasets.cells.quantities import is_numeric
from normcheck.datasets.cells.samples import Samples, samples_of
from normcheck.datasets.maps.block import Block
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.verdicts import has_bad_verdict
from normcheck.engine.account import Account
from normcheck.engine.language.vocabulary import NOTHING

_REMEDIES = dict.fromkeys(["column_with_numbers", "column_with_requirement"], "name_readings")


class Unread:
    """It keeps the table's account up to date on them. Another file, or --set, gives the inputs in `elsewhere`."""

    def __init__(self, account: Account, block: Block, matcher: Headers, elsewhere: Collection[str]) -> None:
        self.account, self.block, self.matcher, self.elsewhere = account, block, matcher, elsewhere
        self.rule_set, self.assignment = matcher.rule_set, block.assignment
        self.headers = {position: block.header(position) for position in block.fields}
        self.positions: list[int] = []
        self.suspects: list[Suspect] = []
        """Those that are tried as the rows go by."""
        self._empty: list[int] = []
        self._is_strict = matcher.options.strict or matcher.options.strict_columns

    def examine(self, samples: Samples) -> None:
        """Clears, suspects or doubts each column by its header and its first cells."""
        read = {self.assignment.units, *(role.position for role in self.assignment.every_role())}
        self.positions = [
            position
            for position, field in self.block.fields.items()
            if position not in read
            and field.input in ("", NOTHING)
            and (field.label.strip() or any(samples(position).cells))
        ]
        self.account.unused = [self.headers[position] for position in self.positions]
        evidence = Evidence(self.block, self.matcher, samples, self.elsewhere)
        for position in dict.fromkeys([*self.positions, *self.assignment.passed_over]):
            header = self.headers[position]
            if self.matcher.is_ignored(header) or self.matcher.is_displaced(header):
                continue
            misspelt = evidence.misspelt(position, header) if position in self.positions else []
            if misspelt:
                self._doubt_guesses(position, misspelt)
            elif samples(position).texts:
                self._examine_filled(position, evidence)
            elif self._is_strict or evidence.needs_cells(header):
                self._empty.append(position)

    def watched(self) -> list[int]:
        """The positions of the columns whose later cells matter."""
        return [*self._empty, *(suspect.position for suspect in self.suspects)]

    def carried(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """A raw chunk, with its suspects under names that the later stages pass on."""
        for position in list(self._empty):
            self._examine_if_filled(position, chunk)
        if not self.suspects:
            return chunk
        return chunk.with_columns(chunk[str(one.position)].alias(UNREAD + str(one.position)) for one in self.suspects)

    def weigh(self, trial: Trial) -> None:
        """Doubts each suspect that could change a verdict on the trial's rows."""
        self.suspects = [suspect for suspect in self.suspects if not self._is_doubted(suspect, trial)]

    def doubt_without_trial(self) -> None:
        """For a table whose rows are not judged, the evidence alone decides."""
        described = self.assignment.columns.keys() - set(self.rule_set.labels)
        has_plan = self.rule_set.join in described and self.rule_set.join in self.elsewhere
        has_rows_to_judge = has_plan or len(described) > 1 or self.rule_set.vocabulary.zone.tolerance in described
        for suspect in self.suspects:
            guesses = [guess for guess in suspect.guesses if guess.is_strong or (guess.lacking and has_rows_to_judge)]
            if guesses:
                self._doubt_guesses(suspect.position, guesses)
            elif suspect.holds_verdicts and has_bad_verdict(suspect.texts, suspect.question, self.rule_set.vocabulary):
                self._doubt_verdicts("column_rejects", suspect.position)
        self.suspects = []
        self._empty = []

    def _examine_if_filled(self, position: int, chunk: pl.DataFrame) -> None:
        """A column that was empty in the first rows is examined on the first rows that fill it."""
        cells = bare(chunk.get_column(str(position)))
        if cells.null_count() == len(cells):
            return
        rows = chunk.filter(as_text(cells).is_not_null()).head(size_limits.SAMPLE_ROWS)
        if not rows.is_empty():
            self._empty.remove(position)
            self._examine_filled(position, Evidence(self.block, self.matcher, samples_of(rows), self.elsewhere))

    def _examine_filled(self, position: int, evidence: Evidence) -> None:
        header = self.headers[position]
        suspect = evidence.suspect(position, header)
        without_unit = evidence.unit_in(position, header)
        characteristic = evidence.characteristic_in(position, header)
        if characteristic:
            self._doubt("column_of_readings", position, characteristic=characteristic)
        elif without_unit:
            self._doubt("column_with_unit_of", position, other=without_unit.header)
        elif evidence.holds_another_unit(position, header, [self.headers[unread] for unread in self.positions]):
            self._doubt("column_with_unit", position)
        elif position in self.positions and evidence.has_requirement(position, header, self.positions):
            self._doubt("column_with_requirement", position)
        elif suspect and suspect.is_certain:
            self._doubt_guesses(position, suspect.guesses)
        elif self._is_strict and position in self.positions:
            inputs = [guess.column.input.name for guess in suspect.guesses] if suspect else []
            option = "--strict" if self.matcher.options.strict else "--strict-columns"
            self._doubt("column_unread", position, inputs, option=option)
        elif suspect:
            self.suspects.append(suspect)

    def _is_doubted(self, suspect: Suspect, trial: Trial) -> bool:
        if suspect.holds_verdicts and trial.is_disputed(suspect):
            self._doubt_verdicts("column_rejects_passed_row", suspect.position)
            return True
        marks = decimal_marks(suspect.texts) or set(self.account.decimal) & set(".,")
        decimal = self.matcher.options.decimal or (marks.pop() if len(marks) == 1 else EITHER)
        changing = next((guess for guess in suspect.guesses if trial.changes_a_verdict(guess, decimal)), None)
        if not changing and suspect.may_replace_assumption:
            unit = self.matcher.wording.unit(suspect.header)
            changing = trial.assumption_changed_by(suspect.position, suspect.header, unit, decimal)
        if changing:
            self._doubt_guesses(suspect.position, [changing, *suspect.guesses])
        elif suspect.looks_measured and trial.passes_without_numbers(suspect, self._measures):
            self._doubt("column_with_numbers", suspect.position)
        return suspect.header in self.account.doubted

    @property
    def _measures(self) -> list[str]:
        """The inputs of which a row needs one to pass on a number."""
        names = (*self.matcher.wording.readings, *self.rule_set.vocabulary.needs.get(self.matcher.roles.reading, ()))
        return [name for name in dict.fromkeys(names) if is_numeric(self.matcher.inputs[name])]

    def _doubt_guesses(self, position: int, guesses: Sequence[Guess]) -> None:
        best = guesses[0]
        is_readable = not best.is_deviation and not best.side
        inputs = [guess.column.input.name for guess in guesses] if is_readable else []
        code = "column_like_input_because" if best.reason else "column_like_input"
        self._doubt(code, position, inputs, input=best.column.input.name, reason=best.reason)

    def _doubt_verdicts(self, code: str, position: int) -> None:
        verdict = self.rule_set.vocabulary.verdict
        self._doubt(code, position, [verdict] if verdict else [])

    def _doubt(self, code: str, position: int, inputs: Sequence[str] = (), **arguments: str) -> None:
        """Puts a column in doubt. The inputs are those that it might feed."""
        account, header = self.account, self.headers[position]
        account.doubted[header] = list(dict.fromkeys(inputs))
        account.unused = [unused for unused in account.unused if unused != header]
        arguments["header"] = " ".join(header.split())
        if inputs:
            arguments["key"] = self._key_for(inputs[0])
        remedy = "read_or_ignore_column" if inputs else _REMEDIES.get(code, "ignore_column")
        account.doubt(code, remedy, line=None, column=position if position < self.block.width else None, **arguments)

    def _key_for(self, name: str) -> str:
        """The key of --map that reads one more column as an input. A reading keeps the column that it has."""
        if name not in self.matcher.wording.readings or name not in self.assignment.columns:
            return name
        doubted = sum(1 for inputs in self.account.doubted.values() if inputs[:1] == [name])
        keys = (f"{name} {number}" for number in count(doubted + 1))
        return next(key for key in keys if key not in self.matcher.options.map)
