"""What Python programs call."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import polars as pl

from normcheck._errors import NormcheckError, hiding_passwords
from normcheck.datasets import contract
from normcheck.engine.audit.result import Audit
from normcheck.engine.language.load import load_rules
from normcheck.reports.output import FORMATS, Output
from normcheck.runs.audit.run import run_audit
from normcheck.runs.settings import Settings

if TYPE_CHECKING:
    import pandera.polars as pa

_Path = str | PathLike[str]


class AuditResult:
    """What `check` returns."""

    def __init__(self, audit: Audit) -> None:
        self._audit = audit

    @property
    def exit_code(self) -> int:
        """0 if all conforms, 1 if something fails, 3 if the audit is incomplete."""
        return self._audit.exit_code

    @property
    def rows(self) -> int:
        return self._audit.totals.rows

    @property
    def counts(self) -> dict[str, int]:
        """Findings by verdict, passes included."""
        return self._audit.counts()

    @cached_property
    def findings(self) -> pl.DataFrame:
        """The content of findings.csv."""
        return self._audit.findings.collect()

    @cached_property
    def parts(self) -> pl.DataFrame | None:
        """The content of parts.csv, if the rule set lists parts."""
        return self._audit.parts.collect() if self._audit.parts else None

    @property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        from normcheck.reports.audit.summary import summarise

        return summarise(self._audit)

    @hiding_passwords()
    def write(
        self,
        out: _Path,
        formats: Iterable[str] = (),
        *,
        template: _Path | None = None,
        company: str | None = None,
        logo: _Path | None = None,
    ) -> None:
        """Writes the folder that `--out` does."""
        from normcheck.reports.audit.folder import write_audit

        paths = [Path(path) if path else None for path in (template, logo)]
        output = Output(Path(out), tuple(formats), paths[0], company, paths[1])
        for name in output.formats:
            if FORMATS[name].needs_passes and not self._audit.settings["for_forms"]:
                raise NormcheckError(f"The format {name} shows every reading. Call check() with for_forms=True.")
        write_audit(self._audit, output)

    def __bool__(self) -> bool:
        """True only if all conforms, so that `assert normcheck.check(...)` cannot pass falsely."""
        return self.exit_code == 0

    def __repr__(self) -> str:
        return f"<AuditResult {self._audit.status}: {self.rows} rows, {self.counts}>"


@hiding_passwords()
def check(
    data: object,
    rules: _Path,
    *,
    all: bool = False,
    for_forms: bool = False,
    set: Mapping[str, object] | None = None,
    map: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    with_file: _Path | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_line: int | None = None,
    layout: str | None = None,
    strict: bool = False,
    strict_columns: bool = False,
    query: str | None = None,
    waivers: _Path | None = None,
    baseline: _Path | None = None,
    expectations: _Path | None = None,
    fail_on: Literal["error", "warning", "new"] = "error",
) -> AuditResult:
    """Audits a frame, a path, or a list of them. The options are those of `normcheck check`."""
    if fail_on not in ("error", "warning", "new"):
        raise NormcheckError(f"fail_on must be error, warning or new, not '{fail_on}'.")
    if decimal not in (None, ",", "."):
        raise NormcheckError(f"decimal must be ',' or '.', not '{decimal}'.")
    settings = Settings.of(
        rules=fspath(rules),
        all=all or for_forms,
        for_forms=for_forms,
        set={name: str(value) for name, value in (set or {}).items()},
        map=dict(map or {}),
        ignore=(ignore,) if isinstance(ignore, str) else tuple(ignore),
        with_file=with_file and fspath(with_file),
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        decimal=decimal,
        header_line=header_line,
        layout=layout,
        strict=strict,
        strict_columns=strict_columns,
        query=query,
        waivers=waivers and fspath(waivers),
        baseline=baseline and fspath(baseline),
        expectations=expectations and fspath(expectations),
        fail_on=fail_on,
    )
    return AuditResult(run_audit(data if isinstance(data, list | tuple) else [data], settings))


@hiding_passwords()
def schema(rules: _Path) -> "pa.DataFrameSchema":
    """The pandera schema of a rule set's inputs."""
    return contract.schema(load_rules(fspath(rules)).inputs)
