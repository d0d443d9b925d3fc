"""What the workers do: each job calls on `runs`, has `reports` write, and returns what the page shows of it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from itertools import islice
from pathlib import Path

from normcheck._errors import NormcheckError
from normcheck.engine.audit.result import Audit
from normcheck.engine.doubts import Doubt
from normcheck.engine.formulas.calculation import Explained
from normcheck.engine.language.catalogue import built_in_names
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import RuleSet
from normcheck.engine.lots.decision import Decided, Terms
from normcheck.engine.lots.grounds import Ground
from normcheck.engine.lots.inspection import Inspection
from normcheck.reports import phrases
from normcheck.reports.audit import html
from normcheck.reports.audit.folder import write_audit
from normcheck.reports.lots.certificate import skipped_notice
from normcheck.reports.lots.folder import certificate_stems, write_decision, write_inspection
from normcheck.reports.output import FORMATS, Output
from normcheck.runs.audit.explain import explain
from normcheck.runs.audit.run import Progress, run_audit
from normcheck.runs.choices import Answers, without_lot_columns
from normcheck.runs.lots import receiving
from normcheck.runs.lots.files import rules_for
from normcheck.runs.lots.inspection import run_inspection
from normcheck.runs.preview import Preview, preview
from normcheck.runs.proposal import NoProposalError, propose_rules
from normcheck.runs.settings import Settings
from normcheck.web import remedies

MOST_CALCULATIONS = 50
FRAMED_REPORT = "report-on-page.html"
"""The report, certificate or overview with its doubts in the page's words. The one to print names options."""
LEDGER_CHANGED = "The ledger has changed since this decision was shown, and so has the decision. Nothing was recorded."
DELIVERY_DIFFERS = "The file states another delivery than you typed. Nothing is decided until you say which holds."
_RULES_FOR_HEADERS = "dimensions"
"""Finds the headers of a file that has no rule set yet, so that the choice of one can be remembered."""

Report = Callable[[Progress], None]


@dataclass(frozen=True)
class Receipt:
    """A delivery, and the terms on which it is received."""

    terms: Terms
    given: receiving.Given
    ledger: Path | None
    counts: tuple[int, int] | None
    """The parts inspected and nonconforming, in place of readings."""
    typed: dict[str, str]
    """The fields of the form that all this was read from."""


@dataclass(frozen=True)
class Order:
    """All that a result rests on. Its rule set is blank until one is chosen or proposed."""

    uploads: tuple[str, ...]
    settings: Settings
    receipt: Receipt | None = None

    @property
    def items(self) -> list[str]:
        return [name for name in self.uploads if name != self.settings.read.with_file]


@dataclass(frozen=True)
class LotDecision:
    name: str
    supplier: str
    part: str
    size: int | None
    decision: str
    inspection: str
    grounds: tuple[Ground, ...]
    certificate: str = field(compare=False)
    """The stem of its files."""
    entry: int | None = field(compare=False)


@dataclass
class Outcome:
    order: Order
    error: str = ""
    needs_rules: bool = False
    preview: Preview = field(default_factory=Preview)
    inputs: Sequence[str] = ()
    answers: Answers = field(default_factory=Answers)
    differences: Sequence[receiving.Difference] = ()
    exit_code: int | None = None
    headline: str = ""
    doubts: Sequence[Doubt] = ()
    lots: Sequence[LotDecision] = ()
    notices: Sequence[str] = ()


def prepare() -> None:
    """Compiles the built-in rule sets while the user is still choosing a file."""
    for name in built_in_names():
        load_rules(name)


def judge(order: Order, out: Path, progress: Report) -> Outcome:
    """Checks the files, or decides their lots without recording anything."""
    if order.receipt and order.receipt.counts:
        return _decided(Outcome(order), _inspect(order, progress), out)
    try:
        rules = order.settings.rules or _proposed_rules(order)
    except NoProposalError as error:
        first_look = preview(order.items, order.settings, load_rules(_RULES_FOR_HEADERS))
        return Outcome(order, str(error), needs_rules=True, preview=first_look)
    except NormcheckError as error:
        return Outcome(order, str(error))
    order = replace(order, settings=replace(order.settings, rules=rules))
    rule_set = _rule_set(order)
    outcome = Outcome(order, inputs=list(rule_set.inputs), answers=Answers.of(rule_set))
    audit = None
    try:
        audit = _write_reports(outcome, out, progress)
        outcome.doubts = audit.doubts
    except NormcheckError as error:
        outcome.error = remedies.message(error)
    outcome.preview = preview(order.items, order.settings, rule_set, audit)
    return outcome


