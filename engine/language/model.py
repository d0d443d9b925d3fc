"""A compiled rule set: plain, picklable data with every name resolved and every unit checked."""

from dataclasses import dataclass, field
from typing import Any, Literal

import polars as pl

from normcheck.engine.language.vocabulary import Vocabulary

Scalar = float | str | bool
Type = Literal["number", "text", "boolean", "any"]
Severity = Literal["error", "warning"]

ROW_CHECKED = "row.checked"
JUDGED = "@judged"
"""The input behind `judged()`, which the engine fills once the rules have run."""
TABLE_LINE = "@line"


@dataclass(eq=False, repr=False)
class Node:
    """One operation of a formula. Equal operations are one object, so each is worked out once."""

    op: str
    args: tuple["Node", ...] = ()
    data: Any = None
    type: Type = "number"
    unit: str = ""
    loose: bool = False
    """Whether this text compares without regard to case and spacing."""

    def __post_init__(self) -> None:
        own = [self.data.name] if self.op == "input" else []
        self.inputs: frozenset[str] = frozenset(own).union(*(arg.inputs for arg in self.args))
        self.depth: int = 1 + max((arg.depth for arg in self.args), default=0)
        self.parents = self.order = 0
        for arg in self.args:
            arg.parents += 1


def written(node: Node) -> Node:
    """The node without the wrappers that the compiler put round what the author wrote."""
    return written(node.args[0]) if node.op in ("scale", "allow", "fold", "limit", "default") else node


def statements(node: Node) -> list[Node]:
    """For an input, the formulas for what the row says of it outside its cell. `given` counts them."""
    if node.op != "input" or not node.args:
        return []
    input = node.data
    has_both = input.stated_in and (input.default_from or input.default is not None)
    fallbacks = node.args[0].args if has_both else node.args
    return [one for one in fallbacks if one.op != "default" or (input.default_from and input.default_is_given)]


def range_columns(name: str) -> tuple[str, str]:
    """The two columns of a table that bound a range."""
    return f"{name}_over", f"{name}_up_to"


@dataclass(frozen=True, eq=False)
class Input:
    """A column that a rule set reads."""

    name: str
    type: Literal["number", "integer", "text", "boolean"] = "number"
    unit: str = ""
    title: str = ""
    aliases: tuple[str, ...] = ()
    fallbacks: tuple[str, ...] = ()
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Each allowed text, with its other spellings."""
    min: float | None = None
    max: float | None = None
    above: float | None = None
    below: float | None = None
    default: Scalar | None = None
    default_from: str = ""
    default_is_given: bool = False
    stated_in: str = ""
    assumed: bool = False
    named_on_failure: bool = False
    basis: str = ""
    caveat: str = ""
    unit_from: str = ""
    """The input that, where it is filled, names this one's unit on that row."""
    unit_role: Literal["reading", "drawing", "deviation"] = "reading"
    is_upper_limit: bool = False
    """For a size of the drawing: where it stands alone, a reading may lie far below it."""
    unit_by: str = ""
    """The input that gives a bare number its unit, where it names one of the right kind."""
    counts_pieces: bool = False
    ok_means: bool | None = None
    keep_case: bool = False
    placeholder: str = ""
    must_use: bool = False
    recognised_by: str = ""


@dataclass(frozen=True, eq=False)
class Value:
    """A named formula."""

    name: str
    formula: str
    title: str = ""
    source: str = ""
    caveat: str = ""


@dataclass(frozen=True, eq=False)
class Lookup:
    """A table searched by keys and at most one range, or a parser that makes a row from a text."""

    name: str
    source: str
    """The table's file name, or the parser's name."""
    columns: dict[str, tuple[Type, str]]
    """The type and unit of each column."""
    keys: tuple[str, ...] = ()
    range: str = ""
    table: pl.DataFrame | None = None
    title: str = ""


