"""Resolves the names in formulas, compiling each input, value and lookup when it is first needed."""

import keyword
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from normcheck._errors import NormcheckError, nearest
from normcheck._yaml import Spec
from normcheck.engine.language import units
from normcheck.engine.language.catalogue import tidied
from normcheck.engine.language.compiler import functions
from normcheck.engine.language.compiler.formulas import CONSTANTS, Reader
from normcheck.engine.language.compiler.inputs import declare_input
from normcheck.engine.language.compiler.nodes import Nodes, expect
from normcheck.engine.language.compiler.tables import read_table
from normcheck.engine.language.files.compose import Declarations, at
from normcheck.engine.language.files.schema import LookupSpec, SizingSpec
from normcheck.engine.language.model import Input, Lookup, Node, Type, Value, range_columns
from normcheck.engine.parsers.registry import parser


class Scope:
    def __init__(self, declared: Declarations) -> None:
        self.declared = declared
        self.nodes = Nodes()
        self.reader = Reader(self.nodes, self)
        self.inputs = {name: declare_input(name, spec) for name, spec in declared.inputs.items()}
        self.definitions: dict[str, Node] = {}
        self.second_sources: dict[str, Node] = {}
        self.rows: dict[str, Node] = {}
        self.tables: list[Path] = []
        self._calls: dict[tuple[object, ...], Node] = {}
        self._open: list[str] = []
        self._check_names()

    def formula(self, spec: Spec, key: str, type: Type | None = None, unit: str | None = None) -> Node:
        """The formula that stands under a key, held to a type or brought to a unit."""
        with at(spec.place(key)):
            node = self.reader.formula(getattr(spec, key))
            if type and node.type == "any":
                node = self.nodes.make("scale", node, data=1.0, type=type, unit=unit or "")
            node = expect(node, type) if type else node
            return node if unit is None else self.nodes.convert(node, unit)

    def named(self, name: str) -> Node:
        if name not in self.definitions:
            if name not in self.inputs and name not in self.declared.values:
                raise NormcheckError(f"unknown name '{name}'.{nearest(name, [*self.inputs, *self.declared.values])}")
            with self._defining(name):
                self.definitions[name] = self._input(name) if name in self.inputs else self._value(name)
        return self.definitions[name]

    def row(self, lookup: str) -> Node:
        if lookup not in self.rows:
            spec = self.declared.lookups.get(lookup)
            if not spec:
                raise NormcheckError(f"unknown lookup '{lookup}'.{nearest(lookup, self.declared.lookups)}")
            with self._defining(f"the lookup {lookup}"):
                self.rows[lookup] = self._parsed(lookup, spec) if spec.parser else self.table_row(lookup, spec)
        return self.rows[lookup]

    def cell(self, lookup: str, column: str) -> Node:
        row = self.row(lookup)
        if column not in row.data.columns:
            raise NormcheckError(f"{row.data.source} has no column '{column}'.{nearest(column, row.data.columns)}")
        type, unit = row.data.columns[column]
        return self.nodes.make("cell", row, data=column, type=type, unit=unit)

    def call(self, function: str, args: Sequence[Node]) -> Node:
        if function in functions.FUNCTIONS:
            return functions.call(function, self.nodes, args)
        spec = self.declared.functions.get(function)
        if not spec:
            valid = [*functions.FUNCTIONS, *self.declared.functions]
            raise NormcheckError(f"unknown function '{function}'.{nearest(function, valid)}")
        if len(args) != len(spec.of):
            raise NormcheckError(f"{function}() takes {len(spec.of)} arguments: {', '.join(spec.of)}")
        if (function, *args) not in self._calls:
            with self._defining(f"{function}()"), at(spec.place("formula")):
                reader = Reader(self.nodes, self, dict(zip(spec.of, args, strict=True)))
                self._calls[function, *args] = reader.formula(spec.formula)
        return self._calls[function, *args]

    def table_row(self, name: str, spec: LookupSpec | SizingSpec) -> Node:
        searched = isinstance(spec, LookupSpec)
        ranges = spec.range if isinstance(spec, LookupSpec) else {}
        if not spec.table:
            raise spec.place().error("a lookup needs a 'table' or a 'parser'.")
        with at(spec.place("match")):
            keys = {column: self.reader.formula(formula) for column, formula in spec.match.items()}
        path, range = tidied(spec.place("table").path.parent / spec.table), next(iter(ranges), "")
        with at(spec.place("table")):
            use = (path, range, searched, *((column, key.type, key.loose) for column, key in keys.items()))
            if use not in self.declared.tables:
                text = self.declared.text_of(path)
                self.declared.tables[use] = read_table(text, path, keys, range, unique=searched)
            table, columns = self.declared.tables[use]
        self.tables.append(path)
        with at(spec.place("match")):
            args = [self.nodes.convert(key, columns[column][1]) for column, key in keys.items()]
        if range:
            with at(spec.place("range")):
                size = expect(self.reader.formula(ranges[range]), "number")
                args.append(self.nodes.convert(size, columns[range_columns(range)[0]][1]))
        lookup = Lookup(name, path.name, columns, tuple(keys), range, table, getattr(spec, "title", ""))
        return self.nodes.make("row", *args, data=lookup)

    def _parsed(self, name: str, spec: LookupSpec) -> Node:
        if spec.table or spec.match or spec.range or not spec.of:
            raise spec.place().error("a lookup with a 'parser' takes 'of', and no table.")
        lookup = Lookup(name, str(spec.parser), parser(str(spec.parser)).columns, title=spec.title)
        return self.nodes.make("row", self.formula(spec, "of", "text"), data=lookup)

    def _input(self, name: str) -> Node:
        input, spec = self.inputs[name], self.declared.inputs[name]
        type: Type = "number" if input.type == "integer" else input.type
        fallbacks = [*self._second_source(input, type), *self._default(input, type)]
        if len(fallbacks) > 1:
            with at(spec.place("stated_in")):
                fallbacks = [self.nodes.choice("first", *fallbacks)]
        loose = type == "text" and not input.keep_case and not input.choices
        return self.nodes.make("input", *fallbacks, data=input, type=type, unit=input.unit, loose=loose)

    def _second_source(self, input: Input, type: Type) -> list[Node]:
        if not input.stated_in:
            return []
        self.second_sources[input.name] = self.formula(self.declared.inputs[input.name], "stated_in", type, input.unit)
        return [self.second_sources[input.name]]

    def _default(self, input: Input, type: Type) -> list[Node]:
        if input.default_from:
            value = self.formula(self.declared.inputs[input.name], "default_from", type, input.unit)
        elif input.default is not None:
            value = self.nodes.constant(input.default, input.unit)
        else:
            return []
        return [self.nodes.make("default", value, data=input, type=type, unit=input.unit)]

    def _value(self, name: str) -> Node:
        spec = self.declared.values[name]
        if not spec.formula:
            raise spec.place().error(f"the value '{name}' needs a 'formula'.")
        node = self.formula(spec, "formula")
        with at(spec.place("unit")):
            unit = units.checked(spec.unit) or ("" if units.is_plain(node.unit) else node.unit)
            node = self.nodes.convert(node, unit)
        value = Value(name, spec.formula, spec.title, spec.source, spec.caveat)
        return self.nodes.make("value", node, data=value, type=node.type, unit=unit, loose=node.loose)

    @contextmanager
    def _defining(self, name: str) -> Iterator[None]:
        if name in self._open:
            raise NormcheckError(f"a cycle: {' needs '.join([*self._open[self._open.index(name) :], name])}")
        self._open.append(name)
        yield
        self._open.pop()

    def _check_names(self) -> None:
        declared = self.declared
        named: list[tuple[str, Spec]] = [*declared.inputs.items(), *declared.values.items(), *declared.lookups.items()]
        for name, spec in [*named, *declared.functions.items()]:
            if not name.isidentifier() or keyword.iskeyword(name) or name in CONSTANTS:
                raise spec.place().error(f"'{name}' cannot be a name: it is reserved, or is not letters, digits and _.")
        for name in declared.values.keys() & declared.inputs.keys():
            raise (
                declared.values[name]
                .place()
                .error(f"'{name}' is already an input, at {declared.inputs[name].place()}.")
            )
        for name in declared.functions.keys() & functions.FUNCTIONS.keys():
            raise declared.functions[name].place().error(f"'{name}' is a built-in function.")
