"""Accounts for every column of a table, and picks the sheets of a source that are read."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, count, pairwise
from typing import Protocol

import polars as pl

from normcheck._errors import NormcheckError, nearest
from normcheck.datasets import size_limits
from normcheck.datasets.columns.assignment import Assigner, Assignment
from normcheck.datasets.columns.by_content import find_by_content
from normcheck.datasets.columns.chunks import Typing, notations_of, typed_chunk, without_headers
from normcheck.datasets.columns.doubts import Unread
from normcheck.datasets.columns.headers import Column, Headers, column_name
from normcheck.datasets.columns.samples import Sample, Samples, names_a_fit
from normcheck.datasets.columns.sharing import COUNT, doubts_of_sharing
from normcheck.datasets.columns.verdicts import BAD, GOOD, has_bad_verdict, verdict_in
from normcheck.datasets.columns.zones import Zones, loose_bounds
from normcheck.datasets.formats.frames import MachineTable
from normcheck.datasets.formats.grid import OPTIONAL
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.tables import Table
from normcheck.engine.account import Account
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.model import RuleSet

_COVER_ROWS = 50


class SecondFile(Protocol):
    """What is needed here of the file that --with names."""

    @property
    def account(self) -> Account: ...

    @property
    def mapped(self) -> set[str]: ...


class Matched:
    """A table whose columns are read, unread or in doubt. Its reading says which, once all its rows are weighed."""

    def __init__(
        self, sheet: Table, matcher: Headers, elsewhere: Collection[str] = (), *, is_main: bool = True
    ) -> None:
        """Another file, or --set, gives the inputs in `elsewhere`."""
        if len(sheet.headers) > size_limits.COLUMNS:
            raise size_limits.exceeded(sheet.place, "the table", size_limits.COLUMNS, "columns")
        self.sheet = sheet
        self.headers = [header.strip() or column_name(position) for position, header in enumerate(sheet.headers)]
        self.matcher = matcher.narrowed(self.headers)
        self._elsewhere = elsewhere
        self._samples: Samples = cache(lambda position: Sample(sheet.sample(position)))
        self._assignment = self._assigned(is_main)
        self.columns = sorted(self._assignment.columns.values(), key=lambda column: column.position)
        self._typing: Typing | None = None
        self.unread = Unread(sheet, self.headers, self.matcher, self._assignment, elsewhere)
        self._describe()
        if not isinstance(sheet, MachineTable):  # Its headers are the reader's, and not the user's.
            self.unread.examine(self._samples)

    @property
    def is_wide(self) -> bool:
        return self._assignment.is_wide(self.matcher)

    @property
    def is_usable(self) -> bool:
        """A column that only its words make an id or a name is not enough."""
        naming = (*self.matcher.rule_set.labels, self.matcher.rule_set.join)
        claims = ((column, self.matcher.claim(column.header)) for column in self._assignment.every_column())
        return any(column.input.name not in naming or not claim or claim.is_exact for column, claim in claims)

    @property
    def typing(self) -> Typing:
        if not self._typing:
            assignment = self._assignment
            others = [column for alternative in assignment.alternatives for column in alternative.columns]
            unsigned = (assignment.negated, assignment.maybe_negated)
            notations = notations_of(self.sheet, [*self.columns, *others], self.matcher.options.decimal)
            self._typing = Typing(
                tuple(self.columns),
                tuple(notations.items()),
                self.matcher.rule_set.vocabulary,
                tuple(assignment.alternatives),
                tuple(assignment.verdicts),
                assignment.negated,
                assignment.maybe_negated,
                _is_good_for_gauged_rows(self.matcher.rule_set),
                next((column for column in unsigned if column and self._has_plus(column)), None),
            )
        return self._typing

    @property
    def key(self) -> Typing | None:
        """Tables with equal keys can be typed as one. Once the raw chunks are taken, None says that it cannot be."""
        return None if self.unread.suspects else self.typing

    def chunks(self) -> Iterator[pl.DataFrame]:
        """The rows, typed and under the names of their inputs."""
        return map(self.typed, self.raw_chunks())

    def typed(self, raw_chunk: pl.DataFrame) -> pl.DataFrame:
        return typed_chunk(raw_chunk, self.typing)

    def raw_chunks(self) -> Iterator[pl.DataFrame]:
        """The cells of the columns that are read, by position, and those of the suspects."""
        read = self.typing.wanted
        stated = [verdict.column.position for verdict in self.typing.verdicts]
        watched = self.unread.watched()
        wanted = dict.fromkeys([*watched, *stated], OPTIONAL) | read
        unread_keys = [str(position) for position in watched if position not in (*read, *stated)]
        for chunk in without_headers(self.sheet, self.columns, wanted, self.matcher):
            carrying = self.unread.carried(chunk)
            for key in unread_keys:
                carrying.drop_in_place(key)
            yield carrying

    def weighed(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Doubts each unread column that could change a verdict on these rows, and returns them without those.

        The rows have all that --with and --set add, and are not yet `finished`.
        """
        return self.unread.weighed(rows)

    def calls_a_row_bad(self) -> bool:
        """Whether one of its first rows has a bad verdict in a column that is read."""
        vocabulary = self.matcher.rule_set.vocabulary
        return any(
            has_bad_verdict(self._samples(stated.column.position).texts, stated.question, vocabulary)
            for stated in self._assignment.verdicts
        )

    def is_legend(self) -> bool:
        """Whether it only lists the verdicts that there are, each once, and says of nothing that it is bad."""
        vocabulary = self.matcher.rule_set.vocabulary
        filled = [[cell for cell in self._samples(at).cells if cell.strip()] for at in range(len(self.headers))]
        for position, cells in enumerate(filled):
            if len(set(cells)) == len(cells) and {GOOD, BAD} <= {verdict_in(cell, vocabulary) for cell in cells}:
                beside = [at for at, others in enumerate(filled) if at != position and len(others) >= len(cells)]
                return not any(self._may_name_parts(at, position, len(filled[at]) == len(cells)) for at in beside)
        return False

    def _may_name_parts(self, position: int, of_verdicts: int, is_as_long: bool) -> bool:
        """A legend's meanings stand to the right of its verdicts, and other lists beside it have other lengths."""
        header, vocabulary = self.headers[position], self.matcher.rule_set.vocabulary
        claim = self.matcher.claim(header)
        if claim and claim.input.name != "unit" and (claim.is_exact or claim.input.name == "id"):
            return True
        is_other_list = self.matcher.wording.words(header) <= vocabulary.names | vocabulary.context
        return position < of_verdicts and is_as_long and not is_other_list

    def bad_field(self) -> Doubt | None:
        """On a cover sheet, a label such as `Overall result` with the bad verdict beside it."""
        vocabulary = self.matcher.rule_set.vocabulary
        columns = ([header, *self._samples(at).cells[:_COVER_ROWS]] for at, header in enumerate(self.sheet.headers))
        for row in zip(*columns, strict=False):
            for label, cell in pairwise(cell for cell in row if cell.strip()):
                claim = self.matcher.claim(label) if verdict_in(cell, vocabulary) == BAD else None
                if (
                    claim
                    and vocabulary.verdict in (claim.input.name, *claim.meanings)
                    and not verdict_in(label, vocabulary)
                ):
                    file, sheet = self.sheet.account.file, self.sheet.account.sheet
                    return Doubt.of("cover_rejects", "choose_sheet", file=file, sheet=sheet, label=label, value=cell)
        return None

    def _has_plus(self, column: Column) -> bool:
        return any(text.startswith("+") for text in self._samples(column.position).texts)

    def _assigned(self, is_main: bool) -> Assignment:
        matcher, rule_set = self.matcher, self.matcher.rule_set
        bounds = loose_bounds(self.headers, matcher)
        left_out = {*bounds, *self._beside_characteristics()}
        assignment = Assigner(self.headers, matcher, self._samples, self.sheet.place).assign(left_out)
        Zones(assignment, matcher, self._samples, self._elsewhere).settle(self.headers, bounds)
        subject, tolerance = assignment.columns.get(rule_set.join), rule_set.vocabulary.zone.tolerance
        if (
            subject
            and tolerance in matcher.options.set
            and any(map(names_a_fit, self._samples(subject.position).texts))
        ):
            assignment.passed_over[subject.position] = (tolerance,)
        read = {name: column.position for name, column in assignment.columns.items()}
        by_content = find_by_content(self.sheet, rule_set, read, matcher.options.ignore) if is_main else {}
        for name, position in by_content.items():
            if name not in matcher.mapped:
                assignment.columns[name] = Column(position, self.headers[position], matcher.inputs[name])
        return assignment

    def _beside_characteristics(self) -> list[int]:
        """On a wide sheet, the columns whose words alone would make them its readings or their names."""
        matcher, rule_set = self.matcher, self.matcher.rule_set
        claims = [matcher.claim(header) for header in self.headers] if matcher.wide else []
        if all(claim.input.name in matcher.inputs for claim in claims if claim):
            return []
        return [
            position
            for position, claim in enumerate(claims)
            if claim and not matcher.find_exact(self.headers[position])
            if claim.input.name in (rule_set.wide, rule_set.join) and rule_set.vocabulary.verdict not in claim.meanings
        ]

    def _describe(self) -> None:
        account, assignment = self.sheet.account, self._assignment
        names = {declared.name: f"readings of {key}" for key, declared in self.matcher.wide.items()}
        account.columns = {names.get(column.input.name, column.input.name): column.header for column in self.columns}
        described = {column.position for column in self.columns}
        for column in assignment.every_column():
            if column.position not in described:
                described.add(column.position)
                account.columns[_free_name(column.input.name, account.columns)] = column.header
        if assignment.negated:
            account.notes.append(f"The deviations under '{assignment.negated.header}' were taken as negative.")