@dataclass(frozen=True, eq=False)
class Limits:
    """The numbers of a comparison, all in `unit`. An infinite limit is open."""

    value: Node
    lower: Node | None
    upper: Node | None
    unit: str
    what: str


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    title: str
    severity: Severity
    source: str
    basis: str
    hint: str
    when: str
    check: str
    applies: Node
    comparison: Node
    """The check as it was written."""
    passes: Node
    """The check, narrowed by the guard band."""
    tolerable: Node | None = None
    """The check, widened by the guard band: a row that does not pass but is tolerable is inconclusive."""
    guard_band: Node | None = None
    limits: Limits | None = None
    message: Node | None = None
    source_label: Node | None = None
    unit_label: Node | None = None
    utilisation: Node | None = None
    shows: tuple[Node, ...] = ()
    governs: bool = True
    category: str = ""
    """critical, major or minor: picks the AQL of a lot."""


@dataclass(frozen=True, eq=False)
class Constraint:
    """Where `breached` holds, the cells of these inputs are unusable."""

    inputs: tuple[str, ...]
    breached: Node
    message: Node


@dataclass(frozen=True, eq=False)
class Gap:
    """A reason why a row is not properly checked."""

    when: Node
    message: Node


@dataclass(frozen=True, eq=False)
class Sizing:
    """The standard sizes that are tried, in order, in place of a failing row's own."""

    input: str
    when: Node
    candidates: Node
    """A lookup's row, but one whose keys match many."""
    clear: tuple[str, ...]


@dataclass(frozen=True)
class FurtherColumns:
    """Each field is described with the key of its name, in `FurtherColumnsSpec`."""

    of: str
    inputs: tuple[str, ...]
    by_word: dict[str, tuple[str, ...]]
    unless: tuple[str, ...]


@dataclass(frozen=True)
class Example:
    place: str
    title: str
    given: dict[str, str]
    expect: dict[str, str]


@dataclass(frozen=True, eq=False)
class RuleSet:
    definitions: dict[str, Node]
    """Inputs and values, each after those it needs. That order, standing first, also keeps pickling shallow."""
    id: str
    title: str
    version: str
    description: str
    inputs: dict[str, Input]
    lookups: dict[str, Lookup]
    rules: tuple[Rule, ...]
    files: dict[str, str]
    """The SHA-256 of each rule file and table, by path. A built-in file's path starts with `normcheck:`."""
    vocabulary: Vocabulary
    functions: dict[str, str] = field(default_factory=dict)
    """The formula of each call, such as `circle(d)`."""
    labels: tuple[str, ...] = ("id", "lot")
    """The inputs that name a row, and are no criteria."""
    copied: tuple[str, ...] = ("id", "lot")
    """The inputs and values that each finding shows. This has no bearing on how a file is read or judged."""
    subject: Node | None = None
    join: str = "id"
    """The input on which a second file is joined."""
    wide: str = ""
    """The input that the cells of a wide sheet feed."""
    plan_inputs: tuple[str, ...] = ()
    """The inputs that a row's own cells must not loosen, where the joined file states some of them."""
    other_columns: tuple[str, ...] = ()
    further_columns: FurtherColumns | None = None
    second_sources: dict[str, Node] = field(default_factory=dict)
    """For an input, what the row states of it outside its cell."""
    constraints: tuple[Constraint, ...] = ()
    disputes: tuple[Node, ...] = ()
    """Where the file itself calls the row bad."""
    gaps: tuple[Gap, ...] = ()
    groups: dict[str, Node] = field(default_factory=dict)
    shows: dict[str, Node] = field(default_factory=dict)
    remarks: tuple[Gap, ...] = ()
    unclear: tuple[Gap, ...] = ()
    must_use_when: dict[str, Node] = field(default_factory=dict)
    """For an input whose `must_use` is a formula, the rows on which its stated cell must be used."""
    sizing: Sizing | None = None
    examples: tuple[Example, ...] = ()
    templates: dict[str, tuple[dict[str, str], ...]] = field(default_factory=dict)
