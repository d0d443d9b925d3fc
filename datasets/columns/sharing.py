"""Whether a load is that of one bolt or of the whole joint, which matters once several bolts share it."""

from collections.abc import Iterator, Mapping

from normcheck.datasets.columns.headers import Headers
from normcheck.engine.doubts import Doubt

COUNT = "count"
_OF_ONE_BOLT = ("preload", "tightening_torque")
"""The loads that the count does not divide."""


def doubts_of_sharing(columns: Mapping[str, str], matcher: Headers, file: str, sheet: str) -> Iterator[Doubt]:
    """A doubt for each header such as `Force per bolt` or `Total preload`, whose input is the other of the two."""
    for key, header in columns.items():
        claim = matcher.claim(header)
        if not claim or claim.is_exact or claim.input.name not in matcher.wording.readings:
            continue
        name, words = claim.input.name, matcher.wording.words(header)
        if name in _OF_ONE_BOLT and ("total" in words or ("joint" in words and "bolt" not in words)):
            taken, seeming = "one bolt", "the whole joint"
        elif name not in _OF_ONE_BOLT and "bolt" in words and "total" not in words:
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
