"""The input that each field of a block is read as."""

from dataclasses import dataclass, field
from enum import StrEnum

from normcheck.engine.language.model import Input


class Why(StrEnum):
    """What a role was proposed by."""

    PLACE = "its place in the layout"
    TERM = "its machine's term for it, which leaves its sign open"
    NAME = "its header, which is an input's name or alias, or which --map names"
    WORDS = "the words of its header"
    FALLBACK = "its header, for want of a better one"
    CELLS = "its cells"


@dataclass(frozen=True)
class Role:
    position: int
    """Of the field."""
    header: str
    input: Input
    unit: str = ""
    """The unit that the header names."""
    why: Why = field(default=Why.WORDS, compare=False)

    @property
    def key(self) -> str:
        """The field's name in a chunk."""
        return str(self.position)


@dataclass(frozen=True)
class Alternative:
    """A second interpretation of a row: with these roles, and with the inputs in `blank` left blank."""

    columns: tuple[Role, ...]
    message: str
    blank: tuple[str, ...] = ()
    binding: bool = False
    only_outside: bool = False
    """Whether the columns are limits that matter only on a row whose reading they do not enclose."""


@dataclass(frozen=True)
class VerdictColumn:
    column: Role
    question: str | None
    """The verdict that a mark in it gives."""
    is_proven: bool
    """Whether its first cells hold verdicts, so that a cell which holds none is a fault."""


@dataclass
class Assignment:
    """The roles of a block's fields. A field without one is not used."""

    columns: dict[str, Role] = field(default_factory=dict)
    alternatives: list[Alternative] = field(default_factory=list)
    verdicts: list[VerdictColumn] = field(default_factory=list)
    negated: Role | None = None
    """A lower deviation that is written without its sign."""
    maybe_negated: Role | None = None
    lone_deviations: tuple[Role, ...] = ()
    """Those beside which a blank deviation may be 0 or open."""
    passed_over: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """For a field, the inputs that its header may name and that it was not read as."""
    units: int | None = None
    """A field with the unit of each row, if the rule set has no input for that."""
    sampling_numbers: tuple[int, ...] = ()
    """The positions of a sampling plan's `Accept` and `Reject`, which are no verdicts."""

    def second_candidates(self) -> list[Role]:
        return [role for alternative in self.alternatives for role in alternative.columns]

    def every_role(self) -> list[Role]:
        return [*self.columns.values(), *self.second_candidates(), *(verdict.column for verdict in self.verdicts)]
