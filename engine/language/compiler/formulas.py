"""Reads a formula: Python's expression syntax, held to an allow-list and never run."""

import ast
import keyword
import math
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from normcheck._errors import NormcheckError
from normcheck.engine.language import units
from normcheck.engine.language.compiler.nodes import Nodes, expect
from normcheck.engine.language.model import Node, Scalar

MAX_LENGTH = 4000
CONSTANTS: dict[str, Scalar] = {"pi": math.pi, "no_limit": math.inf, "true": True, "false": False}
COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}

_SYMBOL = r"[^\W\d]+(?:(?:\^|\*\*)-?\d+)?"
_TEXT_OR_QUANTITY = re.compile(
    r"""('[^']*'|"[^"]*")|(?<![\w.])((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?+)"""
    rf"(?:\s*\[([^\]']+)\]|\s*(°C?)|\s*({_SYMBOL}(?:[*/]{_SYMBOL})*)(?![\w(]))"
)
_QUANTITY = "__quantity__"


class Names(Protocol):
    def named(self, name: str) -> Node: ...
    def cell(self, lookup: str, column: str) -> Node: ...
    def call(self, function: str, args: Sequence[Node]) -> Node: ...


def parse(formula: str) -> ast.expr:
    """The syntax tree of a formula, in which each quantity, such as `84 MPa`, is a call."""
    if len(formula) > MAX_LENGTH:
        raise NormcheckError(f"the formula is longer than the limit of {MAX_LENGTH} characters")
    source = _TEXT_OR_QUANTITY.sub(_as_call, " ".join(formula.split()))
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, MemoryError) as error:
        raise NormcheckError(f"cannot read the formula '{formula}': {getattr(error, 'msg', 'too complex')}") from None


def unparsed(tree: ast.expr) -> str:
    """The formula of a tree that `parse` made."""
    return re.sub(rf"{_QUANTITY}\(([^,]+), '([^']*)'\)", r"\1 \2", ast.unparse(tree))


def _as_call(quantity: re.Match[str]) -> str:
    text, number, *written = quantity.groups()
    unit = next(filter(None, written), "")
    return quantity[0] if text or keyword.iskeyword(written[-1] or "") else f"{_QUANTITY}({number}, '{unit}')"


@dataclass
class Reader:
    nodes: Nodes
    names: Names
    arguments: Mapping[str, Node] = field(default_factory=dict)

    def formula(self, text: str) -> Node:
        return self.read(parse(text))

    def template(self, text: str) -> Node:
        """A text with formulas in braces."""
        parts = re.split(r"\{([^{}]+)\}", " ".join(text.split()))
        read = [self.formula(part) if index % 2 else self.nodes.constant(part) for index, part in enumerate(parts)]
        return self.nodes.make("text", *read, type="text")

    def read(self, tree: ast.expr) -> Node:
        """The node for an expression. Raises NormcheckError for any syntax that is not listed here."""
        constant = self._constant(tree)
        if constant:
            return constant
        nodes = self.nodes
        match tree:
            case ast.Name(id=name):
                return self.arguments.get(name) or self.names.named(name)
            case ast.Attribute(value=ast.Name(id=lookup), attr=column):
                return self.names.cell(lookup, column)
            case ast.Call(func=ast.Name(id=function), args=args, keywords=[]):
                return self.names.call(function, list(map(self.read, args)))
            case ast.UnaryOp(op=ast.Not() | ast.UAdd() | ast.USub() as unary, operand=operand):
                return self._unary(unary, self.read(operand))
            case ast.BinOp(left=left, op=op, right=right):
                return self._arithmetic(op, self.read(left), self.read(right))
            case ast.BoolOp(op=op, values=values):
                return nodes.logic("and" if isinstance(op, ast.And) else "or", *map(self.read, values))
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                return nodes.choice("if", self.read(body), self.read(otherwise), condition=self.read(test))
            case ast.Compare(left=left, ops=ops, comparators=right_sides):
                left_sides = [left, *right_sides[:-1]]
                return nodes.logic("and", *map(self._compare, ops, left_sides, right_sides))
            case ast.JoinedStr(values=parts):
                return nodes.make("text", *map(self.read, parts), type="text")
            case ast.FormattedValue(value=value, conversion=-1, format_spec=None):
                return self.read(value)
        raise NormcheckError(f"'{unparsed(tree)}' is not allowed in a formula")

    def _constant(self, tree: ast.expr) -> Node | None:
        """The node for a literal, a quantity or a name such as `pi`. None for any other expression."""
        match tree:
            case ast.Constant(value=bool() | str() as value):
                return self.nodes.constant(value)
            case ast.Constant(value=int() | float() as number) if abs(number) < 1e300:
                return self.nodes.constant(float(number))
            case ast.Call(func=ast.Name(id="__quantity__"), args=[ast.Constant() as number, ast.Constant(str(unit))]):
                return self.nodes.constant(expect(self.read(number), "number").data, units.checked(unit))
            case ast.Name(id=name) if name in CONSTANTS:
                return self.nodes.constant(CONSTANTS[name])
        return None

    def _unary(self, op: ast.unaryop, operand: Node) -> Node:
        if isinstance(op, ast.Not):
            return self.nodes.logic("not", operand)
        expect(operand, "number")
        if isinstance(op, ast.UAdd):
            return operand
        if operand.op == "constant":
            return self.nodes.constant(0.0 - operand.data, operand.unit)
        return self.nodes.numbers("negate", operand)

    def _arithmetic(self, op: ast.operator, left: Node, right: Node) -> Node:
        match op:
            case ast.Add() | ast.Sub():
                return self.nodes.numbers("+" if isinstance(op, ast.Add) else "-", left, right)
            case ast.Mult() | ast.Div():
                return self.nodes.product("*" if isinstance(op, ast.Mult) else "/", left, right)
            case ast.Pow():
                return self.nodes.power(left, right)
        raise NormcheckError("the arithmetic signs are + - * / and ** (a power is x**2, and 5 % is 5 [%])")

    def _compare(self, op: ast.cmpop, left: ast.expr, right: ast.expr) -> Node:
        sign = COMPARISONS.get(type(op))
        if sign:
            return self.nodes.compare(sign, self.read(left), self.read(right))
        if isinstance(op, ast.In | ast.NotIn) and isinstance(right, ast.Tuple | ast.List | ast.Set) and right.elts:
            among = self.nodes.logic("or", *(self._compare(ast.Eq(), left, item) for item in right.elts))
            return among if isinstance(op, ast.In) else self.nodes.logic("not", among)
        raise NormcheckError("compare with < <= > >= == != or with `in ('a', 'b')`")