def match_columns(
    sheet: Table, plain: Headers, matcher: Headers, rule_set: RuleSet, joined: SecondFile | None
) -> Matched:
    """`matcher` also has the characteristics of a control plan, for a sheet that has no column to name them in."""
    if joined:
        plain.prefer(joined.account.columns[rule_set.join])
    claims = (plain.find_exact(header) for header in sheet.headers)
    if matcher is not plain and any(claim and claim[0].name == rule_set.join for claim in claims):
        matcher = plain
    match = Matched(sheet, matcher, {*matcher.options.set, *(joined.account.columns if joined else ())})
    own = [column.header for column in match.columns if column.input.name == rule_set.wide]
    if own and match.is_wide:
        raise NormcheckError(f"{sheet.place}: the readings in '{own[0]}' have no {rule_set.join} in the control plan.")
    _doubt_shared_loads(match, joined)
    return match


def _doubt_shared_loads(match: Matched, joined: SecondFile | None) -> None:
    """The count and the load may each stand in either file."""
    sheet, matcher = match.sheet, match.matcher
    counts = [Sample(sheet.sample(column.position)) for column in match.columns if column.input.name == COUNT]
    is_elsewhere = COUNT in (*matcher.options.set, *(joined.account.columns if joined else ()))
    if not is_elsewhere and not any(number and number > 1 for sample in counts for number in sample.numbers):
        return
    for account in (sheet.account, *([joined.account] if joined else [])):
        sheet_name = account.sheet if account is sheet.account else ""
        sheet.account.doubts += doubts_of_sharing(account.columns, matcher, account.file, sheet_name)


