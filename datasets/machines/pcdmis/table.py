"""The axes of a PC-DMIS report as a long table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

import polars as pl

from normcheck._text import some_labelled
from normcheck.datasets.cells.figures import numbers_in, without_dates
from normcheck.datasets.formats.frames import machine_table
from normcheck.datasets.machines.pcdmis.report import Axis, Report, read_report
from normcheck.datasets.tables import Grid, MachineTable
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.verdicts import contains_rejection
from normcheck.engine.account import Account
from normcheck.engine.batch import COLUMN, LINE, ROW_FAULT, STATED

_ANGLES = ("A", "PA")
_MODIFIERS = ("MMC", "LMC", "RFS")
_READ = {"NOMINAL", "MEAS", "+TOL", "-TOL", "BONUS", "DEV", "OUTTOL", "MAX", "MIN"}
_SIZES_AND_COORDINATES = re.compile(r"[XYZ]|D[F\d]?|L[FD]?|W[FD]?|P[RAD]|[RAH]")
_TERMS = {
    "reading": "MEAS",
    "nominal": "NOMINAL",
    "upper_deviation": "+TOL",
    "lower_deviation": "-TOL",
    "bonus": "BONUS",
}
_REMARKS = {LINE: pl.Int64, STATED: pl.Boolean, ROW_FAULT: pl.String, COLUMN: pl.String}

Cells = dict[str, str | int | bool | None]


def pcdmis_table(grid: Grid, matcher: Headers) -> MachineTable:
    """One row to each axis that has a tolerance."""
    report, account = read_report(grid), grid.account
    axes = [axis for axis in report.axes if _is_toleranced(axis) or _name(axis) in matcher.wide]
    _describe(report, axes, account, matcher)
    sign = _sign_of_lower_tolerance(axes)
    rows = [(axis, row) for axis in axes for row in _rows(axis, sign, account)]
    roles = list(
        dict.fromkeys(role for _, row in rows for role in row if row[role] and role not in _REMARKS) | {"reading": None}
    )
    terms = _TERMS | {"name": report.name_header}
    columns = {role: [row.get(role) or None for _, row in rows] for role in roles}
    others = _mapped_columns([axis for axis, _ in rows], [terms.get(role, "") for role in roles], matcher)
    remarks = {name: [row.get(name) for _, row in rows] for name in _REMARKS}
    frame = pl.DataFrame(remarks | columns | others, _REMARKS | dict.fromkeys([*columns, *others], pl.String))
    account.columns = terms | {header: header for header in others}
    unsigned = roles.index("lower_deviation") if sign is None else None
    return replace(machine_table(iter([frame]), account), roles=[*roles, *[""] * len(others)], unsigned=unsigned)


def _mapped_columns(axes: Sequence[Axis], taken: Sequence[str], matcher: Headers) -> dict[str, list[str | None]]:
    """The report's own columns that have no role, but that --map names."""
    headers = dict.fromkeys(header for axis in axes for header in (*axis.names, *axis.cells) if header not in taken)
    return {
        header: [axis.names.get(header) or _text(axis, header) or None for axis in axes]
        for header in headers
        if matcher.keys_naming(header)
    }


def _describe(report: Report, axes: Sequence[Axis], account: Account, matcher: Headers) -> None:
    if len(axes) < len(report.axes):
        account.notes.append(f"Nothing to judge in axes without a tolerance: {len(report.axes) - len(axes):,}.")
    unread = sorted({header for axis in axes for header in axis.cells if not matcher.keys_naming(header)} - _READ)
    if unread:
        account.notes.append(f"Columns that are not read: {', '.join(unread)}.")
    if report.other_lines:
        account.notes.append(f"Lines that are no dimensions: {some_labelled(report.other_lines)}.")
    unread_lines = [line for line, text in report.other_lines if _is_result(text, matcher)]
    if unread_lines:
        account.doubt("pcdmis_stray_result", line=unread_lines[0])


def _is_result(text: str, matcher: Headers) -> bool:
    """A rejection, or a reading with a number to judge it by. A feature's `THEO/<x,y,z>` is neither."""
    has_figures = len(re.findall(r"\d[.,]\d", without_dates(text))) > 1 and not re.search(r"\w/|<.*,.*>", text)
    return has_figures or contains_rejection(text, matcher.vocabulary)


def _number(axis: Axis, header: str) -> float | None:
    return next(iter(numbers_in([axis.cells.get(header, "")])), None)


