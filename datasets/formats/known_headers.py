"""The headers of all built-in rule sets together. They settle an encoding or a separator that shape leaves open."""

import re
from collections.abc import Iterable
from functools import cache

from normcheck._text import folded, spellings
from normcheck.engine.language.catalogue import built_in_names
from normcheck.engine.language.load import load_rules

_BEFORE_UNIT = re.compile(r"[^,(\[]{0,100}")


def count_known(cells: Iterable[str]) -> int:
    """How many different cells are the name or an alias of a built-in input, with or without a unit."""
    names = {folded(_BEFORE_UNIT.match(cell)[0]) for cell in cells}  # type: ignore[index]
    return len(names & _known_headers())


@cache
def _known_headers() -> set[str]:
    inputs = [declared for name in built_in_names() for declared in load_rules(name).inputs.values()]
    headers = [header for declared in inputs for header in (declared.name, *declared.aliases)]
    return {spelling for header in headers for spelling in spellings(header)}
