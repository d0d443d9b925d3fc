"""One table on its way from a map to typed rows: each chunk is proposed, applied and accounted for."""

from collections.abc import Collection, Iterator
from functools import cached_property, lru_cache

import polars as pl

from normcheck.datasets.accounting.description import describe, notes_of_what_is_left_out
from normcheck.datasets.accounting.guard import Guard
from normcheck.datasets.accounting.statistics import extremes_beyond, with_extremes
from normcheck.datasets.accounting.trial import Trial
from normcheck.datasets.accounting.unread import Unread
from normcheck.datasets.cells.chunks import UNREAD, Typing, typed_chunk
from normcheck.datasets.cells.notation import Notation
from normcheck.datasets.cells.verdicts import verdicts_of_lines, with_nonconformances
from normcheck.datasets.formats.grid import OPTIONAL
from normcheck.datasets.maps.apply import ROW, apply
from normcheck.datasets.maps.block import OtherRow
from normcheck.datasets.maps.places import InColumn, InReadings
from normcheck.datasets.marked_cells import MarkedCells
from normcheck.datasets.propose.inputs.roles import add_roles
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.tables import MachineTable, Wanted
from normcheck.datasets.words.headers import Headers
from normcheck.engine.language.model import RuleSet


class MappedTable:
    """Its account is complete once all its rows are taken and weighed."""

    def __init__(
        self, proposal: Proposal, matcher: Headers, elsewhere: Collection[str], *, is_main: bool = True
    ) -> None:
        """Another file, or --set, gives the inputs in `elsewhere`."""
        proposal.table.account.routine_notes = [note for note in proposal.block.notes if " --" not in note]
        self.matcher, self.samples = add_roles(proposal, matcher, elsewhere, is_main=is_main)
        self.proposal, self.table, self.block = proposal, proposal.table, proposal.block
        self.account, self.assignment = self.table.account, self.block.assignment
        self.roles = sorted(self.assignment.columns.values(), key=lambda role: role.position)
        describe(self.table, self.block)
        self.unread = Unread(self.account, self.block, self.matcher, elsewhere)
        if not isinstance(self.table, MachineTable):
            self.unread.examine(self.samples)
        self.guard = Guard(self.table, proposal.data(), self.unread, self.samples, is_judged=is_main)

    @property
    def needs_trial(self) -> bool:
        """Whether something that was not used waits to be tried on the rows."""
        return bool(self.unread.suspects) or self.guard.needs_trial

    def weighed(self, rows: pl.DataFrame) -> pl.DataFrame:
        """Doubts whatever could change a verdict on these typed rows, and returns them without the suspect columns."""
        if not self.needs_trial:
            return rows
        trial = Trial(rows, self.matcher.rule_set)
        self.unread.weigh(trial)
        self.guard.weigh(trial)
        return rows.drop(pl.selectors.starts_with(UNREAD))

    @cached_property
    def typing(self) -> Typing:
        assignment, decimals, is_named = self.assignment, self.block.decimals, bool(self.matcher.options.decimal)
        roles = (*self.roles, *assignment.second_candidates())
        unsigned = filter(None, (assignment.negated, assignment.maybe_negated))
        with_plus = (role for role in unsigned if any(text[0] == "+" for text in self.samples(role.position).texts))
        return Typing(
            tuple(self.roles),
            tuple((role, Notation(decimals.get(role.position, "."), is_named, role.unit)) for role in roles),
            self.matcher.vocabulary,
            tuple(assignment.alternatives),
            tuple(assignment.verdicts),
            assignment.negated,
            assignment.maybe_negated,
            _is_good_for_gauged_rows(self.matcher.rule_set),
            next(with_plus, None),
            assignment.units,
            assignment.lone_deviations,
        )

    def chunks(self) -> Iterator[pl.DataFrame]:
        """The rows, typed and under the names of their inputs."""
        return (typed_chunk(rows, self.typing) for rows in self.raw_chunks())

    def raw_chunks(self) -> Iterator[pl.DataFrame]:
        """The cells of the fields that are read, by position, and those of the suspects."""
        read = self.typing.wanted
        stated = [verdict.column.position for verdict in self.assignment.verdicts]
        watched = self.unread.watched()
        unread_keys = [str(position) for position in watched if position not in (*read, *stated)]
        for rows in self.applied(dict.fromkeys([*watched, *stated], OPTIONAL) | read):
            carrying = self.unread.carried(self._with_verdicts_of_lines(rows, stated))
            for key in unread_keys:
                carrying.drop_in_place(key)
            yield carrying

    def applied(self, wanted: Wanted) -> Iterator[pl.DataFrame]:
        """A row to each reading, with these fields."""
        block, marked = self.block, MarkedCells(self.account, self.matcher)
        other_rows: list[OtherRow] = []
        columns = self.proposal.columns_for(wanted)
        guarded = {position: OPTIONAL for position in self.guard.start() if position not in columns}
        for whole in self.table.chunks({**columns, **guarded}):
            chunk = whole.drop(map(str, guarded)) if guarded else whole
            block = self.proposal.for_chunk(block, chunk)
            chunk = marked.in_chunk(block, chunk)
            self.guard.look_at(block, whole)
            other_rows += block.other_rows
            if block.nonconformance is not None:
                chunk = with_nonconformances(chunk, block.nonconformance)
            extremes = extremes_beyond(block, chunk, self.account, self.matcher.vocabulary)
            for rows in apply(block, chunk, wanted):
                yield with_extremes(marked.without_struck(block, rows), extremes)
        self.guard.finish()
        notes = list(notes_of_what_is_left_out(block, other_rows))
        self.account.notes += notes
        self.account.routine_notes += notes

    def _with_verdicts_of_lines(self, rows: pl.DataFrame, stated: list[int]) -> pl.DataFrame:
        if not self.block.readings:
            return rows
        places = {at: field.place for at, field in self.block.fields.items() if str(at) in rows}
        readings = [at for at, place in places.items() if isinstance(place, InReadings)]
        of_pieces = [at for at, place in places.items() if isinstance(place, InColumn) and place.piece]
        verdicts = [rows[str(position)] for position in dict.fromkeys([*stated, *of_pieces])]
        if not readings or not verdicts:
            return rows
        return rows.with_columns(
            verdicts_of_lines(verdicts, rows[str(readings[0])], rows[ROW], self.matcher.vocabulary)
        )


@lru_cache(maxsize=16)
def _is_good_for_gauged_rows(rule_set: RuleSet) -> bool:
    verdict, reading = rule_set.vocabulary.verdict, rule_set.vocabulary.zone.reading
    rules = [rule for rule in rule_set.rules if verdict in rule.applies.inputs | rule.passes.inputs]
    return all(reading in rule.applies.inputs for rule in rules)
