"""Whether a load is that of one bolt or of the whole joint, which matters once several bolts share it."""

from collections.abc import Iterator, Mapping

from normcheck.datasets.cells.samples import Sample
from normcheck.datasets.words.headers import Headers
from normcheck.engine.account import Account
from normcheck.engine.doubts import Doubt


def doubt_shared_loads(account: Account, joined: Account | None, counts: Sample | None, matcher: Headers) -> None:
    """`counts` are the table's own. The count and the load may each stand in either file."""
    is_elsewhere = matcher.roles.sharing in (*matcher.options.set, *(joined.columns if joined else ()))
    if is_elsewhere or (counts and any(number and number > 1 for number in counts.numbers)):
        account.doubts += _doubts(account.columns, matcher, account.file, account.sheet)
        account.doubts += _doubts(joined.columns, matcher, joined.file, "") if joined else ()


def _doubts(columns: Mapping[str, str], matcher: Headers, file: str, sheet: str) -> Iterator[Doubt]:
    """A doubt for each header such as `Force per bolt` or `Total preload`, whose input is the other of the two."""
    for key, header in columns.items():
        claim = matcher.claim(header)
        if not claim or claim.is_exact or claim.input.name not in matcher.wording.readings:
            continue
        name, words = claim.input.name, matcher.wording.words(header)
        if name in matcher.vocabulary.undivided and ("total" in words or ("joint" in words and "bolt" not in words)):
            taken, seeming = "one bolt", "the whole joint"
        elif name not in matcher.vocabulary.undivided and "bolt" in words and "total" not in words:
            taken, seeming = "the whole joint", "one bolt"
        else:
            continue
        yield Doubt.of(
            "shared_load",
            "confirm_load",
            file=file,
            sheet=sheet,
            header=" ".join(header.split()),
            key=key.replace("(", "").replace(")", ""),
            input=name,
            taken=taken,
            seeming=seeming,
        )
