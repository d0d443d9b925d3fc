"""What `lot` needs to know of a delivery's files: the rule set that fits, the labels of rows, and the control plan."""

from collections.abc import Sequence
from contextlib import suppress

from normcheck._errors import NormcheckError
from normcheck._text import folded
from normcheck.datasets.formats.registry import FORMATS
from normcheck.datasets.joining.second_file import Joined
from normcheck.datasets.machines.pcdmis import report as pcdmis
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.read import read
from normcheck.datasets.sources import find_sources
from normcheck.datasets.words.headers import Headers
from normcheck.datasets.words.labels import STATISTICS, meanings
from normcheck.engine.audit.readings import LabelKind
from normcheck.engine.audit.result import Audit
from normcheck.engine.language.delivery import DELIVERY_RULES
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import RuleSet
from normcheck.engine.language.roles import LIMIT_ROLES
from normcheck.engine.lots.deliveries.columns import COUNTS
from normcheck.engine.lots.deliveries.gaps import ControlPlan, Expected
from normcheck.runs.proposal import propose_rules
from normcheck.runs.settings import Settings

COUNT_RULES = "sampling/counts"

_MACHINE_FORMATS = [format.name for format in FORMATS if format.is_machine]
_LABEL_KINDS: dict[LabelKind, set[str]] = {
    "total": {"total", "pivot total"},
    "extreme": {"smallest", "largest"},
    "statistic": set(STATISTICS),
    "limit": {"limit", *LIMIT_ROLES},
}
"""The meanings in words.csv that make each kind. The first that fits is taken."""


def rules_for(items: Sequence[object], options: ReadOptions) -> str:
    """The rule set that fits some files, where none is named: one for their readings, or else that for counts."""
    counts = Settings(COUNT_RULES).rule_set(for_lots=True)
    headers = _count_headers(items, options, counts)
    loose_words = {folded(word) for name in COUNTS for word in counts.inputs[name].fallbacks}
    if headers and not all(folded(header) in loose_words for header in headers):
        return COUNT_RULES
    # `Sample` and `NOK` stand in files of readings too.
    try:
        return propose_rules(items, options)
    except NormcheckError as error:
        if headers:
            return COUNT_RULES
        raise NormcheckError(f"{error}\nA table of counts needs the columns inspected and nonconforming.") from None


def classify_label(label: str) -> LabelKind | None:
    """What a row's label names, if not a piece. Pieces may be lettered, so `N`, `R` and `S` are no statistics here."""
    if len(label.strip(" .:")) == 1:
        return None
    return next((kind for kind, senses in _LABEL_KINDS.items() if meanings(label) & senses), None)


def unread_headers(audit: Audit, settings: Settings, name: str) -> dict[str, str]:
    """For each file, a column that might give `id` or `date`, but was left to the rule set, which did not take it."""
    headers = Headers(audit.rule_set, ReadOptions())
    date_words = {folded(word) for word in load_rules(DELIVERY_RULES).inputs["date"].fallbacks}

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
    """The headers of inspected and nonconforming in the first source, if it has both. A pipe cannot be tried."""
    if "-" in map(str, items):
        return []
    with suppress(NormcheckError):
        readable = [source for source in find_sources(items, options) if not source.error]
        for table in read(readable[0], counts, options) if readable else ():
            if table.account.columns.keys() >= set(COUNTS):
                return [table.account.columns[name] for name in COUNTS]
    return []
