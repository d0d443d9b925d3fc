"""Which Windows code page a text that is not UTF-8 is in."""

import re

# Statistical detectors need prose, and a table may hold only three accented letters. Alphabets work with so few.
_ALPHABETS = {
    "windows-1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "äöüß"),
    "windows-1252": ("äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åäöæø"),
    "windows-1251": (),
}
_SIGNS = re.compile(r"[Øø](?=\s?\d)|(?<![^\W\d])[Øø](?![^\W\d])|(?<=m)[²³]|(?<![^\W\d])[¼½¾]|[µ°±×§©®€–—„“”‘’…·\xa0]")
_CYRILLIC_WORD = re.compile(r"(?<![^\W\d])[а-яёіїєґ]{2,}(?![^\W\d])", re.IGNORECASE)
# Windows-1250 has č, ŕ, ń and Ř where 1252 has è, à, ñ and Ø. Only their place in a word tells which is meant.
_MISPLACED = re.compile(
    r"(?<=[bdfgmpt])č(?=[b-df-hj-np-tvz])|čr|ŕ\b|ń[aeiou]|(?<![^\W\d])Ř(?![^\W\d]|\.|\s?\d)", re.IGNORECASE
)


def likeliest_code_page(raw: bytes) -> str:
    """The page that gives the letters of one language."""
    return max(_ALPHABETS, key=lambda page: _plausibility(raw.decode(page, "replace"), page))


def is_mostly_utf8(raw: bytes) -> bool:
    """Whether a text that is not valid UTF-8 is that nonetheless, with stray bytes. Code pages seldom pass for it."""
    text = raw.decode(errors="replace")
    stray = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - stray > max(stray, 1)


def _plausibility(text: str, page: str) -> int:
    """How many characters are technical signs or letters of one language."""
    text, signs = _SIGNS.subn(" ", text)
    letters = max((sum(map(text.lower().count, alphabet)) for alphabet in _ALPHABETS[page]), default=0)
    letters += sum(map(len, _CYRILLIC_WORD.findall(text)))
    return signs + letters - len(_MISPLACED.findall(text)) - text.count("\ufffd")


def as_decoded(header: str) -> tuple[str, ...]:
    """A header, and what becomes of it where a file in Windows-1252 is taken for 1250: `Pièce` and `Pičce`."""
    try:
        return (header,) if header.isascii() else (header.encode("cp1252").decode("cp1250"), header)
    except UnicodeError:
        return (header,)
