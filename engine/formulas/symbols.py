"""Writes a formula out as an engineer would: in symbols, or with whatever stands in for each name."""

import math
from collections.abc import Callable

from normcheck.engine.formulas.figures import suffix
from normcheck.engine.language.model import JUDGED, Node, written

_RANKS = {"if": 0, "or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "negate": 7, "**": 8}
_RANKS |= dict.fromkeys(["<", "<=", ">", ">=", "==", "!="], 4)
_SIGNS = {"*": "×", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_POWERS = {2: "²", 3: "³", 4: "⁴"}
_NAMED_NUMBERS = {math.pi: "π", math.inf: "no limit", -math.inf: "no limit"}
NAMED = ("input", "value", "cell")


def name_of(node: Node) -> str:
    if node.op == "cell":
        return f"{node.args[0].data.name}.{node.data}"
    return "judged()" if node.data.name == JUDGED else str(node.data.name)


def write(node: Node, name: Callable[[Node], str] = name_of, taken: Callable[[Node], Node] = written) -> str:
    """`taken` may replace a choice by the branch that a row took."""

    def part(child: Node, rank: float) -> str:
        text, child = write(child, name, taken), taken(child)
        loose = _RANKS.get(child.op, 9 if " " not in text and not text.startswith("-") else 7.5)
        signed = text.startswith(("-", "−")) and rank > 5
        return f"({text})" if loose < rank or signed else text

    node = taken(node)
    op, args, rank = node.op, node.args, _RANKS.get(node.op, 0)
    if op in NAMED:
        return name(node)
    if op == "constant":
        return _constant(node)
    if op == "if":
        return f"{part(args[1], 1)} if {part(args[0], 1)} else {part(args[2], 0)}"
    if op in ("not", "negate"):
        return f"not {part(args[0], rank + 2)}" if op == "not" else f"−{part(args[0], rank)}"
    if op == "**":
        exponent = written(args[1])
        return part(args[0], 9) + ((exponent.op == "constant" and _POWERS.get(exponent.data)) or f"^{part(args[1], 9)}")
    if op in _RANKS:
        # A later operand of the same rank needs brackets, as in a − (b − c).
        operands = [part(args[0], rank), *(part(arg, rank + 0.5) for arg in args[1:])]
        return f" {_SIGNS.get(op, op)} ".join(operands)
    if op in ("given", "stated", "filled", "known", "usable"):
        return f"{op}({write(args[0])})"
    if op in ("missing", "unjudged"):
        return "no value"
    return f"{op}({', '.join(part(arg, 0) for arg in args)})"


def _constant(node: Node) -> str:
    if node.type == "number":
        return _NAMED_NUMBERS.get(node.data) or f"{node.data:.10g}{suffix(node.unit)}"
    return f"'{node.data}'" if node.type == "text" else "yes" if node.data else "no"
