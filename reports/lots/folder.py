"""Which files an inspection's folder gets, beside those of its audit."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from normcheck._errors import NormcheckError
from normcheck._text import without_accents
from normcheck.engine.lots.decision import Decided
from normcheck.engine.lots.deliveries.lot import Lot
from normcheck.engine.lots.doubt_wording import Wording, lot_worded
from normcheck.engine.lots.grounds import GRAVEST_FIRST
from normcheck.engine.lots.inspection import Inspection
from normcheck.engine.lots.statistics.capability import Capability
from normcheck.reports.audit.folder import write_audit
from normcheck.reports.lots import certificate, certificate_pdf, record, tables
from normcheck.reports.lots.plans import heading
from normcheck.reports.lots.terminal import names, next_lot
from normcheck.reports.output import Output
from normcheck.reports.pages import render
from normcheck.reports.safe_csv import write_csv

_LONGEST_WORD = 30
_STUDIES = 100


def write_inspection(inspection: Inspection, output: Output, pdf: bool) -> None:
    """Writes the audit, the tables, the overview and the certificates: all of them, or none."""
    stems = certificate_stems([decided.lot for decided in inspection.lots])
    letterhead = output.letterhead()

    def more(folder: Path) -> None:
        write_csv([tables.lots(inspection, [f"{stem}.html" for stem in stems])], folder / "lots.csv")
        write_csv([tables.capabilities(inspection)], folder / "capability.csv")
        (folder / "lots.html").write_bytes(render("lots.html", letterhead, pdf=pdf, **_overview(inspection, stems)))
        for decided, stem in zip(inspection.lots, stems, strict=True):
            content = certificate.content(decided, inspection)
            (folder / f"{stem}.html").write_bytes(render("certificate.html", letterhead, **content))
            if pdf:
                (folder / f"{stem}.pdf").write_bytes(certificate_pdf.pdf(content, output))

    try:
        write_audit(inspection.audit, output, more)
    except (NormcheckError, OSError) as error:
        if not inspection.recorded:
            raise
        raise NormcheckError(
            f"{error}\nThe decisions are recorded in {inspection.ledger}, but their certificates were not written. "
            "Run the command again to write them: it records nothing twice."
        ) from error


def write_decision(inspection: Inspection, path: Path, output: Output, pdf: bool, wording: Wording) -> None:
    """Writes the certificate of a single lot, or else the overview. `wording` gives the sentence of each doubt."""
    if len(inspection.lots) == 1:
        content = certificate.content(inspection.lots[0], inspection, wording)
        path.write_bytes(render("certificate.html", output.letterhead(), **content))
    else:
        stems = certificate_stems([decided.lot for decided in inspection.lots])
        path.write_bytes(render("lots.html", output.letterhead(), pdf=pdf, **_overview(inspection, stems, wording)))


def _overview(inspection: Inspection, stems: Sequence[str], wording: Wording = lot_worded) -> dict[str, Any]:
    studies = [(decided.lot.name, study) for decided in inspection.lots for study in decided.capabilities if study.ppk]
    weakest = set(certificate.weakest_first([study for _, study in studies])[:_STUDIES])
    return {
        "scheme": heading(inspection.terms.scheme),
        "exit_code": inspection.exit_code,
        "counts": {decision: inspection.counts[decision] for decision in GRAVEST_FIRST},
        "notices": certificate.skipped_notice(inspection.audit.skipped),
        "histories": [_history(lots, inspection) for lots in inspection.histories],
        "stems": dict(zip(inspection.lots, stems, strict=True)),
        "reasons": {decided: decided.reasons(wording) for decided in inspection.lots},
        "curves": certificate.oc_curves(inspection),
        "total_studies": len(studies),
        "studies": [_study(lot, study) for lot, study in studies if study in weakest],
    }


def _history(lots: list[Decided], inspection: Inspection) -> dict[str, Any]:
    entries = inspection.records.get(lots[0].lot.history)
    return {
        "name": names(lots[0].lot.supplier, lots[0].lot.part),
        "lots": lots,
        "next": next_lot(entries.next) if entries else "",
        "record": record.over_time(entries) if entries and entries.entries else None,
    }


def _study(lot: str, study: Capability) -> dict[str, Any]:
    return {
        "lot": lot,
        "row": certificate.capability_row(study),
        "remarks": certificate.capability_remarks(study),
        "signals": study.chart.signals if study.chart else (),
        "histogram": certificate.histogram(study),
        "chart": certificate.control_chart(study),
    }


def certificate_stems(lots: Sequence[Lot]) -> list[str]:
    """Names that any file system takes, and that differ even where it ignores case."""
    stems: dict[str, str] = {}
    for number, lot in enumerate(lots, 1):
        stem = "_".join(filter(None, ["certificate", *map(_plain, (lot.supplier, lot.part, lot.name))]))
        if stem.lower() in stems:
            stem += f"~{number}"
        stems[stem.lower()] = stem
    return list(stems.values())


def _plain(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", without_accents(text).replace("ß", "s"))[:_LONGEST_WORD].strip("-")
