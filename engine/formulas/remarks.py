"""Puts remarks into words, for the rows that are reported."""

import operator
from collections.abc import Collection
from functools import reduce

import polars as pl
from polars import Series

from normcheck.engine.batch import fault_column
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.formulas.figures import shown
from normcheck.engine.formulas.lookups import REASON
from normcheck.engine.formulas.results import Kind, Remark, Remarks, of_kind
from normcheck.engine.formulas.symbols import NAMED, name_of, write
from normcheck.engine.language.model import Node, written


def listed(evaluation: Evaluation, remarks: Remarks, kinds: Collection[Kind], rows: Series) -> Series:
    """For each of the rows, its remarks of these kinds in one text, or null."""
    texts = []
    for kind in kinds:
        # In a fixed order, so that a row's message does not depend on its neighbours.
        for remark, mask in sorted(of_kind(remarks, [kind]).items(), key=lambda item: item[0].node.order):
            here = masks.tidy(masks.take(mask, rows))
            if here is not masks.NONE:
                texts.append(
                    masks.spread(masks.blanked(words(evaluation, remark, rows), masks.opposite(here)), len(rows))
                )
    if len(texts) <= 1:
        return texts[0] if texts else Series([None], dtype=pl.String).new_from_index(0, len(rows))
    joined = pl.concat_str(map(pl.lit, texts), separator="; ", ignore_nulls=True)
    return pl.select(pl.when(joined != "").then(joined)).to_series()


def words(evaluation: Evaluation, remark: Remark, rows: Series) -> Series:
    """The text of one remark, for each of the rows."""
    kind, node = remark
    match kind, node.op:
        case _, "missing" | "unjudged":
            return filled_in(evaluation, node.args[0], rows) if node.args else _join("no value is given")
        case Kind.FAULT, "input":
            return _join(f"{node.data.name} ", evaluation.column(fault_column(node.data.name)).gather(rows))
        case Kind.BLANK, "input":
            return _join(f"{node.data.name} is blank")
        case Kind.ASSUMED, _:
            return _join(f"{node.data.name} = ", shown(evaluation.at(node, rows), node.unit))
        case Kind.CAVEAT, "default" | "value":
            return _join(node.data.caveat)
        case Kind.CAVEAT, "usable":
            return _join(words(evaluation, Remark(Kind.FAULT, node.args[0]), rows), ", so it is not used")
        case Kind.CAVEAT, "row":
            return evaluation.table_at(node, "caveat", rows)
        case Kind.CAVEAT, "cell":
            return evaluation.table_at(node.args[0], f"{node.data}_caveat", rows)
        case Kind.FAULT, "row" if node.data.table is None:
            return _join(keys(evaluation, node, rows), " ", evaluation.table_at(node, REASON, rows))
        case Kind.FAULT, "row":
            return _join(f"{node.data.title or node.data.source} has no row for ", keys(evaluation, node, rows))
        case Kind.BLANK, "cell":
            row, column = node.args[0], node.data.replace("_", " ")
            if row.data.table is None:
                return _join(keys(evaluation, row, rows), f" states no {column}")
            return _join(f"{row.data.title or row.data.source} gives no {column} for ", keys(evaluation, row, rows))
    return _join(f"{write(node)} is not a finite number")


def filled_in(evaluation: Evaluation, text: Node, rows: Series) -> Series:
    """A message with its formulas worked out. A part that is unknown does not blank the rest."""
    parts = text.args if text.op == "text" else [text]
    return _join(*(shown(evaluation.at(part, rows), part.unit).fill_null("?") for part in parts))


def keys(evaluation: Evaluation, row: Node, rows: Series) -> Series:
    """What a lookup was asked for: `material 'wood'`."""
    parts: list[str | Series] = []
    for arg, column in zip(row.args, [*row.data.keys, row.data.range or "text"], strict=False):
        name = name_of(written(arg)) if written(arg).op in NAMED and written(arg).op != "cell" else column
        quote = "'" if arg.type == "text" else ""
        value = shown(evaluation.at(arg, rows), arg.unit).str.strip_chars()
        parts += [", " if parts else "", f"{name} {quote}", value, quote]
    return _join(*parts)


def _join(*parts: str | Series) -> Series:
    return reduce(operator.add, (Series([part]) if isinstance(part, str) else part for part in parts), Series([""]))
