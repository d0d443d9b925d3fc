"""Finds a column by what its cells hold, for the inputs that name a parser in `recognised_by`."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from normcheck._text import folded
from normcheck.datasets.cells.samples import Samples
from normcheck.datasets.maps.roles import Assignment, Role, Why
from normcheck.datasets.tables import Row
from normcheck.datasets.words.headers import Headers
from normcheck.engine.language.model import Input, RuleSet
from normcheck.engine.parsers.registry import Parser, parser

_NUMBER = re.compile(r"\s*\d[\d.,]*\s*")
_WORD = re.compile(r"[^\W\d_]+")


def find_by_content(headers: Sequence[str], samples: Samples, assignment: Assignment, matcher: Headers) -> list[Role]:
    """A column for each input that has none, where that column says more than those that are read.

    The column of the id may be taken too, and then gives both.
    """
    rule_set, read = matcher.rule_set, {name: role.position for name, role in assignment.columns.items()}
    free_inputs = [input for input in _recognised(rule_set.inputs) if input.name not in read]
    if not free_inputs:
        return []
    # The columns are read together, so one parser recognises them all.
    parser_name = free_inputs[0].recognised_by
    read_positions = {position for name, position in read.items() if name != rule_set.join}
    candidates = {
        position: _evidence(set(samples(position).cells), parser_name)
        for position, header in enumerate(headers)
        if header and position not in read_positions and not _is_barred(header, matcher)
    }
    if not any(candidates.values()):
        return []
    covered: Counter[str] = Counter()
    for position in read_positions:
        covered |= _evidence(samples(position).cells, parser_name)
    wording = _read_wordings(read, rule_set)
    roles = []
    for input in free_inputs:
        gains = {
            position: (evidence - covered).total()
            or _rows_added_to(
                samples, position, wording, parser(parser_name), is_id=position == read.get(rule_set.join)
            )
            for position, evidence in candidates.items()
            if evidence["size"] or evidence - covered
        }
        best = max(gains, key=gains.__getitem__, default=None)
        if best is None or not gains[best]:
            break
        roles.append(Role(best, headers[best], input, why=Why.CELLS))
        wording.append(best)
        covered |= candidates.pop(best)
    return roles


def _read_wordings(read: Mapping[str, int], rule_set: RuleSet) -> list[int]:
    return [read[input.name] for input in _recognised(rule_set.inputs) if input.name in read]


def lacks_header(rows: Sequence[Row], header_index: int, score: int, inputs: Mapping[str, Input]) -> bool:
    """Whether the row that is most like a header, naming `score` inputs, is only one more row of a list of parts."""
    recognised = _recognised(inputs)
    if not recognised or score > 1:
        return False
    evidence = [_evidence(cells, recognised[0].recognised_by) for _, cells in rows]
    part_rows = [index for index, signs in enumerate(evidence) if len(signs) > 1]
    if not part_rows:
        return False
    header = rows[header_index][1]
    if header_index in part_rows:
        return True
    has_number = any(_NUMBER.fullmatch(cell) for cell in header)
    return has_number and (part_rows[0] < header_index or not _names_a_text_input(header, inputs))


def _rows_added_to(samples: Samples, position: int, wording: Sequence[int], reader: Parser, *, is_id: bool) -> int:
    """On how many rows a column gives the size that a part's name lacks, or as its id says more of the part."""
    count = 0
    for cell, *texts in set(zip(*(samples(at).cells for at in (position, *wording)), strict=False)):
        if "size" not in reader.evidence(cell):
            continue
        text = " | ".join(filter(None, texts))
        lacks_size = reader.evidence(text) == {"name"}
        both_name_it = is_id and "name" in reader.evidence(cell) & reader.evidence(text)
        if lacks_size or (both_name_it and not reader.parse(cell).items() <= reader.parse(text).items()):
            count += 1
    return count


def _recognised(inputs: Mapping[str, Input]) -> list[Input]:
    return [input for input in inputs.values() if input.recognised_by]


def _names_a_text_input(cells: Sequence[str], inputs: Mapping[str, Input]) -> bool:
    """`Item, 1, 2` is a header with variants, and `Shaft, 1` a part with its quantity."""
    texts = (input for input in inputs.values() if input.type == "text")
    headers = {folded(word) for input in texts for word in (input.name, *input.aliases, *input.fallbacks)}
    return not headers.isdisjoint(map(folded, cells))


def _is_barred(header: str, matcher: Headers) -> bool:
    """A remark may speak of a screw without naming its row's part, so the set's other columns are never taken."""
    words = {folded(header), *map(folded, _WORD.findall(header))}
    return matcher.is_ignored(header) or not words.isdisjoint(matcher.others)


def _evidence(cells: Iterable[str], parser_name: str) -> Counter[str]:
    """How many cells hold each of the things that the parser looks for."""
    evidence_of = parser(parser_name).evidence
    return Counter(sign for cell in cells if cell and not _NUMBER.fullmatch(cell) for sign in evidence_of(cell))