def match_second_file(sheet: Table, matcher: Headers) -> Matched:
    """The table of --with, whose rows are not judged by themselves. A control plan lacks no reading."""
    match = Matched(sheet, matcher, {*matcher.options.set, matcher.rule_set.wide}, is_main=False)
    match.unread.doubt_without_trial()
    return match


def require_mapped(matches: Sequence[Matched], options: ReadOptions, joined: SecondFile | None) -> None:
    """Refuses a --map whose column is in no table."""
    mapped = {key for match in matches for header in match.headers for key in match.matcher.keys_naming(header)}
    second_headers = set(joined.account.columns.values()) if joined else set()
    mapped |= {key for header in second_headers for key in matches[0].matcher.keys_naming(header)}
    for name, header in options.map.items():
        if name not in mapped and not (joined and name in joined.mapped):
            headers = [header for match in matches for header in match.sheet.headers if header]
            raise NormcheckError(
                f"{matches[0].sheet.account.file}: --map: there is no column '{header}'.{nearest(header, headers)}"
            )


def needed_sheets(matches: Sequence[Matched], rule_set: RuleSet) -> list[Matched]:
    """The sheets with a column that sets a rule off. The doubts about the others go with the first of them."""
    usable = [match for match in matches if match.is_usable]
    if not usable:
        raise _no_column(matches[0].sheet, _triggers(rule_set))
    needed = [match for match in usable if len(matches) == 1 or _is_needed(match, rule_set)] or usable
    first, others = needed[0].sheet.account, [match for match in matches if match not in needed]
    for other in others:
        if other.is_legend():
            continue
        other.unread.doubt_without_trial()
        field = other.bad_field()
        if field:
            first.doubts.append(field)
        first.doubts += other.sheet.account.doubts
        first.doubted |= other.sheet.account.doubted
    if others:
        names = ", ".join(f"'{other.sheet.account.sheet}'" for other in others)
        first.notes.append(f"Sheets without the needed columns, not read: {names}.")
    return needed


