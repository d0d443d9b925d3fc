"""Divides a description into numbers, signs, standards and words, each with its role."""

import re
from dataclasses import dataclass
from itertools import pairwise

from normcheck.engine.parsers.descriptions import vocabulary
from normcheck.engine.parsers.descriptions.vocabulary import UNKNOWN, folded
from normcheck.engine.parsers.notation import INCH, LONGEST, inches, number, plain

FOOT = 304.8


@dataclass(slots=True)
class Token:
    role: str
    text: str
    spaced: bool
    """Whether a space stands before it."""
    meaning: str = ""
    language: str = ""
    value: float = 0.0
    unit: float = 0.0
    """The millimetres in a `MEASURE`'s unit."""

    @property
    def is_foreign(self) -> bool:
        return self.language not in ("", "en")

    @property
    def is_abbreviation(self) -> bool:
        return len(self.text) <= 2

    @property
    def may_be_millimetres(self) -> bool:
        """Whether its unit is mm, or it has none."""
        return self.unit in (0, 1)

    @property
    def looks_imperial(self) -> bool:
        """Whether it is written as only inches are: `3/16`, `.25`, `0.125`, or with their unit."""
        if self.unit:
            return self.unit in (INCH, FOOT)
        return "/" in self.text or (self.value < 1 and (self.text[0] == "." or len(self.text) > 3))

    def millimetres(self, usual_unit: float = 1.0) -> float:
        return round(self.value * (self.unit or usual_unit), 6)


_SIGNS = {"-": "DASH", "/": "SLASH", ",": "COMMA", ";": "COMMA", "|": "FIELD"}
_SIGNS |= dict.fromkeys("([{", "OPEN") | dict.fromkeys(")]}", "CLOSE")
_LEXEME = re.compile(
    r"""(?P<space>[ :=.]*?)(?:
      (?P<STANDARD>
          (?P<body>DIN|ISO|EN|GOST|[ГG][OО]CT)[ -]?(?:R\ )?(?P<serial>\d{1,5})(?![\d/]|[.,]\d|\ ?x\ ?\d|\ ?mm)
          (?:(?<=\d{4})-[1-4](?![\d/x]|[.,]\d|\ x)|[-:](?:19|20)\d\d\b|(?<=\d{4})-[6-9]\d\b(?!\ ?x))?
        | (?:[ČC]SN|STN)\ ?02\ ?(?P<czech>\d{4})(?:\.\d\d?)?
        | PN[-/ ]?(?:\d\d/)?M[- ]?(?P<polish>\d{5}))
    | (?P<CODE>\d{4,}[A-LN-WYZ]\d+|B18(?:\.\d+)+M?|18[-/]8(?![\d/])|J429|A2[B-HKP-U]\b)
    | (?P<STAINLESS>A[1-5](?:-\d{2,3}|\ ?[578]0)(?!\d|[.,]\d|\ ?(?:x|mm|pc|ks|st|sz|pack)))
    | (?P<ALLOY>(?:A[24]|V[24]A|316L|1\.4(?:30[1357]|40[14]|541|571))(?!\d|[.,]\d|\ ?x\ ?\d))
    | (?P<ASTM>[AF]\ ?\d{3}(?!\d)(?:[ ,-]*(?:Gr(?:ade|\.)?\ ?)?(?:B[78]M?|B[CD]|CW[12]?|AF|[A-DGH])\b)?
        | B7\b(?!\ ?x) | B8M\b)
    | (?P<FRACTION>(?<!\d/)(?:(?<![\#M])(?<!\#\ )(?:\d|(?<!-)[1-9]\d)[ -])?
          [1-9]\d?\ ?/\ ?(?:2|4|8|16|32|64)(?!\d|[.,]\d))
    | (?P<NUMBER>\d{1,9}(?:\.\d{1,9}|,\d{1,9}(?!\d|\.[689]|/\d|-\d\d))?|(?<![^\W\dx])\.\d{1,9})
    | (?P<WORD>(?<=\d)mm|(?<=\d)(?:in|lh|[a-h])(?=x[ \d.m]|x$)|x(?=(?:m|tr|ph?|l)\d)|ø|[^\W\d]+)
    | (?P<SIGN>[^ :=.]))""",
    re.VERBOSE | re.IGNORECASE,
)
_JOINED_WORDS = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2}|M\d)")
_FILE_NAME_DECIMAL = re.compile(r"(?i)(?<=M[1-3])_(?=[56]x)|(?<=x[01])[_-](?=(?:[5-8]|[27]5)x\d)")
_FILE_NAME_FRACTION = re.compile(r"(?<![\d#.])(\d?[13579])_(2|4|8|16|32|64)(?!\d)")
_COMMA_FOR_BY = re.compile(r"(?i)(?<=M[3-9]),(?=[1-9]\d\b)(?!50)|(?<=M\d\d),(?=[1-9]\d\b)|(?<=-\d\d),(?=\d+/\d)")
_APOSTROPHE_IN_A_WORD = re.compile(r"(?i)(?<=\bc)['’](?=s)")
_FEET_OF_A_ROD = re.compile(r"(?i)(\b(?:acme|rod)\b.*[ x]\d\d? ?)f(?:ee|oo)t\b")
_METRIC_SIZE = re.compile(r"(?i)(?<![a-z])M\d")


