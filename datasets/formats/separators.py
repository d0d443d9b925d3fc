"""Which character separates the fields of a text, by its first lines."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_high

from normcheck._errors import NormcheckError
from normcheck.datasets.formats.known_headers import count_known

_SEPARATORS = "\t;|,"
"""Of two that fit equally well the first is taken: cells hold commas far more often than tabs."""
_SINGLE_COLUMN = "\t"
_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}
_QUOTED_FIELD = re.compile(r'(?<![^,;\t|\n]) *+"(?:[^"]|"")*+" *+(?![^,;\t|\r\n])')
_NOT_IN_FIELD = re.compile(r'[,;\t|\r\n"]')
_COMMA_BETWEEN_FIELDS = re.compile(r",(?![\s\d]|$)|,\d+\.|,\d[^,]*,\d")
"""A comma that can be neither punctuation nor a decimal mark."""
_OTHER_SEPARATOR = re.compile(r"[;\t|]")
_DECIMAL_COMMA = re.compile(r"(?<![^;\t|])([^,;\t|]*\d),(?=\d[^,;\t|]*+(?!,))")
"""A comma between digits, which is the only one in its cell."""
_STARTS_WITH_NUMBER = re.compile(r"\s*[-+]?\d")


def named_separator(option: str | None) -> str | None:
    """The character that --separator gives."""
    if not option:
        return None
    separator = _NAMES.get(option.lower(), option)
    if len(separator.encode()) != 1 or separator in '"\r\n' or separator.isalnum():
        raise NormcheckError(f"--separator: '{separator}' is not one character such as ';', nor the word 'tab'.")
    return separator


def detect_separator(first_lines: Sequence[str]) -> str:
    """The separator that gives all lines as many fields, or else a known header, or else most rows."""
    lines = _unquoted_lines(first_lines)
    candidates, regular = _candidates(lines)
    # Decimal commas can make a comma look regular, but no other separator.
    if len(candidates) > 1 and (len(regular) != 1 or regular == [","]):
        lines = [_DECIMAL_COMMA.sub(r"\1.", line) if _OTHER_SEPARATOR.search(line) else line for line in lines]
        candidates, regular = _candidates(lines)
    if not candidates:
        return _SINGLE_COLUMN
    if len(regular) == 1:
        return regular[0]
    # The known headers take time to load.
    if len(candidates) == 1 and _mostly_fields(lines, candidates):
        return candidates[0]
    return _by_known_header(lines, candidates) or _by_rows(lines, regular or candidates)


def _unquoted_lines(lines: Sequence[str]) -> list[str]:
    """The filled lines, without the separators that stand in quotations."""
    text = "\n".join(lines)
    if '"' in text:
        text = _QUOTED_FIELD.sub(_without_separators, text)
    return [line for line in text.split("\n") if line.strip()]


def _candidates(lines: Sequence[str]) -> tuple[list[str], list[str]]:
    """The separators that occur, and those of them that give all lines as many fields."""
    text = "".join(lines)
    present = [separator for separator in _SEPARATORS if separator in text]
    return present, [separator for separator in present if len({line.count(separator) for line in lines}) == 1]


def _by_known_header(lines: Sequence[str], candidates: Sequence[str]) -> str | None:
    """The separator under which a line has most known names, or the tab for one column under a known name."""
    names = {separator: _most_known_names(lines, separator) for separator in candidates}
    best = max(candidates, key=lambda separator: (names[separator], _row_count(lines, separator)))
    if names[best] > 1:
        return best
    # A title such as `Lot,A7` has one name too.
    if names[best] and best in lines[-1] and _has_header(lines, best):
        return best
    return _SINGLE_COLUMN if _is_known_column(lines, candidates) else None


def _most_known_names(lines: Sequence[str], separator: str) -> int:
    return max(count_known(line.split(separator)) for line in lines if separator in line)


def _is_known_column(lines: Sequence[str], candidates: Sequence[str]) -> bool:
    for index, line in enumerate(lines[:-1]):
        is_one_cell = not any(separator in line for separator in candidates)
        if is_one_cell and count_known([line]):
            return not _mostly_fields(lines[index + 1 :], candidates)
    return False


def _mostly_fields(lines: Sequence[str], separators: Sequence[str]) -> bool:
    split_lines = [line for line in lines if any(_has_fields(line, separator) for separator in separators)]
    return len(split_lines) > len(lines) / 2


def _by_rows(lines: Sequence[str], candidates: Sequence[str]) -> str:
    separators = [separator for separator in candidates if _has_header(lines, separator)]
    return max(separators, key=lambda separator: _row_count(lines, separator), default=_SINGLE_COLUMN)


def _without_separators(quoted_field: re.Match[str]) -> str:
    return _NOT_IN_FIELD.sub(" ", quoted_field[0]).strip()


def _has_header(lines: Sequence[str], separator: str) -> bool:
    """Whether some line is split by more than a decimal comma, or the punctuation of a title or a description."""
    if any(_has_fields(line, separator) for line in lines):
        return True
    # A space may follow each separator, as in prose. Then only names above numbers show a table.
    rows = [line.split(separator) for line in lines]
    for index, (header, row) in enumerate(pairwise(rows)):
        if len(header) > 1 and all(map(str.strip, header)) and _holds_number(row) and not _holds_number(header):
            return index == 0 or len(header) == median_high(map(len, rows[index + 1 :]))
    return False


def _has_fields(line: str, separator: str) -> bool:
    """Whether the separator stands somewhere not as in prose, with a space after it, nor as a decimal mark."""
    if separator == ",":
        return bool(_COMMA_BETWEEN_FIELDS.search(line))
    return line.count(separator) > line.count(f"{separator} ")


def _holds_number(cells: Sequence[str]) -> bool:
    return any(map(_STARTS_WITH_NUMBER.match, cells))


def _row_count(lines: Sequence[str], separator: str) -> int:
    """How many lines the separator splits into fields, or into numbers if a space follows it."""
    split_lines = [line for line in lines if separator in line]
    return sum(_has_fields(line, separator) or _holds_number(line.split(separator)[1:]) for line in split_lines)
