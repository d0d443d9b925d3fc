"""Turns the fields of a form into options. Whatever could name a file is taken from a list."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from normcheck._errors import NormcheckError
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.propose.layouts import LAYOUTS
from normcheck.engine.lots.plans import CLASSES
from normcheck.engine.lots.tables import INSPECTIONS, TITLES, load_table, percentage
from normcheck.runs.lots.receiving import Given, terms_of
from normcheck.web.jobs import Receipt

Fields = Mapping[str, str]
DELIVERY_FIELDS = (
    *("supplier", "part", "lot", "lot_size", "inspected", "nonconforming"),
    *("aql", *CLASSES, "plan", "level", "inspection", "min_cpk", "allow_reduced"),
)
SEPARATORS = {";": "Semicolon", ",": "Comma", "\t": "Tab", "|": "Vertical bar"}
DECIMALS = {",": "Comma: 20,012", ".": "Point: 20.012"}
LABELS = {"supplier": "Supplier", "part": "Part number", "lot": "Lot number", "lot_size": "Parts in the lot"}
_WHOLE_NUMBER = re.compile(r"[0-9]{1,12}")
_IN_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([.,'’])[0-9]{3}(?:\1[0-9]{3})*")


def text(fields: Fields, name: str) -> str | None:
    return fields.get(name, "").strip() or None


def one_of(fields: Fields, name: str, offered: Collection[str]) -> str | None:
    chosen = fields.get(name, "")
    if chosen and chosen not in offered:
        raise NormcheckError(f"'{chosen}' is not among the choices for {name.replace('_', ' ')}.")
    return chosen or None


def whole_number(fields: Fields, name: str, least: int = 1) -> int | None:
    typed = text(fields, name)
    if typed is None:
        return None
    digits = "".join(typed.split())
    grouped = _IN_THOUSANDS.fullmatch(digits)
    if grouped:
        digits = digits.replace(grouped[1], "")
    if not _WHOLE_NUMBER.fullmatch(digits) or int(digits) < least:
        raise NormcheckError(f"{name.replace('_', ' ').capitalize()}: '{typed}' is not a whole number from {least}.")
    return int(digits)


def read_options(fields: Fields, options: ReadOptions, inputs: Collection[str]) -> ReadOptions:
    """The options, with what the form says of the file's form and of the values for every row."""
    given = {name: text(fields, f"set.{name}") for name in options.set}
    new_input = one_of(fields, "input", inputs)
    if new_input:
        given[new_input] = text(fields, "value")
    return replace(
        options,
        set={name: value for name, value in given.items() if value},
        sheet=fields.get("sheet") or None,
        layout=one_of(fields, "layout", LAYOUTS),
        header_line=whole_number(fields, "header_line"),
        decimal=one_of(fields, "decimal", DECIMALS),
        separator=one_of(fields, "separator", SEPARATORS),
        encoding=text(fields, "encoding"),
    )


def delivery_fields(fields: Fields) -> dict[str, str]:
    return {name: fields[name] for name in DELIVERY_FIELDS if fields.get(name)}


def lacks_aql(fields: Fields) -> bool:
    """Whether the plan needs one, and none is chosen."""
    return not _aqls(fields) and any(cell.aql for cell in load_table(_plan(fields)).cells)


def receipt(fields: Fields, ledger: Path | None) -> Receipt:
    if lacks_aql(fields):
        raise NormcheckError("Choose the AQL that was agreed with the supplier.")
    terms = terms_of(
        _aqls(fields),
        _plan(fields),
        text(fields, "level"),
        min_cpk=_min_cpk(fields),
        inspection=one_of(fields, "inspection", INSPECTIONS),
        allow_reduced=bool(fields.get("allow_reduced")),
    )
    given = Given(text(fields, "supplier"), text(fields, "part"), whole_number(fields, "lot_size"), text(fields, "lot"))
    counts = _counts(fields)
    if counts and not given.lot_size:
        raise NormcheckError("Type how many parts the lot has.")
    if counts and ledger and not given.lot:
        raise NormcheckError("Type the lot number. The ledger knows a lot by it.")
    return Receipt(terms, given, ledger, counts, delivery_fields(fields))


def _plan(fields: Fields) -> str:
    return one_of(fields, "plan", TITLES) or next(iter(TITLES))


def _counts(fields: Fields) -> tuple[int, int] | None:
    inspected = whole_number(fields, "inspected")
    nonconforming = whole_number(fields, "nonconforming", least=0)
    if inspected is None and nonconforming is None:
        return None
    if inspected is None or nonconforming is None:
        raise NormcheckError("Give both counts: the parts inspected, and how many of them are nonconforming.")
    return inspected, nonconforming


def _aqls(fields: Fields) -> dict[str, float]:
    aqls = {}
    for name in ("aql", *CLASSES):
        typed = text(fields, name)
        try:
            if typed:
                aqls[name.removeprefix("aql")] = percentage(typed)
        except ValueError:
            raise NormcheckError(f"AQL: '{typed}' is not a percentage, such as 1.0.") from None
    return aqls


def _min_cpk(fields: Fields) -> float | None:
    typed = text(fields, "min_cpk")
    if typed is None:
        return None
    try:
        index = float(typed.replace(",", "."))
    except ValueError:
        index = math.nan
    if not 0 < index < math.inf:
        raise NormcheckError(f"Least Cpk: '{typed}' is not a number above 0, such as 1.33.")
    return index
