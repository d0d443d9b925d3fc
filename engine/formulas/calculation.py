"""The calculation behind a verdict, read from the same evaluation that gives the verdict."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal

import polars as pl

from normcheck.engine.account import Account
from normcheck.engine.batch import fault_column, origin_column
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.figures import shown, suffix
from normcheck.engine.formulas.remarks import keys, listed
from normcheck.engine.formulas.results import CAUSES, Kind, anywhere
from normcheck.engine.formulas.symbols import NAMED, name_of, write
from normcheck.engine.language.model import TABLE_LINE, Limits, Node, Rule, written

Origin = Literal["cell", "assumed", "default", "table", "text", "formula"]


@dataclass(frozen=True)
class Step:
    name: str
    title: str
    origin: Origin
    result: str
    """With its unit; or `blank`, or `unknown`."""
    symbols: str = ""
    numbers: str = ""
    """The formula with this row's numbers put in."""
    note: str = ""
    """The table and line, the file or option that gave the cell, or the condition that chose the formula."""
    source: str = ""


@dataclass
class Calculation:
    """Each step stands after those that it needs."""

    steps: list[Step] = field(default_factory=list)
    symbols: str = ""
    numbers: str = ""
    """The comparison, with its two sides worked out."""
    guard_band: str = ""


@dataclass(frozen=True)
class Explained:
    """One row, with the calculation behind each of its findings."""

    account: Account
    line: int
    findings: list[tuple[dict[str, Any], Calculation | None]]
    hints: dict[str, str]


class Calculations:
    """Explains any rule on any row of a small batch."""

    def __init__(self, batch: pl.DataFrame) -> None:
        self.evaluation = Evaluation(batch)
        self._columns: dict[tuple[str, Node], list[Any]] = {}
        self._rows = masks.positions(masks.ALL, batch.height)

    def of(self, rule: Rule, row: int) -> Calculation:
        return _Trace(self, row).calculation(rule)

    def at(self, what: str, node: Node, row: int) -> Any:
        """Each fact is worked out for all rows at once, and then read as plain values."""
        if (what, node) not in self._columns:
            self._columns[what, node] = self._work_out(what, node).to_list()
        column = self._columns[what, node]
        return column[row if len(column) > 1 else 0]

    def _work_out(self, what: str, node: Node) -> pl.Series:
        evaluation, rows = self.evaluation, self._rows
        values, remarks = evaluation.result(node)
        match what:
            case "text":
                return shown(values, node.unit)
            case "faulty":
                return anywhere(remarks, Kind.FAULT)
            case "causes":
                return listed(evaluation, remarks, CAUSES, rows)
            case "caveat":
                own = {remark: mask for remark, mask in remarks.items() if remark.node in (node, node.args[0])}
                return listed(evaluation, own, [Kind.CAVEAT], rows)
            case "keys":
                return keys(evaluation, node, rows)
            case "line":
                return evaluation.table_at(node, TABLE_LINE, rows)
        return values


