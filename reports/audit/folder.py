"""Which files an audit's folder gets."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from normcheck._files import SUMMARY
from normcheck.engine.audit.result import Audit
from normcheck.reports.audit import html, summary
from normcheck.reports.output import FORMATS, Output
from normcheck.reports.replacing import replacing
from normcheck.reports.safe_csv import write_csv


def write_audit(audit: Audit, output: Output, more: Callable[[Path], None] | None = None) -> None:
    """`more` adds files of its own to the folder that it is given."""
    with replacing(output.folder) as folder:
        write_csv(audit.findings.frames(), folder / "findings.csv")
        if audit.parts:
            write_csv(audit.parts.frames(), folder / "parts.csv")
        if audit.changes:
            write_csv([audit.changes.fixed], folder / "fixed.csv")
            write_csv([audit.changes.unchecked], folder / "unchecked.csv")
        html.write(audit, folder / "report.html", output)
        for name in output.formats:
            file, module, _ = FORMATS[name]
            import_module(f"normcheck.reports.{module}").write(audit, folder / file)
        if more:
            more(folder)
        summary.write(audit, folder / SUMMARY, output.folder)
