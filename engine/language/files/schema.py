"""The keys of a rule file. Most are optional here, because `extends` may leave them to the base."""

from typing import Literal, Self

from pydantic import Field

from normcheck._yaml import Spec, Text
from normcheck.engine.language.files.vocabulary_spec import ColumnsSpec

Basis = Literal["standard", "textbook", "catalogue", "company", "convention", "unverified"]


class InputSpec(Spec):
    """A column that the rule set reads."""

    type: Literal["number", "integer", "text", "boolean"] = "number"
    unit: Text = ""
    """The unit of a cell that names none."""
    title: Text = ""
    aliases: list[Text] = Field(default_factory=list)
    """Other headers for the column."""
    fallbacks: list[Text] = Field(default_factory=list)
    """Headers that count only where no column has the name or an alias. The first that is present is taken."""
    choices: list[Text] | dict[str, list[Text]] = Field(default_factory=list)
    """The allowed texts, or a map from each to its other spellings."""
    min: float | None = None
    max: float | None = None
    above: float | None = None
    below: float | None = None
    default: Text = ""
    """The value of a blank cell."""
    default_from: Text = ""
    """A formula for the value of a blank cell."""
    default_is_given: bool = False
    """`default_from` repeats what the row says, so that given() is true of it."""
    stated_in: Text = ""
    """A formula for what the row states elsewhere. It fills a blank cell, and must pass too where it differs."""
    assumed: bool | None = None
    """Whether the default is an assumption that a user might dispute. Unless set: `default` is, `default_from` not."""
    named_on_failure: bool = False
    """A wrong assumption is a likely cause of a failure, so the failure's message names the assumed value."""
    basis: Basis | None = None
    """Where the default comes from."""
    caveat: Text = ""
    """Repeated by each verdict that rests on the default."""
    unit_from: Text = ""
    """A text input that, where filled, names the unit on that row."""
    unit_role: Literal["reading", "drawing", "deviation"] = "reading"
    """What this input's unit says of a number beside it that has none. That of a size on the drawing decides."""
    is_upper_limit: bool = False
    """For a size of the drawing: where it stands alone, a reading may lie far below it."""
    unit_by: Text = ""
    """A text input that gives a bare number its unit, where it names one of the right kind."""
    counts_pieces: bool = False
    """The number may run into thousands, so 5.000 is never taken for 5."""
    ok_means: bool | None = None
    """For a yes or no: the answer that a verdict such as OK gives. NOK gives the other."""
    keep_case: bool = False
    placeholder: Text = ""
    """A regular expression for a whole text that says nothing, and so gives way to a second file's."""
    must_use: Text = ""
    """A filled cell that no check uses makes the row unjudged: if `true`, or where this formula holds."""
    recognised_by: Literal["", "description"] = ""
    """A parser. Where no header names the input, it takes the column whose cells that parser recognises."""

    def changed_by(self, other: Self) -> Self:
        """Further headers add to the base's, so that a column which the base reads is never lost."""
        changed = super().changed_by(other)
        changed.aliases = list(dict.fromkeys([*self.aliases, *other.aliases]))
        if "default_from" in other.model_fields_set:
            changed.default_is_given = other.default_is_given
        return changed


class LookupSpec(Spec):
    """A CSV table searched by keys and a range, or a parser."""

    title: Text = ""
    table: Text = ""
    match: dict[str, Text] = Field(default_factory=dict)
    """The formula that each key column must equal."""
    range: dict[str, Text] = Field(default_factory=dict, max_length=1)
    """`x: formula` finds the row with x_over < formula <= x_up_to."""
    parser: Literal["thread", "thread_class", "tolerance", "description", "conversion", "control"] | None = None
    of: Text = ""
    """The text that the parser reads."""


class ValueSpec(Spec):
    """A named formula."""

    formula: Text = ""
    unit: Text = ""
    title: Text = ""
    source: Text = ""
    caveat: Text = ""
    """Repeated by each verdict that rests on the value."""


class FunctionSpec(Spec):
    """A formula with arguments."""

    of: list[str]
    formula: Text
    title: Text = ""
    source: Text = ""