def _text(axis: Axis, header: str) -> str:
    """PC-DMIS groups no digits, so either mark is a decimal mark."""
    cell = axis.cells.get(header, "")
    return cell.replace(",", ".") if numbers_in([cell]) else cell


def _name(axis: Axis) -> str:
    return f"{axis.dimension} {axis.axis}".strip()


def _is_zone(axis: Axis) -> bool:
    """Whether the axis is a geometric control. Under BONUS, a size shows the bonus that it gives, and gets none."""
    return not _SIZES_AND_COORDINATES.fullmatch(axis.axis) and not _number(axis, "NOMINAL")


def _is_toleranced(axis: Axis) -> bool:
    """The coordinates of a position have blank tolerances, and a dimension for information has 0 and 0."""
    if axis.fault or "+TOL" not in axis.cells or _number(axis, "OUTTOL") or axis.axis == "TP":
        return True
    return any(axis.cells.get(header) and _number(axis, header) != 0 for header in ("+TOL", "-TOL")) or (
        _is_zone(axis) and bool(_number(axis, "BONUS"))
    )


def _sign_of_lower_tolerance(axes: Sequence[Axis]) -> int | None:
    """1 if -TOL is a signed deviation, -1 if it is to be subtracted, and None if the report does not show which."""
    signs = {sign for axis in axes for sign in _signs_proved_by(axis)}
    if not any(_number(axis, "-TOL") for axis in axes):
        return 1
    return signs.pop() if len(signs) == 1 else None


def _signs_proved_by(axis: Axis) -> list[int]:
    """The sign under which the zone has a width and OUTTOL is right, if that holds for only one."""
    nominal, measured, upper, lower, outside = (
        _number(axis, name) for name in ("NOMINAL", "MEAS", "+TOL", "-TOL", "OUTTOL")
    )
    if upper is None or not lower:
        return []
    signs = [sign for sign in (1, -1) if sign * lower < upper]
    if len(signs) == 2 and nominal is not None and measured is not None and outside is not None:
        deviation = measured - nominal
        last_digit = 10 ** -len(re.split("[.,]", axis.cells["MEAS"] + ".")[1])
        excesses = {sign: max(0, deviation - upper, sign * lower - deviation) for sign in signs}
        signs = [sign for sign in signs if abs(excesses[sign] - abs(outside)) < 1.5 * last_digit]
    return signs if len(signs) == 1 else []


def _rows(axis: Axis, sign: int | None, account: Account) -> Iterator[Cells]:
    modifier = axis.cells.get("NOMINAL") if axis.cells.get("NOMINAL") in _MODIFIERS else None
    outside = axis.cells.get("OUTTOL")
    row: Cells = {
        LINE: axis.line,
        ROW_FAULT: axis.fault,
        STATED: _number(axis, "OUTTOL") == 0 if outside else None,
        "id": f"{PurePath(account.file).name} {account.sheet}".strip(),
        **axis.titles,
        "name": _name(axis),
        "unit": "deg" if axis.axis in _ANGLES else axis.unit,
        "nominal": "0" if modifier else _text(axis, "NOMINAL"),
        "upper_deviation": _text(axis, "+TOL"),
        "lower_deviation": _lower_tolerance(axis, sign),
        "bonus": _text(axis, "BONUS") if _is_zone(axis) else None,
        "modifier": modifier,
    }
    if _is_zone(axis) and not row["nominal"]:
        row["nominal"] = "0"
    if _is_zone(axis) and _number(axis, "-TOL") and "PROFIL" in axis.kind.upper() and axis.cells.get("MAX"):
        # There MEAS is the width that the points take up, and the limits are for the points.
        yield from (row | {"reading": _text(axis, header), COLUMN: header} for header in ("MAX", "MIN"))
    else:
        yield row | {"reading": _measured(axis)}


def _lower_tolerance(axis: Axis, sign: int | None) -> str:
    text = _text(axis, "-TOL")
    if sign != -1 or not _number(axis, "-TOL"):
        return text
    return text.removeprefix("-") if text.startswith("-") else "-" + text.removeprefix("+")


def _measured(axis: Axis) -> str:
    """A position may have its value under DEV alone, and a report may leave MEAS out."""
    if axis.cells.get("MEAS"):
        return _text(axis, "MEAS")
    nominal, deviation = _number(axis, "NOMINAL"), _number(axis, "DEV")
    if _is_zone(axis) and (nominal is not None or axis.axis in ("TP", "M")):
        return _text(axis, "DEV")
    if "MEAS" in axis.cells or nominal is None or deviation is None:
        return ""
    return f"{nominal + deviation:.9f}"
