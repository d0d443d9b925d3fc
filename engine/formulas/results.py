"""The result of a formula for each row, with remarks on what it rests on."""

from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

from polars import Series

from normcheck.engine.formulas.masks import ALL, NONE, both, either, union
from normcheck.engine.language.model import Node


class Kind(Enum):
    FAULT = auto()
    """Why the value is unusable."""
    BLANK = auto()
    """Why there is no value."""
    ASSUMED = auto()
    CAVEAT = auto()
    USED = auto()
    """A cell of a `must_use` input went into the value."""


class Remark(NamedTuple):
    kind: Kind
    node: Node


Remarks = dict[Remark, Series]
"""The rows on which each remark holds. A fault or a blank holds only where the value is null."""

CAUSES = (Kind.FAULT, Kind.BLANK)
GROUNDS = (Kind.ASSUMED, Kind.CAVEAT)


class Result(NamedTuple):
    values: Series
    remarks: Remarks


def remark(kind: Kind, node: Node, mask: Series) -> Remarks:
    return {} if mask is NONE else {Remark(kind, node): mask}


def merged(*parts: Remarks) -> Remarks:
    """All the remarks, each on the rows on which any part has it."""
    filled = [part for part in parts if part]
    if len(filled) == 1:
        return filled[0]
    together: Remarks = {}
    for part in filled:
        for key, mask in part.items():
            together[key] = either(together[key], mask) if key in together else mask
    return together


def only(remarks: Remarks, rows: Series) -> Remarks:
    """The remarks, narrowed to these rows."""
    if rows is ALL:
        return remarks
    narrowed = {key: both(mask, rows) for key, mask in remarks.items()}
    return {key: mask for key, mask in narrowed.items() if mask is not NONE}


def of_kind(remarks: Remarks, kinds: Collection[Kind]) -> Remarks:
    """The remarks of these kinds."""
    return {key: mask for key, mask in remarks.items() if key.kind in kinds}


def causes_only(remarks: Remarks, rows: Series) -> Remarks:
    """The remarks, but with faults and blanks kept on these rows alone."""
    return merged(only(of_kind(remarks, CAUSES), rows), of_kind(remarks, (*GROUNDS, Kind.USED)))


def anywhere(remarks: Remarks, kind: Kind) -> Series:
    return union(of_kind(remarks, [kind]).values())