def _is_needed(match: Matched, rule_set: RuleSet) -> bool:
    """A summary with a column of OK is no table of gauged characteristics, unless it names them."""
    read = match.sheet.account.columns.keys()
    has_verdicts = (match.calls_a_row_bad() and not match.is_legend()) or any(
        column.input.name == rule_set.join and match.matcher.find_exact(column.header) for column in match.columns
    )
    triggers = set(_triggers(rule_set)) - (set() if has_verdicts else {rule_set.vocabulary.verdict})
    return bool(match.sheet.account.doubts or match.is_wide or triggers & read)


@lru_cache(maxsize=16)
def _is_good_for_gauged_rows(rule_set: RuleSet) -> bool:
    verdict, account = rule_set.vocabulary.verdict, rule_set.vocabulary.zone.reading
    rules = [rule for rule in rule_set.rules if verdict in rule.applies.inputs | rule.passes.inputs]
    return all(account in rule.applies.inputs for rule in rules)


def _triggers(rule_set: RuleSet) -> list[str]:
    """The inputs that set a rule off, the readings first."""
    vocabulary = rule_set.vocabulary
    by_rule = [rule.applies.inputs or rule.passes.inputs for rule in rule_set.rules]
    # A rule that a user adds to the set may be set off by an input that the set's list does not know.
    unlisted = [inputs for inputs in by_rule if inputs.isdisjoint(vocabulary.sheets_with)]
    names = {*vocabulary.sheets_with, *frozenset().union(*unlisted)}
    return sorted(names, key=lambda name: (name not in vocabulary.readings, name))


def _no_column(sheet: Table, wanted: Sequence[str]) -> NormcheckError:
    headers = [f"'{header[:40]}'" for header in sheet.headers if header.strip()]
    if not headers:
        return NormcheckError(f"{sheet.place}: there is no table here.")
    return NormcheckError(
        f"{sheet.place}: no column is one that the rule set reads, such as {', '.join(wanted[:8])}. "
        f"The headers are {', '.join(headers[:15])}. "
        "Name a column with --map INPUT=COLUMN, or the headers' line with --header-line."
    )


def _free_name(name: str, taken: Collection[str]) -> str:
    numbered = (f"{name} ({number})" for number in count(2))
    return next(free for free in chain([name], numbered) if free not in taken)