def tokenise(text: str) -> list[Token]:
    """The tokens of a description, with each unit joined to its number."""
    lexemes = _LEXEME.finditer(_ordinary(text))
    return _with_units(_with_senses([_token(lexeme) for lexeme in lexemes]))


def _ordinary(text: str) -> str:
    """The text without the habits of file names, where `1_4` is a quarter and `M2_5x8` has a decimal point."""
    if len(text) > LONGEST:
        # A number that is cut in two would be another number.
        text = text[:LONGEST].rpartition(",")[0] or text[:LONGEST].rpartition(" ")[0].rstrip("0123456789 ")
    text = _FILE_NAME_DECIMAL.sub(".", text)
    text = _APOSTROPHE_IN_A_WORD.sub("", text)
    text = _COMMA_FOR_BY.sub("x", text)
    if not _METRIC_SIZE.search(text):
        text = _FEET_OF_A_ROD.sub(r"\1ft", text)
    if "_" in text and not _METRIC_SIZE.search(text):
        text = _FILE_NAME_FRACTION.sub(r"\1/\2", text)
    return _JOINED_WORDS.sub(" ", plain(text.replace("\n", ";")))


def _token(lexeme: re.Match[str]) -> Token:
    kind = str(lexeme.lastgroup)
    text, spaced = lexeme[kind], bool(lexeme["space"])
    match kind:
        case "NUMBER":
            return Token("NUMBER", text, spaced, value=number(text))
        case "FRACTION":
            return Token("NUMBER", text, spaced, value=float(inches(text)))
        case "STANDARD":
            return Token("STANDARD", text, spaced, _standard(lexeme))
        case "STAINLESS":
            return Token("CLASS", text, spaced, f"A{text[1]}-{text[2:].lstrip(' -')}")
        case "ASTM":
            grade = vocabulary.grades().get(re.sub(r"[ ,.-]|gr(?:ade)?", "", text.lower()))
            return Token("CLASS" if grade else "CODE", text, spaced, grade or "")
        case "ALLOY":
            return Token("FILLER", text, spaced, "stainless")
        case "CODE" if text in ("18-8", "18/8"):
            return Token("CODE", text, spaced, "stainless")
        case "SIGN":
            return Token(_SIGNS.get(text, "WORD"), text, spaced)
    return Token(kind, text, spaced)


def _standard(lexeme: re.Match[str]) -> str:
    if lexeme["czech"]:
        return f"ČSN 02 {lexeme['czech']}"
    if lexeme["polish"]:
        return f"PN-M-{lexeme['polish']}"
    body = lexeme["body"].upper()
    return f"{body if body in ('DIN', 'ISO', 'EN') else 'GOST'} {lexeme['serial']}"


def _with_senses(lexemes: list[Token]) -> list[Token]:
    """Each word, or the longest phrase that it opens, as a token for each of its senses."""
    tokens, position = [], 0
    while position < len(lexemes):
        lexeme = lexemes[position]
        if lexeme.role != "WORD":
            tokens.append(lexeme)
            position += 1
            continue
        senses, position = _phrase(lexemes, position)
        if senses is not UNKNOWN or lexeme.text.isalpha():
            tokens += [Token(role, lexeme.text, lexeme.spaced, meaning, language) for role, meaning, language in senses]
    return _without_false_links(tokens)


def _phrase(lexemes: list[Token], start: int) -> tuple[vocabulary.Senses, int]:
    """The senses of what stands at `start`, and the position after it."""
    words = [folded(lexemes[start].text)]
    longest = vocabulary.senses(words[0]), start + 1
    most_words = vocabulary.phrase_lengths().get(words[0], 1)
    for position in range(start + 1, len(lexemes)):
        if len(words) == most_words or lexemes[position].role not in ("WORD", "DASH"):
            break
        if lexemes[position].role == "WORD":
            words.append(folded(lexemes[position].text))
            senses = vocabulary.senses(" ".join(words))
            if senses is not UNKNOWN:
                longest = senses, position + 1
    return longest


def _without_false_links(tokens: list[Token]) -> list[Token]:
    """`z`, `a` and `pre` join words only in their own languages, and not in `Z axis`, `Pero A 8x7` or `pre-drilled`."""
    if not any(token.role == "LINK" and token.is_foreign for token in tokens):
        return tokens
    languages = {token.language for token in tokens if token.role != "LINK"}
    for token, after in pairwise(tokens):
        if token.role == "LINK" and token.is_foreign:
            is_spoken = "de" in languages if token.language == "de" else not languages.isdisjoint(("cs", "pl"))
            if not is_spoken or (len(token.text) == 1 and not (after.spaced and after.text.isalpha())):
                token.role, token.language = "FILLER", ""
    return tokens


def _with_units(tokens: list[Token]) -> list[Token]:
    """Each number with the unit that follows it, as one `MEASURE`."""
    merged: list[Token] = []
    for position, token in enumerate(tokens):
        follows_number = bool(merged) and merged[-1].role == "NUMBER"
        if follows_number and token.role == "UNIT":
            merged[-1].role, merged[-1].unit = "MEASURE", float(token.meaning)
        elif follows_number and token.meaning == "M" and _is_metre(token, tokens[position + 1 : position + 2]):
            merged[-1].role, merged[-1].unit = "MEASURE", 1000.0
        else:
            merged.append(token)
    return merged


def _is_metre(letter: Token, after: list[Token]) -> bool:
    if not after or after[0].role != "NUMBER":
        return True
    return letter.text == "m" and after[0].spaced
