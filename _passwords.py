"""Keeps the password of a database address out of messages, also where the address was taken for a file's name."""

import re

# A path keeps one of an address's two slashes, or turns it round. A password may hold any sign, so it is taken to
# reach as far as it can: to the ": " that follows a name in a message.
_IN_ADDRESS = re.compile(r"\b(?!sqlite|file|http)([a-z][\w+]{1,40}:[/\\]+[^\s:/\\]*:)(?!\s)(?:(?!:\s).)*(?=@\S)", re.I)
_WITHOUT_SCHEME = re.compile(
    r"(?<![/\\])\b([a-z][\w.-]{1,62}[:/])(?![/\\])[^\s/]+(?=@[\w.-]+(?::\d+|/\w+(?![\w/]|\.\w)))", re.I
)
"""`user:password@host/name`, or Oracle's `user/password@host:port`."""
_AFTER_KEYWORD = re.compile(
    r"""((?:password|passwd|pwd)\s*=\s*)(?:'(?:\\.|[^'\\])*'|.*?(?=:\s|['"][.,)]*(?:\s|$)|$))""", re.I | re.M
)


def without_passwords(text: str) -> str:
    """The text, with *** in place of each password."""
    for pattern in (_IN_ADDRESS, _WITHOUT_SCHEME, _AFTER_KEYWORD):
        text = pattern.sub(r"\1***", text)
    return text


def is_address_with_password(text: str) -> bool:
    """Whether the text is like postgresql://user:password@host, or postgresql://host?password=..."""
    return bool(_IN_ADDRESS.match(text) or (":/" in text and _AFTER_KEYWORD.search(text)))
