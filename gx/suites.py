"""Runs a Great Expectations suite on a table, with the library itself."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import great_expectations as gx
import polars as pl

from normcheck._errors import NormcheckError
from normcheck._files import read_text
from normcheck.datasets.cells.notation import Notation, as_text, bare
from normcheck.datasets.cells.values import quoted, typed
from normcheck.engine.batch import LINE, fault_column
from normcheck.engine.language.model import Input, Severity
from normcheck.gx.tables import WholeTable

Faults = list[tuple[Any, ...]]
"""The line and the cause of each."""

_OF_TEXT = ("regex", "like_pattern", "length", "strftime", "json", "parseable")


@dataclass(frozen=True)
class Expectation:
    id: str
    title: str
    severity: Severity
    column: str
    config: dict[str, Any]

    @property
    def values(self) -> list[Any]:
        kwargs = self.config["kwargs"]
        return [*(kwargs.get(key) for key in ("min_value", "max_value")), *(kwargs.get("value_set") or ())]


@dataclass(frozen=True)
class Unmet:
    """`line` is None for what is said of the whole table."""

    expectation: Expectation
    line: int | None
    verdict: str
    message: str


@dataclass(frozen=True)
class Suite:
    file: str
    expectations: tuple[Expectation, ...]
    parameters: dict[str, Any]

    @classmethod
    def read(cls, file: str) -> Self:
        from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

        text = read_text(Path(file))
        try:
            document = json.loads(text)
            # Given a whole suite, the library leaves out what it does not know, and carries on.
            configs = [
                ExpectationConfiguration(**entry).to_domain_obj().configuration for entry in document["expectations"]
            ]
        except Exception as error:
            cause = str(error).partition("\n")[0]
            raise NormcheckError(f"{file}: this is not a suite of Great Expectations 1 ({cause}).") from None
        if not configs:
            raise NormcheckError(f"{file}: the suite has no expectations.")
        expectations: dict[str, Expectation] = {}
        for config in (dict[str, Any](parsed.to_json_dict()) for parsed in configs):
            column = config["kwargs"].get("column") or ""
            id = ".".join(filter(None, ["gx", config["type"].removeprefix("expect_"), "_".join(column.split())]))
            if id in expectations:
                id += f".{len(expectations) + 1}"
            terms = ", ".join(f"{key} = {value}" for key, value in config["kwargs"].items() if key != "column")
            title = config["type"].replace("_", " ") + (f" ({terms[:200]})" if terms else "")
            severity: Severity = "error" if config.get("severity", "critical") == "critical" else "warning"
            expectations[id] = Expectation(id, title, severity, column, config)
        return cls(file, tuple(expectations.values()), document.get("suite_parameters") or {})

    def run(self, table: WholeTable) -> Iterator[Unmet]:
        frame, faults = self._typed(table)
        context = gx.get_context(mode="ephemeral")
        context.variables.progress_bars = {"globally": False}  # type: ignore[assignment]
        asset = context.data_sources.add_pandas("normcheck").add_dataframe_asset("table")
        batch = asset.add_batch_definition_whole_dataframe("rows").get_batch({"dataframe": frame})
        for expectation in self.expectations:
            alone = gx.ExpectationSuite(
                name=expectation.id, expectations=[dict(expectation.config)], suite_parameters=self.parameters
            )
            result = batch.validate(alone, result_format={"result_format": "COMPLETE"}).results[0]
            yield from (
                Unmet(expectation, line, "unjudged", f"{expectation.column} {fault}")
                for line, fault in faults.get(expectation.column, ())
            )
            yield from () if result.success else _unmet(expectation, result, frame, table.cells[LINE])

    def _typed(self, table: WholeTable) -> tuple[Any, dict[str, Faults]]:
        """The table for pandas, and by column the cells that should be numbers and are not."""
        import pandas as pd

        columns, faults = {}, {}
        for position, header in table.headers.items():
            if header:
                own = [expectation for expectation in self.expectations if expectation.column == header]
                cells = table.cells[str(position)]
                values, faults[header] = _as_expected(cells, table.cells[LINE], table.notations[position], own)
                columns[header] = values.to_numpy()
        return pd.DataFrame(columns), faults


def _as_expected(
    values: pl.Series, lines: pl.Series, notation: Notation, own: Sequence[Expectation]
) -> tuple[pl.Series, Faults]:
    """Numbers where the expectations compare with numbers, or where all cells are; else text."""
    fault = fault_column(values.name)
    compared = {type(value) for expectation in own for value in expectation.values}
    if bare(values).dtype != pl.String:
        return bare(values), []
    if str in compared or any(word in expectation.config["type"] for expectation in own for word in _OF_TEXT):
        return as_text(values), []
    numbers = pl.DataFrame([lines, *typed(values, Input(values.name), notation)])
    if fault in numbers and not compared & {int, float}:
        return as_text(values), []
    values = numbers[values.name]
    whole = ((values % 1 == 0) & (values.abs() < 2**53)).all()
    faults = numbers.select(LINE, fault).drop_nulls().rows() if fault in numbers else []
    return values.cast(pl.Int64) if whole else values, faults


def _unmet(expectation: Expectation, result: Any, frame: Any, lines: pl.Series) -> Iterator[Unmet]:
    name = expectation.column or "the table"
    # What the library raised stands either for the whole expectation, or under each of its metrics.
    infos = [result.exception_info] if "raised_exception" in result.exception_info else result.exception_info.values()
    errors = [info["exception_message"] for info in infos if info["raised_exception"]]
    rows = result.result.get("unexpected_index_list") if not errors else None
    if errors:
        yield Unmet(expectation, None, "unjudged", f"{name}: {errors[0]}".rstrip("."))
    elif rows:
        shown = frame[expectation.column].to_numpy() if expectation.column else None
        for row in rows:
            cell = "the row" if shown is None else f"{name} {quoted(str(shown[row]))}"
            yield Unmet(expectation, lines[int(row)], "fail", f"{cell} does not meet: {expectation.title}")
    else:
        observed = str(result.result.get("observed_value", "a value"))[:200]
        yield Unmet(expectation, None, "fail", f"{name} has {observed}, which does not meet: {expectation.title}")
