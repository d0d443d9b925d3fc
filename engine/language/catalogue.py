"""Where rule sets are found."""

import os
from pathlib import Path

from normcheck._errors import NormcheckError, nearest

BUILT_IN = Path(__file__).resolve().parents[2] / "rules"
_PREFIX = "normcheck:"


def built_in_names() -> list[str]:
    """The names of the built-in rule sets, sorted."""
    return sorted(path.stem for path in BUILT_IN.glob("*.yaml"))


def find(name: str | Path, folder: Path = Path()) -> Path:
    """The file for a built-in name (`threads`, `common/iso286`) or for a path from `folder`."""
    for path in (BUILT_IN / f"{name}.yaml" if not Path(name).is_absolute() else Path(name), folder / name):
        if path.is_file():
            return tidied(path)
    valid = [*built_in_names(), *(path.name for path in folder.glob("*.y*ml"))]
    raise NormcheckError(f"There is no rule set or rule file '{name}'.{nearest(str(name), valid)}")


def tidied(path: Path) -> Path:
    """The path without its `..`, unless a link gives them another meaning."""
    short = Path(os.path.normpath(path))
    return short if short.resolve() == path.resolve() else path


def label(path: Path) -> str:
    """A file's name in an audit: the same for a built-in file wherever the program is installed."""
    resolved = path.resolve()
    if resolved.is_relative_to(BUILT_IN):
        return _PREFIX + resolved.relative_to(BUILT_IN).as_posix()
    return path.as_posix()


def labelled(name: str) -> Path:
    """The path of the file that has this `label`."""
    return BUILT_IN / name.removeprefix(_PREFIX) if name.startswith(_PREFIX) else Path(name)


def is_built_in(label: str) -> bool:
    """Whether a `label` is that of a built-in file."""
    return label.startswith(_PREFIX)
