"""The table of judged readings, from which lots are made: a row for each verdict, passes included.

Every table has all the columns of `READINGS`, whatever the rule set. A column that the rule set lacks is null, or
false if it is a flag.
"""

from collections.abc import Callable
from typing import Literal

import polars as pl
from polars import col

from normcheck.engine.account import Account
from normcheck.engine.audit import findings
from normcheck.engine.audit.identity import COUNTED
from normcheck.engine.batch import OWN_ID, fault_column, input_of, preset_column
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.language.model import RuleSet

LabelKind = Literal["limit", "statistic", "extreme", "total"]
ClassifyLabel = Callable[[str], LabelKind | None]
"""Says what a label such as `USL`, `Mean`, `Max` or `Total` names. None for the name of a piece."""

QTY_FAULT, SIZE_FAULT, CLASS_FAULT = fault_column("qty"), fault_column("lot_size"), fault_column("defect_class")

_TEXT, _NUMBER, _FLAG = pl.String(), pl.Float64(), pl.Boolean()
_PLACE = {"file": _TEXT, "sheet": _TEXT, "line": pl.Int64(), "characteristic": _TEXT}
_PIECE = {
    "id": _TEXT,  # As findings show it: the line, where the row has no id.
    OWN_ID: _TEXT,
    "possible_id": _TEXT,
    "cavity": _TEXT,
    "measuring_point": _TEXT,
    "subgroup": _TEXT,
    "qty": _NUMBER,
    QTY_FAULT: _TEXT,
}
_LOT = {
    "lot": _TEXT,
    "supplier": _TEXT,
    "part": _TEXT,
    preset_column("supplier"): _FLAG,
    preset_column("part"): _FLAG,
    "lot_size": _NUMBER,
    SIZE_FAULT: _TEXT,
    "date": _TEXT,
}
_CLASS = {"defect_class": _TEXT, CLASS_FAULT: _TEXT}
_FROM_LABELS = _PIECE | _LOT | _CLASS
"""These come from the rule set's labels. Any other input of such a name means something else."""
_FROM_DEFINITIONS = {
    COUNTED: _FLAG,
    **dict.fromkeys(["lower_limit", "upper_limit"], _NUMBER),
    **dict.fromkeys(["has_natural_lower", "has_natural_upper", "is_zone", "has_bonus"], _FLAG),
    **dict.fromkeys(["inspected", "nonconforming", "rework"], _NUMBER),
}
"""The inputs and values by which a rule set of dimensions describes its limits, and one of counts its counts."""
_KINDS = {
    "id_kind": _TEXT,  # The `LabelKind` of the row's id, or of its possible id.
    "is_total": _FLAG,  # Whether a row of counts is labelled as a total.
    "lot_is_total": _FLAG,  # Whether it is so labelled in the place of its lot.
}
READINGS = pl.Schema({**_PLACE, **_FROM_LABELS, **_FROM_DEFINITIONS, **findings.VERDICT_COLUMNS, **_KINDS})


def judged_readings(
    verdicts: pl.DataFrame, rule_set: RuleSet, evaluation: Evaluation, account: Account, classify: ClassifyLabel
) -> pl.DataFrame:
    """Adds the place, the piece and the lot to a batch's verdicts, which have `ROW` and `VERDICT_COLUMNS`."""
    labels = [name for name in _FROM_LABELS if name == OWN_ID or input_of(name) in rule_set.labels]
    defined = [name for name in _FROM_DEFINITIONS if name in rule_set.definitions]
    facts = findings.places(rule_set, evaluation, account, verdicts[findings.ROW], [*labels, *defined])
    return _with_kinds(with_all_columns(verdicts.with_columns(**facts)), classify).select(READINGS.names())


def with_all_columns(readings: pl.DataFrame) -> pl.DataFrame:
    """Gives each column of `READINGS` its type, and adds those that are absent."""
    schema = readings.schema
    return readings.with_columns(
        flag(name, schema) if dtype == _FLAG else _typed(name, dtype, schema)
        for name, dtype in READINGS.items()
        if dtype == _FLAG or schema.get(name) != dtype
    )


def flag(name: str, schema: pl.Schema) -> pl.Expr:
    """A column as booleans without nulls. It is false throughout if the schema lacks it, or has it as text."""
    if schema.get(name, _TEXT) == _TEXT:
        return pl.lit(False).alias(name)
    return col(name).cast(_FLAG).fill_null(False)


def _typed(name: str, dtype: pl.DataType, schema: pl.Schema) -> pl.Expr:
    return col(name).cast(dtype, strict=False) if name in schema else pl.lit(None, dtype).alias(name)


def _with_kinds(readings: pl.DataFrame, classify: ClassifyLabel) -> pl.DataFrame:
    def kinds(label: pl.Expr) -> pl.Expr:
        labels = readings.select(label.drop_nulls().unique()).to_series()
        # A label with a digit, such as CPU/0012, names a piece. That also spares looking up every serial number.
        words = labels.filter(~labels.str.contains(r"\d"))
        kind_by_word = {word: kind for word in words if (kind := classify(word))}
        return label.replace_strict(kind_by_word, default=None, return_dtype=_TEXT)

    readings = readings.with_columns(id_kind=kinds(pl.coalesce(OWN_ID, "possible_id")))
    if not any(readings[name].count() for name in ("inspected", "nonconforming")):
        return readings
    unusable_class = col(CLASS_FAULT).str.extract("^'(.*?)'")
    labels = [unusable_class, *map(col, ("possible_id", "measuring_point", "cavity", "date", "characteristic"))]
    return readings.with_columns(
        is_total=pl.any_horizontal(kinds(label).eq_missing("total") for label in labels),
        lot_is_total=kinds(col("lot")).eq_missing("total"),
    )
