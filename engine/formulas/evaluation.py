"""Works out formulas over one batch, on demand and column by column.

Nothing is worked out that no row needs: a branch that no row takes, or the check of a rule whose columns are absent.
What depends only on repeated cells, such as a designation and its wire, is worked out once per distinct set-up.
"""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce

import polars as pl
from polars import Series

from normcheck.engine.batch import LINE, OWN_ID, fault_column, preset_column
from normcheck.engine.formulas import lookups, masks, operations
from normcheck.engine.formulas.distinct import distinct, side_by_side
from normcheck.engine.formulas.figures import shown
from normcheck.engine.formulas.masks import (
    ALL,
    NONE,
    blanked,
    both,
    either,
    holds,
    opposite,
    pick,
    union,
    unknown,
    without,
)
from normcheck.engine.formulas.results import (
    GROUNDS,
    Kind,
    Remarks,
    Result,
    anywhere,
    causes_only,
    merged,
    of_kind,
    only,
    remark,
)
from normcheck.engine.language.model import JUDGED, Node, statements


class Evaluation:
    def __init__(self, batch: pl.DataFrame, setups: "Evaluation | None" = None, setup_of_row: Series = NONE) -> None:
        """`setups` has some of the batch's columns, with a row for each of their combinations."""
        self.batch = batch
        self.height = batch.height
        self.columns = {column.name: column for column in batch}
        self._results: dict[Node, Result] = {}
        self._tables: dict[Node, pl.DataFrame] = {}
        self._distinct: dict[tuple[Node, ...], tuple[pl.DataFrame, Series]] = {}
        self._is_shared: dict[Node, bool] = {}
        self._same: dict[Node, Series] = {}
        self._spread_masks: dict[int, tuple[Series, Series]] = {}
        self._setups, self._setup_of_row = setups, setup_of_row
        own = (name for name in batch.columns if setups and name not in setups.columns and not name.endswith(":origin"))
        self._varying = {JUDGED} | {name.partition(":")[0] for name in own}

    def result(self, node: Node) -> Result:
        if node not in self._results:
            self._results[node] = self._work_out(node)
        return self._results[node]

    def values(self, node: Node) -> Series:
        return self.result(node).values

    def at(self, node: Node, rows: Series) -> Series:
        """The values on some rows."""
        setups = self._setups_for(node)
        if setups:
            return setups.at(node, self._setup_of_row.gather(rows))
        return masks.take(self.values(node), rows)

    def table_at(self, row: Node, column: str, rows: Series) -> Series:
        """A column of the rows that a lookup found, also one that formulas cannot read."""
        setups = self._setups_for(row)
        if setups:
            return setups.table_at(row, column, self._setup_of_row.gather(rows))
        positions = self.at(row, rows)
        return self._tables[row][column].gather(positions)

    def size(self) -> float:
        """About how many bytes the results so far take."""
        values = {id(result.values): result.values for result in self._results.values()}
        return sum(len(column) * _BYTES.get(type(column.dtype), 8) for column in values.values())

    def column(self, name: str) -> Series:
        return self.columns.get(name, _NOTHING)

    def label(self, name: str, rows: Series) -> Series:
        """A column of the batch as it stands. A row without an id goes by its line."""
        labels = masks.take(self.column("id" if name == OWN_ID else name), rows)
        labels = labels.cast(pl.String) if labels.dtype == pl.Null else labels
        if name == "id" and labels.has_nulls():
            return labels.fill_null(self.column(LINE).gather(rows).cast(pl.String))
        return labels

    def distinct(self, nodes: Sequence[Node], names: Sequence[str]) -> tuple[pl.DataFrame, Series]:
        """The distinct combinations of some results, and each row's position among them."""
        if self._setups and all(map(self._setups_for, nodes)):
            rows, positions = self._setups.distinct(nodes, names)
            return rows, self._setup_of_row if rows.height == self._setups.height else self._for_rows(positions)
        key = tuple(nodes)
        if key not in self._distinct:
            self._distinct[key] = distinct(side_by_side([self.values(node) for node in nodes], names))
        return self._distinct[key]

    def _setups_for(self, node: Node) -> "Evaluation | None":
        if self._setups and node not in self._is_shared:
            self._is_shared[node] = node.inputs.isdisjoint(self._varying) or self._avoids_varying_inputs(
                node, self._setups
            )
        return self._setups if self._setups and self._is_shared[node] else None

    def _avoids_varying_inputs(self, node: Node, setups: "Evaluation") -> bool:
        """Whether what differs from row to row stands only in branches that no set-up takes."""
        if node.op == "input" and node.data.name in self._varying:
            return False
        if node.op == "if" and self._setups_for(node.args[0]):
            condition = setups.values(node.args[0])
            branches = zip(node.args[1:], (condition, ~condition), strict=True)
            return all(self._setups_for(branch) for branch, rows in branches if holds(rows) is not NONE)
        for arg in node.args:
            if not self._setups_for(arg):
                return False
            if node.op in ("and", "or") and holds(setups.values(arg) == (node.op == "or")) is ALL:
                return True
        return True

    def _operand(self, node: Node) -> Result:
        # A number that one parent alone needs is not kept, which bounds the memory of a long formula.
        if node.parents == 1 and node.type == "number" and node.op in _PLAIN and node not in self._results:
            return self._work_out(node)
        return self.result(node)

    def _work_out(self, node: Node) -> Result:
        setups = self._setups_for(node)
        if setups:
            remarks = {key: self._mask_for_rows(mask) for key, mask in setups.result(node).remarks.items()}
            return Result(
                self._for_rows(setups._condensed(node)),
                {key: rows for key, rows in remarks.items() if rows is not NONE},
            )
        return _SPECIAL.get(node.op, Evaluation._plain)(self, node)

    def _condensed(self, node: Node) -> Series:
        """The values, or one for all where they are the same."""
        if node not in self._same:
            values = self.values(node)
            self._same[node] = values.head(1) if values.eq_missing(values.head(1)).all() else values
        return self._same[node]

    def _for_rows(self, values: Series) -> Series:
        return values if len(values) == 1 else values.gather(self._setup_of_row)

    def _mask_for_rows(self, mask: Series) -> Series:
        if mask is not ALL and id(mask) not in self._spread_masks:
            self._spread_masks[id(mask)] = mask, masks.tidy(self._for_rows(mask))
        return mask if mask is ALL else self._spread_masks[id(mask)][1]

    def _plain(self, node: Node) -> Result:
        operands = [self._operand(arg) for arg in node.args]
        remarks = merged(*(operand.remarks for operand in operands))
        columns = [operand.values for operand in operands]
        if any(column.null_count() == len(column) for column in columns):
            return Result(_nothing(node), remarks)
        if node.op in operations.WITH_DATA:
            return Result(operations.WITH_DATA[node.op](node.data, *columns), remarks)
        if node.op in operations.OTHERS:
            return Result(operations.OTHERS[node.op](*columns), remarks)
        values = operations.ARITHMETIC[node.op](*columns)
        infinite = NONE if math.isfinite(values.sum()) else holds(~values.is_finite())
        return Result(blanked(values, infinite), merged(remarks, remark(Kind.FAULT, node, infinite)))

    def _constant(self, node: Node) -> Result:
        return Result(Series([node.data], dtype=operations.DTYPES[node.type]), {})

    def _filled(self, node: Node) -> tuple[Series, Series]:
        """Where an input's own cell is usable, and where it is filled but unusable."""
        name = node.data.name
        return opposite(unknown(self.column(name))), opposite(unknown(self.column(fault_column(name))))

    def _input(self, node: Node) -> Result:
        usable, faulty = self._filled(node)
        values = _nothing(node) if usable is NONE else self.column(node.data.name)
        filled = either(usable, faulty)
        own = merged(remark(Kind.FAULT, node, faulty), remark(Kind.USED, node, filled if node.data.must_use else NONE))
        blank = opposite(filled)
        if blank is NONE or not node.args:
            return Result(values, merged(own, remark(Kind.BLANK, node, blank)))
        fallback = self._operand(node.args[0])
        still_blank = without(both(blank, unknown(fallback.values)), anywhere(fallback.remarks, Kind.FAULT))
        # That the cell is blank says all that a bare missing() would.
        grounds = {key: rows for key, rows in fallback.remarks.items() if key.node.op != "missing" or key.node.args}
        return Result(
            pick(blank, fallback.values.cast(values.dtype), values),
            merged(own, remark(Kind.BLANK, node, still_blank), only(grounds, blank)),
        )

    def _default(self, node: Node) -> Result:
        values, remarks = self._operand(node.args[0])
        has_value = opposite(unknown(values))
        assumed = remark(Kind.ASSUMED, node, has_value if node.data.assumed else NONE)
        return Result(
            values, merged(remarks, assumed, remark(Kind.CAVEAT, node, has_value if node.data.caveat else NONE))
        )

    def _value(self, node: Node) -> Result:
        values, remarks = self._operand(node.args[0])
        caveat = opposite(unknown(values)) if node.data.caveat else NONE
        return Result(values, merged(remarks, remark(Kind.CAVEAT, node, caveat)))

    def _row(self, node: Node) -> Result:
        keys = [self.result(arg) for arg in node.args]
        no_key = union(unknown(key.values) for key in keys)
        table, positions = lookups.search(node, [key.values for key in keys])
        self._tables[node] = table
        absent = without(unknown(table[lookups.ROW_EXISTS].gather(positions)), no_key)
        own = merged(remark(Kind.FAULT, node, absent), self._caveat(node, node, "caveat", positions))
        return Result(positions, merged(*(key.remarks for key in keys), own))

    def _cell(self, node: Node) -> Result:
        row = node.args[0]
        positions, remarks = self.result(row)
        values, row_exists = (self._tables[row][column].gather(positions) for column in (node.data, lookups.ROW_EXISTS))
        blank = remark(Kind.BLANK, node, without(unknown(values), unknown(row_exists)))
        return Result(values, merged(remarks, blank, self._caveat(node, row, f"{node.data}_caveat", positions)))

    def _caveat(self, node: Node, row: Node, column: str, positions: Series) -> Remarks:
        if column not in row.data.columns or unknown(self._tables[row][column]) is ALL:
            return {}
        return remark(Kind.CAVEAT, node, holds(self._tables[row][column].is_not_null().gather(positions)))

    def _if(self, node: Node) -> Result:
        condition = self.result(node.args[0])
        values, remarks = _nothing(node), [condition.remarks]
        for branch, rows in zip(node.args[1:], (holds(condition.values), holds(~condition.values)), strict=True):
            if rows is not NONE:
                taken = self._operand(branch)
                values = pick(rows, taken.values.cast(values.dtype), values)
                remarks.append(only(taken.remarks, rows))
        return Result(values, merged(*remarks))

    def _first(self, node: Node) -> Result:
        values, waiting = _nothing(node), ALL
        remarks: list[Remarks] = []
        blanks: list[Remarks] = []
        for arg in node.args:
            option = self._operand(arg)
            rows = both(waiting, _not_blank(option))
            values = pick(rows, option.values.cast(values.dtype), values)
            remarks.append(only(option.remarks, rows))
            # An author's own missing() says it better than a list of blank cells.
            blanks = [*([] if arg.op == "missing" else blanks), of_kind(option.remarks, [Kind.BLANK])]
            waiting = without(waiting, rows)
            if waiting is NONE:
                break
        return Result(values, merged(*remarks, only(merged(*blanks), waiting)))

    def _logic(self, node: Node) -> Result:
        values, undecided, remarks = ALL if node.op == "and" else NONE, ALL, []
        for arg in node.args:
            operand = self.result(arg)
            values = (operator.and_ if node.op == "and" else operator.or_)(values, operand.values)
            remarks.append(only(operand.remarks, undecided))
            undecided = opposite(holds(~values if node.op == "and" else values))
            if undecided is NONE:
                break
        return Result(values, causes_only(merged(*remarks), unknown(values)))

    def _needing(self, node: Node) -> Result:
        """The first operand, where none of the others is unknown."""
        operands = [self.result(node.args[0]), *map(self._presence, node.args[1:])]
        lacking = union(unknown(operand.values) for operand in operands[1:])
        return Result(blanked(operands[0].values, lacking), merged(*(operand.remarks for operand in operands)))

    def _presence(self, node: Node) -> Result:
        """A result that is null where the node's is. What every set-up knows need not be spread over the rows."""
        setups = self._setups_for(node)
        shared = setups.result(node) if setups else None
        if shared and not shared.values.has_nulls() and all(rows is ALL for rows in shared.remarks.values()):
            return Result(ALL, shared.remarks)
        return self.result(node)

    def _given(self, node: Node) -> Result:
        of = node.args[0]
        if of.op != "input":
            return Result(_not_blank(self.result(of)), {})
        rows = either(*self._filled(of))
        for statement in statements(of):
            if rows is not ALL:
                rows = either(rows, _not_blank(self.result(statement)))
        return Result(rows, {})

    def _is_filled(self, node: Node) -> Result:
        return Result(either(*self._filled(node.args[0])), {})

    def _stated(self, node: Node) -> Result:
        preset = self.columns.get(preset_column(node.args[0].data.name), NONE)
        return Result(without(self._given(node).values, holds(preset)), {})

    def _known(self, node: Node) -> Result:
        values, remarks = self.result(node.args[0])
        return Result(opposite(unknown(values)), of_kind(remarks, GROUNDS))

    def _usable(self, node: Node) -> Result:
        values, remarks = self._known(node)
        _, faulty = self._filled(node.args[0])
        return Result(values, merged(remarks, remark(Kind.CAVEAT, node, faulty)))

    def _no_value(self, node: Node) -> Result:
        return Result(_NOTHING, remark(Kind.BLANK if node.op == "missing" else Kind.FAULT, node, ALL))

    def _text(self, node: Node) -> Result:
        parts = [self.result(arg) for arg in node.args]
        texts = (shown(part.values, arg.unit) for part, arg in zip(parts, node.args, strict=True))
        return Result(reduce(operator.add, texts, Series([""])), merged(*(part.remarks for part in parts)))


