"""The sentence of each doubt of a lot, and its remedies as options. The page words those in `web/remedies.py`."""

from collections.abc import Callable

from normcheck._errors import NormcheckError
from normcheck.engine import doubt_wording as audit_wording
from normcheck.engine.doubts import Doubt

Wording = Callable[[Doubt], str]

_WITHOUT_ID = "Several rows may be one part: they have no id, and the column '{header}'"
_ORDER = "{file}: lots count in the order of their dates, but"
_DATE_FORMS = "Write them as 2027-03-31 or 31.03.2027."

SENTENCES = {
    # Which rows are one lot, and its size
    "blank_lot": "The lot is blank at {place}, which may belong to any lot of that {table}. Fill it in.",
    "blank_supplier_or_part": "The {input} is blank at {place}, which may belong to this lot. Fill it in.",
    "no_lot_size_column": "The plan depends on the size of the lot.",
    "unknown_lot_size": "The lot size is not known.",
    "unusable_lot_size": "The lot size at {place} is unusable: {fault}.",
    "several_lot_sizes": "The rows give different lot sizes: {sizes}.",
    "quantity_over_lot_size": "The quantity at {place} is {quantity:,}, and --lot-size is {size:,}.",
    "sample_over_lot_size": "{parts:,} parts were inspected, but the lot size is {size:,}. One of them is wrong.",
    # Which rows are one part
    "ids_needed": (
        "{file}: several characteristics stand in rows of their own, but no id says which rows are one part, "
        "so the parts cannot be counted."
    ),
    "blank_id": "The id is blank at {place}. Fill it in on every row.",
    "unread_id": "The rows have no id, and the column '{header}' may say that several are one part.",
    "repeated_numbers": _WITHOUT_ID + " repeats its numbers.",
    "measuring_points": _WITHOUT_ID + " names measuring points or repeats.",
    "repeated_id": (
        "The id {id} at {file}:{line} stands in another file, sheet, cavity or spelling too, for the same "
        "characteristic: it may be another part, or the same one measured again. "
        "Give each part an id of its own, or leave the repeats out."
    ),
    "words_among_ids": "The rows labelled {labels} may be no parts. Delete them, or number them as the others are.",
    "words_after_ids": (
        "Ids that differ only in a word, such as {id}, may be one part. "
        "Give each part one id, with a number of its own."
    ),
    "possible_copy": "{copy} may be a copy of {original}, or hold other parts.",
    "possible_tally": "The column '{header}', at {place}, may be a tally or another quantity.",
    "unusable_qty": "The qty at {place} is unusable: {fault}.",
    # Readings
    "nothing_judged": "No reading of this lot could be judged.",
    "lacking_readings": "The lot has no reading of {characteristics}, which {file} lists. Add the readings.",
    "labels_like_readings": "The column that was taken for {input} has numbers like readings, at {place}.",
    "extreme_of_no_part": (
        "The smallest or largest reading, at {place}, does not conform, and no part has it. "
        "Add that part, or correct the row."
    ),
    "statistic_like_a_part": (
        "The row at {place} is named like a statistic, but looks like a part that does not conform. "
        "Give the part another id, or correct the row."
    ),
    "varying_limits": "The limits of {characteristic} vary within the lot: {first}, but {second}. Correct them.",
    "unusable_class": "The class at {place} is unusable: {fault}.",
    "fault_in_second_file": "{file}:{line}: {fault}.",
    # Counts
    "unusable_counts": "The counts at {file}:{line} are unusable: {fault}.",
    "odd_total": "The total at {place} does not agree with the lot's other rows. Correct the counts.",
    "rework_left_out": (
        "The column '{header}' may leave out the parts for rework. Add a column nonconforming that counts both."
    ),
    "repeated_counts": (
        "Two files or sheets hold the same counts, which may be a copy or further parts. Give them in one."
    ),
    "several_rows_of_counts": (
        "The lot has several rows of counts, which may be further parts or further checks of the same parts."
    ),
    # Waivers
    "shared_waiver": (
        "The waiver at {place} meets lots named {lot} of several suppliers or parts. "
        "Give it the keys supplier and part."
    ),
    "foreign_waiver": (
        "The waiver at {place} is for another supplier or part than the lot's rows name. "
        "Fill in the supplier and the part on every row."
    ),
    # The plan
    "no_plan": "{error}",
    "class_without_checks": (
        "An AQL is given for the class {category}, but nothing in this lot has that class. "
        "Give the classes in a column class, of the readings or the control plan, or leave that AQL out."
    ),
    "sample_too_small": "The plan needs {needed}, and the data hold {held:,}. Measure {missing:,} more.",
    "count_of_larger_sample": (
        "{count}, and the plan rejects at {reject} of {size}. Give the count among the first {parts}."
    ),
    "doubtful_in_sample": "{count}, and the plan rejects at {reject}. Settle the doubtful.",
    "doubtful_among_all": "Of all that were inspected, {count}, and {limit}. Settle the doubtful.",
    # Plans by variables
    "variables_from_counts": "A plan by variables needs each part's reading, and not a count or a tally.",
    "variables_unmeasured": "Nothing was measured that a plan by variables could judge. Use one by attributes.",
    "variables_doubtful": "On {parts} a reading is doubtful or missing. The plan needs them all.",
    "variables_too_few": "{characteristic}: {readings} of the {size} parts have a reading.",
    "variables_varying_limits": "{characteristic}: the limits differ from part to part. Use a plan by attributes.",
    "variables_no_spread": (
        "{characteristic}: every part reads {mean}, so the spread is unknown. "
        "Use a finer gauge, or a plan by attributes."
    ),
    # Capability
    "cpk_unmeasured": "Cpk must be {least} or more, but nothing was measured.",
    "cpk_too_few": "{characteristic}: Cpk needs {needed} readings, and there are {readings}.",
    "cpk_varying_limits": "{characteristic}: Cpk is unknown, since the limits differ from part to part.",
    "cpk_no_spread": "{characteristic}: Cpk is unknown, since the readings show no spread.",
    "cpk_low_in_short_sample": "{characteristic}: {shortfall}",
    # The history
    "stopped": (
        "Inspection is stopped: {reason}. "
        "No lot can be accepted until the supplier has corrected the process and inspection is resumed."
    ),
    "no_lot_column": "The ledger knows a lot by its name.",
    "unnamed_lot": "The ledger knows a lot by its name, and these rows have none.",
    "no_supplier": "The ledger keeps a history for each supplier, and this lot names none.",
    "no_part": "The ledger keeps a history for each part, and this lot names none.",
    "near_history": (
        "This would start a new history, but inspection is {inspection} for {name}. If that is the same, write it so."
    ),
    "rejected_under_near_name": "Entry {entry} rejected this lot, on these readings, under {name}. Write it so.",
    "copied_lot": (
        "Readings of this lot repeat those of lot {lot}, which chance cannot explain. "
        "Ask for this lot's own readings, or measure it."
    ),
    "ambiguous_dates": _ORDER + " the dates may have the day or the month first. " + _DATE_FORMS,
    "unreadable_date": _ORDER + " the date '{date}' of lot {lot} cannot be read. " + _DATE_FORMS,
    "unread_dates": _ORDER + " the column '{header}' was not read.",
}
"""By code. Advice on mending the file stands here too, for it is the same on every front."""

