"""The form in which rows reach the engine.

A batch is a polars DataFrame. Each input has a column of its name: Float64 in the input's unit (integers too),
Boolean, or String (trimmed, a choice in its declared spelling). A blank or unusable cell is null, never NaN or
the empty text. Only `LINE` is required: a column that is absent is the same as one that is all null.
"""

LINE = "@line"
"""Int64: the line or sheet row that a person would open."""
FILE = "@file"
"""String: the file of a row that does not come from the table's own file."""
SHEET = "@sheet"
"""String: the sheet of each row, in a batch that holds several tables."""

COLUMN = "@column"
"""String: the column of the reading, where a line holds several."""

ROW_FAULT = "@fault"
"""String: why the whole row cannot be judged."""
NOTE = "@note"
"""String: what every finding of the row must also say."""
STATED = "@stated"
"""Boolean: whether the file itself calls the row conforming."""
ALTERNATIVES = "@alternatives"
"""List of structs: the row's other interpretations. Each is a whole row, with `DOUBT` or `CONFLICT` or both."""

DOUBT = "@doubt"
"""String: how an ambiguous cell may be read, and what settles it."""

CONFLICT = "@conflict"
"""String: what two sources state differently. Both are criteria, so a fail under either stays a fail."""

PARTIAL = "@partial"
"""Boolean: this interpretation states only a part of what is needed, so it does not count where it is unjudged."""

OWN_ID = "@id"
"""Not a column, but a label that a rule set may ask for: the id as the file has it, and null where it has none."""


def fault_column(name: str) -> str:
    """String: why a filled cell is unusable, quoting it, to follow the input's name: `'n/a' is not a number`."""
    return f"{name}:fault"


def origin_column(name: str) -> str:
    """String: where a value came from, if not from its own row: `--set`, `loads.csv:3`."""
    return f"{name}:origin"


def preset_column(name: str) -> str:
    """Boolean: whether the value comes from --set, which fills only what nothing else states."""
    return f"{name}:preset"


def input_of(column: str) -> str:
    """The input that a column belongs to, as `force:fault` does to `force`."""
    return column.partition(":")[0]