def _nothing(node: Node) -> Series:
    return _NOTHINGS[node.type]


def _not_blank(result: Result) -> Series:
    return either(opposite(unknown(result.values)), anywhere(result.remarks, Kind.FAULT))


_BYTES: dict[type, float] = {pl.Boolean: 0.25, pl.String: 16, pl.UInt32: 4}
_NOTHINGS = {type: Series([None], dtype=dtype) for type, dtype in operations.DTYPES.items()}
_NOTHING = _NOTHINGS["any"]
_PLAIN = {*operations.ARITHMETIC, *operations.OTHERS, *operations.WITH_DATA}
_SPECIAL: dict[str, Callable[[Evaluation, Node], Result]] = {
    "constant": Evaluation._constant,
    "input": Evaluation._input,
    "default": Evaluation._default,
    "stated": Evaluation._stated,
    "value": Evaluation._value,
    "row": Evaluation._row,
    "cell": Evaluation._cell,
    "if": Evaluation._if,
    "first": Evaluation._first,
    "and": Evaluation._logic,
    "or": Evaluation._logic,
    "needing": Evaluation._needing,
    "given": Evaluation._given,
    "filled": Evaluation._is_filled,
    "known": Evaluation._known,
    "usable": Evaluation._usable,
    "missing": Evaluation._no_value,
    "unjudged": Evaluation._no_value,
    "text": Evaluation._text,
}
