"""Doubts in the page's words, which name its controls and no option."""

from dataclasses import replace

from normcheck._errors import NormcheckError
from normcheck._text import folded
from normcheck.engine.doubt_wording import worded
from normcheck.engine.doubts import Doubt
from normcheck.engine.lots.doubt_wording import ALL_SENTENCES, DoubtError
from normcheck.runs.choices import IGNORE, answer_for, settled
from normcheck.runs.preview import Preview
from normcheck.runs.settings import Settings

_MORE_CHOICES = "“Sheet, decimal mark, and values for every row”"
_COLUMN_LISTS = {
    "read_or_ignore_column": "In the list under its header, choose what it holds, or “Leave it out”.",
    "name_readings": "In the list under its header, choose what it holds. Leave it out only if it holds no readings.",
    "ignore_column": "Mend the file, or choose “Leave it out” in the list under its header.",
}
_IN_ITS_LIST = "in the list under its header"
_LOT_CONTROLS = {
    "give_supplier": "Fill in “Supplier” under “The delivery”.",
    "give_part": "Fill in “Part number” under “The delivery”.",
    "give_lot": "Fill in “Lot number” under “The delivery”, or add a column lot.",
    "give_lot_size": "Fill in “Parts in the lot” under “The delivery”, or add a column lot_size.",
    "fill_lot_size": "Fill in the column lot_size, or “Parts in the lot” under “The delivery”.",
    "correct_lot_size": "Correct “Parts in the lot” under “The delivery”, or state the lot size in the file.",
    "name_id": "Add a column id, or choose “Id” in the list under the header of the column that has the ids.",
    "read_or_ignore_id": f"Choose “Id”, “Subgroup” or “Leave it out” {_IN_ITS_LIST}.",
    "take_rows_as_parts": "If each row is a part, choose “Leave it out” in the list under '{header}'.",
    "complete_or_ignore_tally": f"Give a tally a qty on every row and no ids, or choose “Leave it out” {_IN_ITS_LIST}.",
    "move_or_ignore_readings": f"Give them rows of their own, or choose “Leave it out” {_IN_ITS_LIST}.",
    "settle_class": f"Correct it, or choose what the column holds, or “Leave it out”, {_IN_ITS_LIST}.",
    "name_characteristic": (
        "Give it one row, or choose “Characteristic” in the list under the header of what was checked."
    ),
    "read_as_counts": "If you have only counts, type them under “Receive a lot”.",
    "start_history": "If not, run `normcheck ledger start` in a terminal.",
    "read_dates": f"If it holds them, choose “Date” {_IN_ITS_LIST}.",
    "ignore_dates": "To take the order of the rows, choose “Leave it out” in the list under that column's header.",
}
CONTROLS = {
    **_COLUMN_LISTS,
    **_LOT_CONTROLS,
    "confirm_load": "Give that of {taken}, and say so by choosing {input:spaced} in the list under its header.",
    "choose_layout": (
        "If the columns '{first}' to '{last}' hold one piece each, choose the layout “{layout}” under "
        f"{_MORE_CHOICES}."
    ),
    "ignore_rejecting_cell": "If the findings account for that, clear the cell {address} in the file.",
    "read_as_limit": "If it is a limit, call it “{limit:spaced}” in the file.",
    "number_piece": "If it is a piece, give it a number.",
}
"""The remedies that are a sentence, by code."""
BUTTONS = {
    "ignore_rejection": "The findings account for that",
    "ignore_statistic": "Leave it out",
    "ignore_cells": "It has no bearing",
}
"""The remedies that are a button beside the doubt. Each leaves the doubt's label out."""
_SENTENCES = ALL_SENTENCES | {
    "column_unread": "{place}: the column '{header}' was not used, and every column must be.",
    "cells_unused": "{place}: not used, and every cell must be: {cells}.",
    "quantity_over_lot_size": "The quantity at {place} is {quantity:,}, and you typed a lot size of {size:,}.",
}


def sentence(doubt: Doubt) -> str:
    """What is doubted, and which control settles it."""
    remedies = tuple(code for code in doubt.remedies if code not in BUTTONS)
    return worded(replace(doubt, remedies=remedies), _SENTENCES, CONTROLS)


def message(error: NormcheckError) -> str:
    """The error's message, in the page's words if it carries a doubt."""
    return error.message(sentence) if isinstance(error, DoubtError) else str(error)


def is_asked(doubt: Doubt, preview: Preview) -> bool:
    """Whether the page already asks what the doubt's column holds."""
    headers = (column.header for table in preview.tables for column in table.columns if column.state == "in doubt")
    is_of_column = any(code in _COLUMN_LISTS for code in doubt.remedies)
    return is_of_column and any(header.split() == doubt.argument("header").split() for header in headers)


def button(doubt: Doubt, preview: Preview) -> str:
    """The text of the button that leaves the doubt's label out. It has none if a column that is read would go too."""
    read = {folded(column.header) for table in preview.tables for column in table.columns if column.input}
    is_shown = any(doubt.file in table.files and not table.is_joined for table in preview.tables)
    if not is_shown or folded(doubt.argument("label")) in read:
        return ""
    return next((BUTTONS[code] for code in doubt.remedies if code in BUTTONS), "")


def without_label(settings: Settings, doubt: Doubt, preview: Preview) -> Settings:
    """The settings with the label left out in the doubt's own file, and in no further one."""
    label = doubt.argument("label")
    earlier = [file for file in preview.headers_by_file if answer_for(label, settings.options_for(file)) == IGNORE]
    return settled(settings, label, IGNORE, [*earlier, doubt.file])
