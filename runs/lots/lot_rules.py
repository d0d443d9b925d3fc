"""The rule set by which a delivery's files are read, and what its control plan asks for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from normcheck._errors import NormcheckError
from normcheck._text import folded
from normcheck.datasets.columns.headers import Headers
from normcheck.datasets.formats.registry import FORMATS
from normcheck.datasets.joining.second_file import Joined
from normcheck.datasets.layouts.pcdmis import report as pcdmis
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.read import read
from normcheck.datasets.sources import find_sources
from normcheck.engine.account import Account
from normcheck.engine.audit.identity import IDENTITY_LABELS
from normcheck.engine.audit.result import Audit
from normcheck.engine.batch import fault_column, preset_column
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import Input, RuleSet
from normcheck.engine.lots.deliveries import columns
from normcheck.engine.lots.deliveries.gaps import ControlPlan, Expected
from normcheck.engine.lots.deliveries.labels import count_kinds, header_words
from normcheck.engine.lots.deliveries.lot import Given
from normcheck.runs.proposal import propose_rules
from normcheck.runs.settings import Settings

LOT_RULES = "sampling/lot"
COUNT_RULES = "sampling/counts"

_MACHINE_FORMATS = [format.name for format in FORMATS if format.is_machine]


def rules_for(items: Sequence[object], options: ReadOptions) -> str:
    """The rule set that fits some files, where none is named: one for their readings, or else that for counts."""
    counts = load_rules(COUNT_RULES)
    headers = _count_headers(items, options, counts)
    loose_words = {folded(word) for name in columns.COUNTS for word in counts.inputs[name].fallbacks}
    if headers and not all(folded(header) in loose_words for header in headers):
        return COUNT_RULES
    # `Sample` and `NOK` stand in files of readings too.
    try:
        return propose_rules(items, options)
    except NormcheckError as error:
        if headers:
            return COUNT_RULES
        raise NormcheckError(f"{error}\nA table of counts needs the columns inspected and nonconforming.") from None


@lru_cache(maxsize=8)
def with_lot_columns(rule_set: RuleSet) -> RuleSet:
    """The rule set, also reading a delivery's columns. A header that it already takes keeps its meaning."""
    extra = load_rules(LOT_RULES)
    taken = {folded(word) for declared in rule_set.inputs.values() for word in (declared.name, *declared.aliases)}
    # In a parts list, a quantity is no tally and a position no measuring point.
    wanted = columns.REPORTED_LABELS if rule_set.groups else (*columns.REPORTED_LABELS, *columns.WORKING_INPUTS)
    inputs = rule_set.inputs | {
        name: _with_free_fallbacks(extra.inputs[name], rule_set) for name in wanted if folded(name) not in taken
    }
    reported = [name for name in columns.REPORTED_LABELS if name in inputs]
    return replace(
        rule_set,
        inputs=inputs,
        labels=tuple(dict.fromkeys([*rule_set.labels, *reported])),
        gaps=(*rule_set.gaps, *extra.gaps),
        files=rule_set.files | extra.files,
    )


def with_given_names(settings: Settings, given: Given, original: RuleSet) -> Settings:
    """Set as inputs, the supplier and the part win over a title block, and waivers can name them.

    A rule set's own input or value of such a name may mean something else, and is left alone.
    """
    added = with_lot_columns(original).inputs.keys() - original.inputs.keys() - original.definitions.keys()
    names = {"supplier": given.supplier, "part": given.part}
    presets = {name: text for name, text in names.items() if text and text.strip() and name in added}
    return replace(settings, read=replace(settings.read, set=presets | settings.read.set))


def with_further_counts(items: Sequence[object], settings: Settings, rule_set: RuleSet) -> Settings:
    """A column that could have given nonconforming, but lost to a better one, is read so that it must agree."""
    if "further_1" not in rule_set.inputs:
        return settings
    declared = rule_set.inputs["nonconforming"]
    words = {folded(word) for word in (declared.name, *declared.aliases, *declared.fallbacks)}
    mapped = dict(settings.read.map)
    for account in _count_readings(items, settings.read, rule_set):
        for header in account.unused:
            kinds = count_kinds(header)
            is_settled = folded(header) in map(folded, (*settings.read.ignore, *mapped.values()))
            if is_settled or "no count" in kinds or words.isdisjoint(map(folded, header_words(header))):
                continue
            names = (*sorted(kinds & rule_set.inputs.keys()), "further_1", "further_2", "further_3")
            free = [name for name in names if name not in mapped and name not in account.columns]
            if free:
                mapped[free[0]] = header
    return replace(settings, read=replace(settings.read, map=mapped))


