"""What a user can say about how files are read."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadOptions:
    set: dict[str, str] = field(default_factory=dict)
    """The cell text that an input takes where its column is absent or blank."""
    map: dict[str, str] = field(default_factory=dict)
    """The header of an input's column."""
    ignore: tuple[str, ...] = ()
    """Headers that feed no input."""
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header_line: int | None = None
    with_file: str | None = None
    query: str | None = None
    layout: str | None = None
    strict_columns: bool = False
    """Whether every unread column is in doubt."""
    strict: bool = False
    """Whether every cell that is not used is in doubt. That includes the columns."""