class _Trace:
    def __init__(self, calculations: Calculations, row: int) -> None:
        self.evaluation, self.row = calculations.evaluation, row
        self.at = partial(calculations.at, row=row)
        self.steps: dict[Node, Step] = {}
        self.visited: set[tuple[Node, bool]] = set()
        self.row_unit = ""
        self.in_row_unit: set[Node] = set()

    def calculation(self, rule: Rule) -> Calculation:
        self.find_row_unit(rule)
        self.visit(rule.applies)
        if not rule.check or self.value(rule.applies) is not True:
            return Calculation(self.ordered(), rule.when)
        self.visit(rule.comparison, quoted=True)
        for shown_too in rule.shows:
            self.visit(shown_too)
        guard_band = ""
        if rule.guard_band and self.value(rule.guard_band) != 0:
            self.visit(rule.guard_band)
            guard_band = self.number(rule.guard_band)
        symbols = write(rule.comparison, taken=self.taken)
        return Calculation(self.ordered(), symbols, self.comparison_in_numbers(rule), guard_band)

    def find_row_unit(self, rule: Rule) -> None:
        """Notes the unit that the row names for the rule's numbers, and which numbers are in it."""
        if rule.unit_label and rule.limits:
            self.row_unit = self.value(rule.unit_label) or ""
            for side in filter(None, (rule.limits.value, rule.limits.lower, rule.limits.upper, rule.guard_band)):
                self.mark_row_unit(side)

    def comparison_in_numbers(self, rule: Rule) -> str:
        """The check with this row's numbers. Where a side is a formula, its result follows."""
        numbers, limits = write(rule.comparison, self.number, self.taken), rule.limits
        if not limits:
            return numbers
        worked_out = self.value_between_limits(limits)
        sides = filter(None, (limits.value, limits.lower, limits.upper))
        if all(written(side).op in (*NAMED, "constant") for side in sides):
            return worked_out
        return f"{numbers}, that is {worked_out}"

    def value_between_limits(self, limits: Limits) -> str:
        """As in `9.9 mm ≤ 10 mm < 10.1 mm`, without an open limit."""
        text = self.number(limits.value)
        if limits.lower and not self.is_open(limits.lower):
            sign = "≤" if limits.lower.data == ">=" else "<"
            text = f"{self.number(limits.lower)} {sign} {text}"
        if limits.upper and not self.is_open(limits.upper):
            sign = "≤" if limits.upper.data == "<=" else "<"
            text = f"{text} {sign} {self.number(limits.upper)}"
        return text

    def is_open(self, limit: Node) -> bool:
        return self.value(limit) in (-math.inf, math.inf)

    def ordered(self) -> list[Step]:
        """The given cells first, as an engineer would list them."""
        return sorted(
            self.steps.values(),
            key=lambda step: not (step.origin in ("cell", "assumed", "default") and not step.symbols),
        )

    def value(self, node: Node) -> Any:
        return self.at("value", node)

    def number(self, node: Node) -> str:
        if self.is_open(node):
            return "no limit"
        text: str | None = self.at("text", node)
        is_labelled = node.op == "input" and node.type == "number" and node.data.unit_from
        if text and self.row_unit and (is_labelled or node in self.in_row_unit):
            sign = "°" if self.row_unit == "°" else f" {self.row_unit}"
            return text.removesuffix(suffix(node.unit)) + sign
        return text or "?"

    def mark_row_unit(self, node: Node) -> None:
        """Marks a number and its terms as being in the row's unit. What a factor converts, as from a table, is not."""
        if node in self.in_row_unit:
            return
        self.in_row_unit.add(node)
        if node.op in ("*", "/") and any(_is_factor(arg) and self.value(arg) != 1 for arg in node.args):
            return
        for arg in self.needed(node):
            if arg.type == "number" and arg.unit == node.unit:
                self.mark_row_unit(arg)

    def blank(self, node: Node) -> bool:
        return self.value(node) is None and not self.at("faulty", node)

    def taken(self, node: Node) -> Node:
        node = written(node)
        choose = {"if": self.branch, "first": self.first_given}.get(node.op)
        chosen = choose(node) if choose else None
        return self.taken(chosen) if chosen else node

    def branch(self, choice: Node) -> Node | None:
        """The branch of an `if` that this row takes, if its condition is known."""
        condition = self.value(choice.args[0])
        return None if condition is None else choice.args[1 if condition else 2]

    def first_given(self, choice: Node) -> Node | None:
        return next((arg for arg in choice.args if not self.blank(arg)), None)

    def visit(self, node: Node, quoted: bool = False) -> None:
        """Adds the steps that went into the node's value on this row, and no others.

        A text or a condition that only steers the calculation is no step, unless the check quotes it.
        """
        if (node, quoted) in self.visited or node.op in ("given", "stated", "filled", "missing", "unjudged"):
            return
        self.visited.add((node, quoted))
        aliased_cell = self.aliased_cell(node)
        if aliased_cell:
            self.visited.add((aliased_cell, False))
            self.visit(aliased_cell.args[0])
        for arg in self.needed(node):
            self.visit(arg, quoted and node.op not in NAMED)
        if aliased_cell:
            self.visited.discard((aliased_cell, False))
        if node.op == "input" or (node.op in NAMED and (quoted or node.type == "number")):
            self.steps[node] = {"input": self.input, "value": self.formula, "cell": self.cell}[node.op](node)

    def aliased_cell(self, node: Node) -> Node | None:
        """The cell of a table for which a value, or an input's default, is only another name."""
        if (
            node.op not in ("value", "input")
            or not node.args
            or node.data.caveat
            or (node.op == "input" and self.filled(node))
        ):
            return None
        body = self.taken(node.args[0])
        return body if body.op == "cell" else None

    def needed(self, node: Node) -> list[Node]:
        args = list(node.args)
        if node.op == "input":
            return [] if self.filled(node) else args
        if node.op == "if":
            branch = self.branch(node)
            return [args[0], branch] if branch else args[:1]
        if node.op == "first":
            return next(([arg] for arg in args if not self.blank(arg)), args)
        if node.op in ("and", "or"):
            return next(([arg] for arg in args if self.value(arg) is (node.op == "or")), args)
        return [] if node.op in ("known", "usable") and self.value(args[0]) is None else args

    def filled(self, node: Node) -> bool:
        return any(self.label(name) is not None for name in (node.data.name, fault_column(node.data.name)))

    def label(self, column: str) -> Any:
        return self.evaluation.columns[column][self.row] if column in self.evaluation.columns else None

    def result(self, node: Node) -> str:
        return self.number(node) if self.value(node) is not None else "blank" if self.blank(node) else "unknown"

    def input(self, node: Node) -> Step:
        input = node.data
        if self.filled(node) or self.value(node) is None:
            note = self.label(fault_column(input.name)) or self.label(origin_column(input.name)) or ""
            return Step(input.name, input.title, "cell", self.result(node), note=note)
        is_stated = bool(input.stated_in) and self.is_stated_elsewhere(node)
        is_assumed = input.assumed and not is_stated
        aliased_cell = self.aliased_cell(node)
        if aliased_cell:
            step = replace(self.cell(aliased_cell), name=input.name, title=input.title)
            return replace(step, origin="assumed") if is_assumed else step
        symbols, numbers = self.written_out(node.args[0], node)
        if is_stated:
            return Step(input.name, input.title, "text", self.result(node), symbols, numbers)
        origin: Origin = "assumed" if is_assumed else "formula" if input.default_from else "default"
        return Step(input.name, input.title, origin, self.result(node), symbols, numbers, input.caveat, input.basis)

    def is_stated_elsewhere(self, input: Node) -> bool:
        fallback = input.args[0]
        has_default = bool(input.data.default_from) or input.data.default is not None
        return not has_default or not self.blank(fallback.args[0])

    def formula(self, node: Node) -> Step:
        value, body = node.data, written(node.args[0])
        aliased_cell = self.aliased_cell(node)
        if aliased_cell:
            return replace(self.cell(aliased_cell), name=value.name, title=value.title)
        note = value.caveat
        while body.op == "if" and self.branch(body):
            condition = self.value(body.args[0])
            is_worth_noting = (
                condition and not value.caveat and written(body.args[0]).op in ("<", "<=", ">", ">=", "==", "!=")
            )
            note = f"as {write(body.args[0], taken=self.taken)}" if is_worth_noting else note
            body = written(body.args[1 if condition else 2])
        return Step(
            value.name, value.title, "formula", self.result(node), *self.written_out(body, node), note, value.source
        )

    def written_out(self, body: Node, node: Node) -> tuple[str, str]:
        symbols, numbers = write(body, taken=self.taken), write(body, self.number, self.taken)
        if self.taken(body).op == "constant":
            return "", ""
        return symbols, "" if numbers in (symbols, self.number(node)) else numbers

    def cell(self, node: Node) -> Step:
        row = node.args[0]
        lookup = row.data
        if self.value(node) is None:
            note = self.at("causes", node)
        elif lookup.table is None:
            note = f"read from {self.at('keys', row)}"
        else:
            note = f"{lookup.source}:{self.at('line', row)}" + (f", for {self.at('keys', row)}" if row.args else "")
            note = "; ".join(filter(None, [note, self.at("caveat", node)]))
        origin: Origin = "text" if lookup.table is None else "table"
        return Step(name_of(node), "", origin, self.result(node), note=note, source=lookup.title)


def _is_factor(node: Node) -> bool:
    return not node.unit and written(node).op != "constant"