def _with_free_fallbacks(declared: Input, rule_set: RuleSet) -> Input:
    """Without the headers that may name an input of the rule set. `Measured on` does not, though it has such a word."""
    headers = Headers(rule_set, ReadOptions())
    free = [
        word
        for word in declared.fallbacks
        if (not headers.claim(word) or (declared.name == "date" and " " in word))
        and folded(word) not in headers.fallbacks
    ]
    return replace(declared, fallbacks=tuple(free))


def unread_headers(audit: Audit, settings: Settings, name: str) -> dict[str, str]:
    """For each file, a column that might give `id` or `date`, but was left to the rule set, which did not take it."""
    headers = Headers(audit.rule_set, ReadOptions())
    date_words = {folded(word) for word in load_rules(LOT_RULES).inputs["date"].fallbacks}

    def might_give(header: str) -> bool:
        claim = headers.claim(header)
        return folded(header) in date_words if name == "date" else bool(claim and claim.input.name == name)

    return {
        account.file: header
        for account in audit.accounts
        if name not in account.columns
        for header in account.unused
        if might_give(header) and folded(header) not in map(folded, settings.options_for(account.file).ignore)
    }


def with_working_labels(rule_set: RuleSet, original: RuleSet) -> RuleSet:
    """Its findings also say all that is needed to count the parts. `original` is without the lot's columns."""
    # An input of the rule set's own may have such a name, and mean something else.
    added = [name for name in columns.WORKING_INPUTS if name in rule_set.inputs and name not in original.inputs]
    borrowed = [name for name in ("date", "cavity") if name in original.inputs]
    faults = [fault_column(name) for name in ("lot_size", *added) if fault_column(name) in columns.FAULT_LABELS]
    presets = [preset_column(name) for name in ("supplier", "part")]
    wanted = (*columns.ZONE_FLAGS, *columns.STATED_LIMITS, *columns.COUNTS, "rework")
    declared = [name for name in wanted if name in rule_set.definitions]
    labels = dict.fromkeys([*rule_set.labels, *IDENTITY_LABELS, *added, *borrowed])
    return replace(rule_set, labels=tuple(labels), carried=(*rule_set.carried, *faults, *presets, *declared))


def expected_of(audit: Audit, settings: Settings) -> Expected:
    """The control plan of each file, and which files a measuring machine wrote."""
    machine_files = {
        account.file
        for account in audit.accounts
        if account.format in _MACHINE_FORMATS or account.layout == pcdmis.NAME
    }
    plans: dict[str, ControlPlan] = {}
    of_file = {}
    for file in audit.files if audit.rule_set.wide else []:
        options = settings.options_for(file.name)
        if options.with_file:
            if options.with_file not in plans:
                plans[options.with_file] = _control_plan(audit, options.with_file, options)
            of_file[file.name] = plans[options.with_file]
    return Expected(of_file, frozenset(machine_files))


def _control_plan(audit: Audit, file: str, options: ReadOptions) -> ControlPlan:
    rows = Joined.read(file, audit.rule_set, options).rows
    names = rows[audit.rule_set.join]
    parts = rows["part"] if "part" in rows.columns else [None] * rows.height
    waived = set(audit.findings.scan().filter(file=file, verdict="waived").collect()["characteristic"])
    return ControlPlan(
        file, {name: part for name, part in zip(names, parts, strict=True) if name and name not in waived}
    )


def _count_headers(items: Sequence[object], options: ReadOptions, counts: RuleSet) -> list[str]:
    """Those that give inspected and nonconforming in the first source, if it has both."""
    account = next(_count_readings(items, options, counts, most_sources=1), None)
    return [account.columns[name] for name in columns.COUNTS] if account else []


def _count_readings(
    items: Sequence[object], options: ReadOptions, counts: RuleSet, most_sources: int | None = None
) -> Iterator[Account]:
    """How each table of counts is read. A pipe cannot be tried."""
    with suppress(NormcheckError):
        sources = [] if "-" in map(str, items) else find_sources(items, options)
        for source in [source for source in sources if not source.error][:most_sources]:
            for table in read(source, with_lot_columns(counts), options):
                if table.account.columns.keys() >= set(columns.COUNTS):
                    yield table.account
