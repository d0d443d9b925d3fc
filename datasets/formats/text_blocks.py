"""A text file as blocks of whole lines in UTF-8, whatever its encoding and line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from copy import copy
from pathlib import Path
from typing import IO, Self

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets import size_limits
from normcheck.datasets.formats.encoding import NOT_ASCII, SAMPLE_BYTES, detect_encoding
from normcheck.datasets.formats.files import copied, first_bytes, opened
from normcheck.engine.account import Account

_LINE_END = re.compile(rb"\r\r?\n|\r")
_LONE_RETURN = re.compile(rb"\r[^\n]")
_STRAY = "Some bytes are not UTF-8, and stand as \ufffd. A number or a choice that holds one is not judged."


class Text:
    """A text file, whose encoding is noted in its account. A small one is decoded once."""

    def __init__(self, path: Path, account: Account, encoding: str | None) -> None:
        self.path, self.account = path, account
        first = first_bytes(path, size_limits.SMALL_BYTES + 1)
        head = first[:SAMPLE_BYTES]
        self.encoding = account.encoding = detect_encoding(head, encoding)
        self.named = bool(encoding)
        self.undecided = not encoding and self.encoding == "utf-8" and head.isascii()
        start = head.decode(self.encoding, "replace")
        if "\0" in start.rstrip("\0"):
            raise NormcheckError(f"{account.file}: this is neither text nor a known kind of table.")
        self.lone_returns = bool(_LONE_RETURN.search(start.encode()))
        self.unended_line = ""
        """The last line if it has no line end, once `blocks` has come to it."""
        self.is_small = len(first) <= size_limits.SMALL_BYTES
        self._held = list(self._decoded_pieces(io.BytesIO(first), SAMPLE_BYTES)) if self.is_small else []

    def with_own_account(self) -> Self:
        """The same text for another use."""
        text = copy(self)
        text.account = copied(self.account)
        return text

    def pieces(self, size: int) -> Iterator[bytes]:
        """The text in UTF-8, cut anywhere between characters."""
        if self.is_small:
            yield from self._held
        else:
            with opened(self.path) as file:
                yield from self._decoded_pieces(file, size)

    def _decoded_pieces(self, file: IO[bytes], size: int) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding)()
        plain = self.encoding == "utf-8"
        undecided, first = self.undecided, True
        while data := file.read(size):
            if plain and data.isascii() and not decoder.getstate()[0]:
                yield data
                continue
            first_accent = NOT_ASCII.search(data) if undecided else None
            if first_accent:
                data += file.read(SAMPLE_BYTES)
                self.account.encoding = detect_encoding(data[max(first_accent.start() - 20, 0) :][:SAMPLE_BYTES])
                decoder, undecided = codecs.getincrementaldecoder(self.account.encoding)(), False
            for start in range(0, len(data), 1 << 20):
                piece = self._decoded(decoder, data[start : start + (1 << 20)])
                yield (piece.lstrip("\ufeff") if first else piece).encode()
                first = False
        yield self._decoded(decoder, b"").encode()

    def blocks(self, size: int) -> Iterator[bytes]:
        """Whole lines, about `size` bytes at a time. Only the last block can lack its line end."""
        held: list[bytes] = []
        length = 0
        for piece in self.pieces(size):
            held.append(piece)
            length += len(piece)
            if length < size:
                continue
            end = piece.rfind(b"\n") + 1
            if self.lone_returns:
                end = max(end, piece.rstrip(b"\r").rfind(b"\r") + 1)
            if end:
                yield self._block([*held[:-1], memoryview(piece)[:end]])
                held, length = [piece[end:]], 0
            elif len(piece) > size_limits.LINE_BYTES or length > size + size_limits.LINE_BYTES:
                raise size_limits.exceeded(self.account.file, "a line", size_limits.LINE_BYTES, "bytes")
        last = self._block([*held]).rstrip(b"\x1a\0")
        self.unended_line = last[last.rfind(b"\n") + 1 :].decode()
        if last:
            yield last

    def _block(self, pieces: list[bytes | memoryview]) -> bytes:
        block = b"".join(pieces)
        return _LINE_END.sub(b"\n", block) if self.lone_returns else block

    def _decoded(self, decoder: codecs.IncrementalDecoder, data: bytes) -> str:
        try:
            return decoder.decode(data, final=not data)
        except UnicodeError as error:
            if self.account.encoding == "utf-8" and not self.named and data:
                if _STRAY not in self.account.notes:
                    self.account.notes.append(_STRAY)
                decoder.errors = "replace"
                return decoder.decode(data)
            near = ""
            if isinstance(error, UnicodeDecodeError):
                before = error.object[max(error.start - 40, 0) : error.start].decode(self.account.encoding, "ignore")
                near = f" after {before.rpartition(chr(10))[2]!r}"
            raise NormcheckError(
                f"{self.account.file}: the text{near} is not in {self.account.encoding}, or the file is cut short. "
                "Name its encoding with --encoding."
            ) from None


def count_lines(block: bytes) -> int:
    """polars counts a large block sooner, but would unpack one that starts like an archive."""
    if len(block) < SAMPLE_BYTES or not block.startswith(b"0"):
        return block.count(b"\n") + (0 if block.endswith(b"\n") else 1)
    lines = pl.scan_csv(block, has_header=False, quote_char=None, infer_schema=False)
    return int(lines.select(pl.len()).collect().item())