def record(shown: Outcome, out: Path, progress: Report) -> Outcome:
    """Enters the lots in the ledger, if they are still decided as the inspector saw them."""

    def require_as_shown(lots: list[Decided]) -> None:
        if _lot_decisions(lots) != shown.lots:
            raise NormcheckError(LEDGER_CHANGED)

    try:
        inspection = _inspect(shown.order, progress, recording=True, approve=require_as_shown)
    except NormcheckError as error:
        raise NormcheckError(remedies.message(error)) from error
    return _decided(replace(shown), inspection, out)


def export(order: Order, format_name: str, out: Path, progress: Report) -> Path:
    """The file of one further format."""
    is_form = FORMATS[format_name].needs_passes
    settings = replace(order.settings, all=is_form, for_forms=is_form)
    if order.receipt:
        audit = _inspect(replace(order, settings=settings), progress).audit
    else:
        audit = run_audit(order.items, settings, progress=progress)
    write_audit(audit, Output(out, (format_name,)))
    return out / FORMATS[format_name].file


def calculate(order: Order, file: str, id: str | None, line: int | None, progress: Report) -> list[Explained]:
    """The calculation of the rows with an id or on a line: in one file, if it is named."""
    settings = order.settings
    if order.receipt:
        settings = without_lot_columns(settings)
    return list(islice(explain([file] if file else order.items, settings, id, line), MOST_CALCULATIONS))


def _proposed_rules(order: Order) -> str:
    if order.receipt:
        # A delivery may also be a table of counts. If it is not, the error of the plain proposal tells what to ask.
        with suppress(NormcheckError):
            return rules_for(order.items, order.settings.read)
    return propose_rules(order.items, order.settings.read)


def _rule_set(order: Order) -> RuleSet:
    return order.settings.rule_set(for_lots=bool(order.receipt))


def _write_reports(outcome: Outcome, out: Path, progress: Report) -> Audit:
    order = outcome.order
    if order.receipt:
        inspection = _inspect(order, progress)
        outcome.differences = receiving.differences(inspection, order.receipt.given)
        if outcome.differences:
            outcome.error = DELIVERY_DIFFERS
        else:
            _decided(outcome, inspection, out)
        return inspection.audit
    audit = run_audit(order.items, order.settings, progress=progress)
    write_audit(audit, Output(out))
    if audit.doubts:
        html.write(audit, out / FRAMED_REPORT, Output(out), remedies.sentence)
    outcome.exit_code = audit.exit_code
    outcome.headline = phrases.HEADLINES[audit.status]
    return audit


def _inspect(
    order: Order, progress: Report, recording: bool = False, approve: Callable[[list[Decided]], None] = lambda _: None
) -> Inspection:
    receipt = order.receipt
    assert receipt
    delivery = (receipt.terms, receipt.given, receipt.ledger)
    if receipt.counts:
        inspected, nonconforming = receipt.counts
        return receiving.decide_counts(inspected, nonconforming, *delivery, record=recording, approve=approve)
    return run_inspection(order.items, order.settings, *delivery, progress, record=recording, approve=approve)


def _decided(outcome: Outcome, inspection: Inspection, out: Path) -> Outcome:
    pdf = bool(find_spec("typst"))
    write_inspection(inspection, Output(out), pdf)
    if inspection.counts["incomplete"]:
        write_decision(inspection, out / FRAMED_REPORT, Output(out), pdf, remedies.sentence)
    outcome.lots = _lot_decisions(inspection.lots)
    outcome.notices = skipped_notice(inspection.audit.skipped)
    outcome.exit_code = inspection.exit_code
    counts = inspection.counts
    words = {"accept": "accepted", "reject": "rejected", "incomplete": "incomplete"}
    if len(inspection.lots) == 1:
        outcome.headline = words[inspection.lots[0].decision].capitalize()
    else:
        outcome.headline = ", ".join(f"{counts[name]} {words[name]}" for name in words if counts[name]) or "No lots"
    return outcome


def _lot_decisions(lots: Sequence[Decided]) -> list[LotDecision]:
    stems = certificate_stems([decided.lot for decided in lots])
    return [
        LotDecision(
            decided.lot.name,
            decided.lot.supplier,
            decided.lot.part,
            decided.lot.size,
            decided.decision,
            decided.standing.inspection,
            tuple(decided.deciding_grounds),
            stem,
            decided.entry,
        )
        for decided, stem in zip(lots, stems, strict=True)
    ]
