"""The sentence of each doubt, and its remedies as options. The page words the remedies in `web/remedies.py`."""

import json
import shlex
from collections.abc import Mapping

from normcheck.engine.doubts import Doubt, place_of

_UNUSED = "{place}: the column '{header}' was not used"
_UNUSED_CELL = "{place}: {address} '{value}' was not used"

SENTENCES = {
    # Files
    "unreadable_file": "{error}",
    "no_rows": "{file} has no rows.",
    "nothing_checked": "Nothing was checked.",
    "overfull_row": "{file}:{line}: the row has more cells than its table has headers. Write a bar in a cell as \\|.",
    "old_result": (
        "{place}: {cell} is the saved result of a formula, and the workbook asks to be calculated. "
        "Open the file and save it."
    ),
    "too_many_notes": "{place}: only the first {count:,} notes on cells were read. Delete those that are not needed.",
    # Columns
    "column_like_input": _UNUSED + ", but looks like {input}.",
    "column_like_input_because": _UNUSED + ", but looks like {input}, because {reason}.",
    "column_of_readings": _UNUSED + ", but looks like more readings of {characteristic}.",
    "column_with_unit_of": _UNUSED + ", but holds the unit of '{other}', which belongs in that header.",
    "column_with_unit": _UNUSED + ", but holds a unit, which belongs in the headers of the columns that are in it.",
    "column_with_requirement": _UNUSED + ", but has a requirement beside numbers.",
    "column_with_numbers": _UNUSED + ", but has numbers on rows that pass without any.",
    "column_rejects": _UNUSED + ", but calls a row bad.",
    "column_rejects_passed_row": _UNUSED + ", but calls a row bad in which no fault was found.",
    "column_unread": _UNUSED + ", which {option} does not allow.",
    "shared_load": (
        "{place}: the column '{header}' was read as the {input} of {taken}, but looks like that of {seeming}, "
        "and count is given."
    ),
    # Layouts
    "no_reading_header": "{place}: no header names a reading.",
    "odd_statistic": "{place}: on line {line}, '{label}' does not agree with its readings, for it is {value}.",
    "row_rejects": "{place}: line {line} calls '{characteristic}' nonconforming.",
    "title_rejects": "{place}: line {line} gives '{label}' as '{value}'.",
    "lot_rejects": "{place}: line {line} gives '{label}' as '{value}'.",
    "verdict_unknown": "{place}: line {line} gives '{label}' as '{value}', which is not known to be a good verdict.",
    "requirement_unused": _UNUSED_CELL + ", but is a requirement beside numbers. Give them a place in the table.",
    "unit_unused": _UNUSED_CELL + ", but names a unit, and {input} was read in {unit}. Write the unit in the headers.",
    "number_unused": _UNUSED_CELL + ", but would change a verdict as {input}. If it is that, give it a column.",
    "cells_unused": "{place}: not used, which --strict does not allow: {cells}.",
    # Measuring machines
    "calypso_without_end": "The last line is not END, so the table may be cut short. Export it again.",
    "pcdmis_stray_result": (
        "{file}: line {line} looks like a result, but belongs to no dimension's table. "
        "Report the dimensions with their headings."
    ),
    "qdas_short_lines": (
        "Packed lines have fewer readings than there are characteristics, or lack the separator 0x0F between them: "
        "line {lines}. Export the file again."
    ),
    "qdas_unmeasured": (
        "The file has limits but no reading for {characteristics}. Measure it, or export the file without it."
    ),
    "qif_without_results": "The file holds no QIF MeasurementResults. Export the results, not the plan or model.",
}
"""By code. Advice on mending the file stands here too, for it is the same on every front."""

OPTIONS = {
    "read_or_ignore_column": (
        "Settle it with --map {mapping:quoted} or --ignore {header:quoted}. "
        "In normcheck.toml, that is map.{key:toml_key} = {header:toml} or ignore = [{header:toml}]."
    ),
    "ignore_column": "Settle it with --ignore {header:quoted}. In normcheck.toml, that is ignore = [{header:toml}].",
    "name_readings": (
        "If they are readings or limits, name each with --map INPUT=COLUMN. If not, say --ignore {header:quoted}."
    ),
    "confirm_load": "Give that of {taken}, and say so with --map {mapping:shell}.",
    "choose_layout": "If the columns '{first}' to '{last}' hold one piece each, say so with --layout {layout}.",
    "read_as_limit": "If it is a limit, say --map '{limit}={label}'.",
    "number_piece": "If it is a piece, give it a number.",
    "ignore_statistic": "To leave it out, say --ignore '{label}'.",
    "ignore_cells": "If that has no bearing, settle it with --ignore {label:quoted}.",
    "ignore_rejecting_cell": "If the findings account for that, settle it with --ignore {cell:quoted}.",
    "ignore_rejection": "If the findings account for that, settle it with --ignore '{label}'.",
}
"""The remedies by code, for the terminal, the reports and Python."""


def worded(doubt: Doubt, sentences: Mapping[str, str] = SENTENCES, remedies: Mapping[str, str] = OPTIONS) -> str:
    """What is doubted, and then how to settle it."""
    values = {
        "file": doubt.file,
        "place": place_of(doubt.file, doubt.sheet),
        "line": str(doubt.cells[0].line) if doubt.cells else "",
        "mapping": f"{doubt.argument('key')}={doubt.argument('header')}",
        **dict(doubt.arguments),
    }
    template = " ".join([sentences[doubt.code], *(remedies[code] for code in doubt.remedies)])
    return template.format_map({name: _Argument(text) for name, text in values.items()})


class _Argument(str):
    """A text that a template may ask for in one of the `_SPELLINGS`, as in `{header:toml}`."""

    def __format__(self, spelling: str) -> str:
        text = str(self)
        return _SPELLINGS[spelling](text) if spelling else text


def _always_quoted(text: str) -> str:
    return f"'{text}'" if "'" not in text else shlex.quote(text)


def _toml(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _toml_key(text: str) -> str:
    return text if text.isidentifier() else _toml(text)


def _spaced(name: str) -> str:
    return name.replace("_", " ")


def _in_thousands(number: str) -> str:
    return f"{int(number):,}"


_SPELLINGS = {
    "shell": shlex.quote,
    "quoted": _always_quoted,
    "toml": _toml,
    "toml_key": _toml_key,
    "spaced": _spaced,
    ",": _in_thousands,
}