OPTIONS = {
    "give_supplier": "Give --supplier.",
    "give_part": "Give --part.",
    "give_lot": "Give --lot, or add a column lot.",
    "give_lot_size": "Give --lot-size, or add a column lot_size.",
    "fill_lot_size": "Fill in the column lot_size, or give --lot-size.",
    "correct_lot_size": "Correct the option, or state the lot size in the file.",
    "name_id": "Add a column id, or name it with --map id=COLUMN.",
    "read_or_ignore_id": "Settle it with --map 'id={header}', --map 'subgroup={header}' or --ignore '{header}'.",
    "take_rows_as_parts": "If each row is a part, give --ignore '{header}'.",
    "complete_or_ignore_tally": "Give a tally a qty on every row and no ids, or give --ignore '{header}'.",
    "move_or_ignore_readings": "Give them rows of their own, or leave the column out with --ignore.",
    "settle_class": "Correct it, or settle the column with --map or --ignore.",
    "name_characteristic": "Give it one row, or name what was checked with --map characteristic=COLUMN.",
    "read_as_counts": "For a table of counts, leave --rules out.",
    "start_history": "If not, run `normcheck ledger start`.",
    "read_dates": "If it holds them, give --map 'date={header}'.",
    "ignore_dates": "To take the order of the rows, --ignore that column.",
}
"""The remedies by code, for the terminal, the certificates, the tables and the ledger."""

ALL_SENTENCES = audit_wording.SENTENCES | SENTENCES
ALL_OPTIONS = audit_wording.OPTIONS | OPTIONS


def lot_worded(doubt: Doubt) -> str:
    """What is doubted of a lot, or of the audit behind it, and then how to settle it."""
    return audit_wording.worded(doubt, ALL_SENTENCES, ALL_OPTIONS)


class DoubtError(NormcheckError):
    """A doubt that keeps every lot from being decided. A front may word it anew."""

    def __init__(self, doubt: Doubt, consequence: str = "") -> None:
        self.doubt, self.consequence = doubt, consequence
        super().__init__(self.message(lot_worded))

    def message(self, wording: Wording) -> str:
        return f"{wording(self.doubt)} {self.consequence}".rstrip()
