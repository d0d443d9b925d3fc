"""Says whether a saved audit still holds: its own files, its inputs, its rules, and a rerun."""

import hashlib
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import chdir
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from normcheck._errors import NormcheckError, TemporaryFolderError
from normcheck._files import writing_temporary
from normcheck._version import VERSION
from normcheck.datasets.sources import find_sources
from normcheck.engine.language.catalogue import is_built_in
from normcheck.engine.language.load import changed_files
from normcheck.reports.safe_csv import write_csv
from normcheck.runs.audit.run import file_sha256, run_audit
from normcheck.runs.audit.stored import read_summary
from normcheck.runs.settings import Settings

_FACTS = ("file", "line", "rule", "verdict", "value", "lower", "upper")


@dataclass(frozen=True)
class Check:
    what: str
    same: bool | None
    """None where it cannot be told."""
    details: Sequence[str] = ()


def verify(folder: Path) -> list[Check]:
    summary, folder = read_summary(folder), folder.resolve()
    try:
        settings = replace(Settings.of(**summary["settings"]), baseline=None, fail_on="error")
        outputs = _check(
            "The audit's own files", _changed({str(folder / name): sha for name, sha in summary["outputs"].items()})
        )
        with chdir(_home(folder, summary)):
            return [outputs, _inputs(summary, settings), _rules(summary), _rerun(folder, summary, settings)]
    except (KeyError, TypeError, AttributeError) as error:
        raise NormcheckError(f"{folder / 'summary.json'}: is not the whole summary of an audit ({error}).") from None


def _home(folder: Path, summary: Mapping[str, Any]) -> Path:
    """The folder in which the audit was run, unless the audit has been moved away from its inputs."""
    home = folder / (summary["folder"] or Path.cwd())
    names = [file["name"] for file in summary["inputs"] if not Path(file["name"]).is_absolute()]
    return home if home.is_dir() and (not names or any((home / name).exists() for name in names)) else Path.cwd()


def _check(what: str, faults: Sequence[str] | Iterator[str]) -> Check:
    details = list(faults)
    return Check(what, not details, details)


def _rules(summary: Mapping[str, Any]) -> Check:
    changed = changed_files(summary["rule_set"]["files"])
    upgraded = [name for name in changed if is_built_in(name) and summary["version"] != VERSION]
    if changed and changed == upgraded:
        note = (
            f"the built-in rules are now those of normcheck {VERSION}; the rerun shows whether that changes a verdict"
        )
        return Check("Your own rules", True, [note])
    return _check("The rules", [f"{name} has changed or is gone" for name in changed])


def _changed(hashes: Mapping[str, str]) -> Iterator[str]:
    for name, sha256 in hashes.items():
        if not Path(name).is_file():
            yield f"{name} is gone"
        elif file_sha256(Path(name)) != sha256:
            yield f"{name} has changed"


def _unrepeatable(summary: Mapping[str, Any]) -> bool:
    """No connection is opened to an address that only a stored file names."""
    names = summary["sources"]
    return not names or any(name == "-" or (name.startswith("postgres") and "://" in name) for name in names)


def _inputs(summary: Mapping[str, Any], settings: Settings) -> Check:
    if _unrepeatable(summary):
        return Check("The inputs", None, ["they were not all files, so they cannot be read again"])
    then = {file["name"]: file["sha256"] for file in summary["inputs"]}
    try:
        now = {source.name: source.sha256() for source in find_sources(summary["sources"], settings.read)}
    except NormcheckError as error:
        return Check("The inputs", False, [str(error)])
    faults = [f"{name} is gone" for name in then if name not in now]
    faults += [
        f"{name} {'has changed' if name in then else 'is new'}" for name in now if then.get(name) not in ("", now[name])
    ]
    return _check("The inputs", [*faults, *_changed(summary["side_files"])])


def _rerun(folder: Path, summary: Mapping[str, Any], settings: Settings) -> Check:
    what = "The findings of a rerun"
    if _unrepeatable(summary):
        return Check(what, None)
    try:
        rule_set = settings.rule_set(for_lots="lots.csv" in summary["outputs"])
        audit = run_audit(summary["sources"], settings, rule_set=rule_set)
        saved_digest = _digest(folder / "findings.csv", folder, summary)
        with writing_temporary("the findings"), tempfile.TemporaryDirectory() as scratch:
            again = Path(scratch, "findings.csv")
            write_csv(audit.findings.frames(), again)
            same = _digest(again, folder, summary) == saved_digest
    except TemporaryFolderError:
        raise
    except (NormcheckError, OSError, pl.exceptions.PolarsError) as error:
        return Check(what, False, [str(error).partition("\n")[0]])
    now = Counter[str]()
    for rule in summary["rules"].keys() & audit.rules.keys():
        now.update(audit.counts(rule=rule))
    faults = [
        f"{now[verdict]:,} are {verdict} now, and {then:,} were then"
        for verdict, then in summary["counts"].items()
        if now[verdict] != then
    ]
    if not faults and not same:
        faults.append("the totals are the same, but not the findings")
    if summary["result"] == "conforming" and audit.status != "conforming":
        faults.append(f"the audit conformed, and is {audit.status} now")
    if faults and summary["version"] != VERSION:
        faults.append(f"the audit was made by normcheck {summary['version']}, and this is {VERSION}")
    return _check(what, faults)


def _findings(path: Path) -> pl.LazyFrame:
    return pl.scan_csv(path, infer_schema=False, glob=False)


def _digest(path: Path, saved: Path, summary: Mapping[str, Any]) -> str:
    """Of what the saved audit's findings hold. Another version may have other words, and further rules."""
    columns = [name for name in _findings(saved / "findings.csv").collect_schema() if name != "change"]
    findings = _findings(path).filter(pl.col("rule").is_in(list(summary["rules"])))
    digest = hashlib.sha256()
    for batch in findings.select(columns if summary["version"] == VERSION else _FACTS).collect_batches(
        maintain_order=True
    ):
        digest.update(batch.write_csv(include_header=False).encode())
    return digest.hexdigest()