class RuleSpec(Spec):
    """A criterion. `title`, `check`, `source` and `basis` are required, unless the base has them."""

    id: str = Field(pattern=r"^[\w.-]+$")
    title: Text = ""
    when: Text = ""
    """Where the rule applies."""
    check: Text = ""
    """`value <= upper`, `value >= lower`, `lower <= value <= upper`, or any other condition."""
    severity: Literal["error", "warning"] = "error"
    source: Text = ""
    source_from: Text = ""
    """A text formula for the source on one row, where that is narrower."""
    basis: Basis | None = None
    hint: Text = ""
    """What to do about a fail."""
    what: Text = ""
    """The value's name in messages."""
    message: Text = ""
    """The message of a failed yes-or-no check, with {formulas} in braces."""
    guard_band: Text = ""
    """A formula: a value closer than this to a limit is inconclusive."""
    unit_from: Text = ""
    utilisation: Text = ""
    shows: list[str] = Field(default_factory=list)
    """Values that the calculation shows although the check does not need them."""
    governs: bool = True
    category: Literal["critical", "major", "minor"] | None = Field(None, alias="class")
    enabled: bool = True


class ConstraintSpec(Spec):
    """What must hold between a row's inputs, for them to be meant."""

    inputs: list[str] = Field(min_length=1)
    """The cells that a breach makes unusable."""
    when: Text = "true"
    check: Text
    message: Text
    """Follows the cell's name and value, with {formulas} in braces."""


class GapSpec(Spec):
    """A reason for `row.checked` to be unjudged."""

    when: Text
    message: Text


class CoverageSpec(Spec):
    """How well each row was checked."""

    gaps: list[GapSpec] = Field(default_factory=list)
    groups: dict[str, Text] = Field(default_factory=dict)
    shows: dict[str, Text] = Field(default_factory=dict)
    """More columns of parts.csv, each with its formula."""
    remarks: list[GapSpec] = Field(default_factory=list)
    """What the summary counts without making a finding of it."""
    unclear: list[GapSpec] = Field(default_factory=list)
    """Rows that the summary lists as not understood, without making a finding of them."""


class SizingSpec(Spec):
    """The sizes to try for a failing row."""

    input: str
    table: Text
    when: Text = "true"
    match: dict[str, Text] = Field(default_factory=dict)
    clear: list[str] = Field(default_factory=list)


class FurtherColumnsSpec(Spec):
    """Reads the unused columns whose headers have a word that is a header of some input, as `visual NOK` has."""

    of: str
    """That input. It must have a column of its own."""
    inputs: list[str]
    """The inputs that take those columns, one each."""
    by_word: dict[str, list[Text]] = Field(default_factory=dict)
    """Inputs that come first for a header with one of their words."""
    unless: list[Text] = Field(default_factory=list)
    """A header with one of these words stays unused."""


class ExampleSpec(Spec):
    """A row, and the verdicts and results that it must give."""

    title: Text = ""
    given: dict[str, Text]
    expect: dict[str, Text] = Field(min_length=1)


class RuleFile(Spec):
    """A normcheck rule set."""

    id: Text = ""
    title: Text = ""
    version: Text = ""
    description: Text = ""
    extends: Text = ""
    """A file or built-in set that this one changes."""
    include: list[Text] | Text = Field(default_factory=list)
    """Files or built-in sets that this one adds to."""
    when: Text = ""
    """Where the rules of this file apply."""
    subject: Text = ""
    """A text formula that says what a row is about."""
    join: str = "id"
    """The input on which --with joins a second file."""
    wide: str = ""
    """The input that the cells of a wide sheet feed."""
    plan_inputs: list[str] = Field(default_factory=list)
    """The criteria. A row is also judged by those of the --with file alone, so that its own cannot loosen them."""
    other_columns: list[Text] = Field(default_factory=list)
    """Usual headers that are not misspellings of an input."""
    further_columns: FurtherColumnsSpec | None = None
    columns: ColumnsSpec | None = None
    """The words by which headers are recognised."""
    inputs: dict[str, InputSpec] = Field(default_factory=dict)
    lookups: dict[str, LookupSpec] = Field(default_factory=dict)
    functions: dict[str, FunctionSpec] = Field(default_factory=dict)
    values: dict[str, ValueSpec] = Field(default_factory=dict)
    rules: list[RuleSpec] = Field(default_factory=list)
    constraints: list[ConstraintSpec] = Field(default_factory=list)
    disputed_when: Text = ""
    """Where the file itself calls the row bad. A row on which no rule finds fault is then unjudged."""
    coverage: CoverageSpec | None = None
    sizing: SizingSpec | None = None
    examples: list[ExampleSpec] = Field(default_factory=list)
    templates: dict[str, list[dict[str, Text]]] = Field(default_factory=dict)
