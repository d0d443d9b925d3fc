"""The built-in functions: how many arguments each takes, and what it does to their units."""

from collections.abc import Callable, Sequence
from functools import partial

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.engine.language import units
from normcheck.engine.language.compiler.nodes import Nodes, expect
from normcheck.engine.language.model import JUDGED, Input, Node

_JUDGED = Input(JUDGED, "boolean")


def _fixed_units(takes: str, gives: str, name: str, nodes: Nodes, x: Node) -> Node:
    try:
        return nodes.make(name, nodes.convert(expect(x, "number"), takes), unit=gives)
    except units.UnitError:
        needed = "an angle, such as 30 deg" if takes else "a plain number"
        raise NormcheckError(f"{name}() takes {needed}, not {units.pretty(x.unit) or 'a plain number'}") from None


def _root(degree: int, name: str, nodes: Nodes, x: Node) -> Node:
    return nodes.make(name, x, unit=units.combine("", expect(x, "number").unit, 1 / degree))


def _same_unit(name: str, nodes: Nodes, *args: Node) -> Node:
    return nodes.numbers(name, *args)


def _round(name: str, nodes: Nodes, x: Node, step: Node | None = None) -> Node:
    step = step or nodes.constant(0.0)
    if step.op == "constant" and step.type == "number" and not step.unit and step.data in range(-12, 13):
        step = nodes.constant(10.0**-step.data, x.unit)
    return nodes.numbers(name, x, step)


def _first(name: str, nodes: Nodes, *args: Node) -> Node:
    return nodes.choice(name, *args)


def _state(name: str, nodes: Nodes, x: Node) -> Node:
    return nodes.make(name, x, type="boolean")


def _input_state(name: str, nodes: Nodes, x: Node) -> Node:
    if x.op != "input":
        raise NormcheckError(f"{name}() takes the name of an input")
    return _state(name, nodes, x)


def _matches(name: str, nodes: Nodes, text: Node, pattern: Node) -> Node:
    if pattern.op != "constant" or pattern.type != "text":
        raise NormcheckError("matches() takes a text and a pattern in quotes")
    try:
        pl.Series([""]).str.contains(pattern.data)
    except pl.exceptions.ComputeError:
        raise NormcheckError(f"'{pattern.data}' is not a regular expression") from None
    return nodes.make(name, expect(text, "text"), data=pattern.data, type="boolean")


def _no_value(name: str, nodes: Nodes, why: Node | None = None) -> Node:
    return nodes.make(name, *([expect(why, "text")] if why else []), type="any")


def _judged(name: str, nodes: Nodes) -> Node:
    return nodes.make("input", data=_JUDGED, type="boolean")


_ONE, _SEVERAL = range(1, 2), range(2, 100)
FUNCTIONS: dict[str, tuple[range, Callable[..., Node]]] = {
    **dict.fromkeys(["sin", "cos", "tan", "cot"], (_ONE, partial(_fixed_units, "rad", ""))),
    **dict.fromkeys(["asin", "acos", "atan"], (_ONE, partial(_fixed_units, "", "rad"))),
    **dict.fromkeys(["exp", "log", "log10", "floor", "ceil"], (_ONE, partial(_fixed_units, "", ""))),
    **dict.fromkeys(["min", "max", "hypot"], (_SEVERAL, _same_unit)),
    **dict.fromkeys(["given", "known"], (_ONE, _state)),
    **dict.fromkeys(["missing", "unjudged"], (range(2), _no_value)),
    **dict.fromkeys(["stated", "filled", "usable"], (_ONE, _input_state)),
    "matches": (range(2, 3), _matches),
    "sqrt": (_ONE, partial(_root, 2)),
    "cbrt": (_ONE, partial(_root, 3)),
    "abs": (_ONE, _same_unit),
    "round": (range(1, 3), _round),
    "first": (_SEVERAL, _first),
    "judged": (range(1), _judged),
}


def call(name: str, nodes: Nodes, args: Sequence[Node]) -> Node:
    counts, build = FUNCTIONS[name]
    if len(args) not in counts:
        raise NormcheckError(f"{name}() cannot take {len(args)} {'argument' if len(args) == 1 else 'arguments'}")
    return build(name, nodes, *args)
