"""Keeps a user's own names apart from those of the built-in sets.

The built-in sets gain names over time. A rule file that already had such a name must keep loading, with the meaning
that it gave the name. So only the names of the first release, in first_names.txt, are reserved. Inputs go by
released_inputs.txt, since one set may gain a name that another always had.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from normcheck._text import one_slip_apart
from normcheck._yaml import Spec
from normcheck.engine.language import catalogue
from normcheck.engine.language.files.renaming import Renaming
from normcheck.engine.language.files.schema import InputSpec, RuleFile
from normcheck.engine.language.files.vocabulary_spec import ColumnsSpec, OwnHeader
from normcheck.engine.language.vocabulary_words import tokens

FORMER_VALUES = ("lead", "starts")
_SECTIONS = ("inputs", "values", "lookups", "functions")
_LATER_FUNCTIONS = ("stated", "matches", "filled")
_SHORTEST_SLIP = 4


@cache
def is_reserved(name: str) -> bool:
    return name in Path(__file__).with_name("first_names.txt").read_text(encoding="utf-8").split()


def is_built_in(spec: Spec) -> bool:
    return spec.place().path.resolve().is_relative_to(catalogue.BUILT_IN)


def released_inputs(files: Sequence[RuleFile], *releases: str) -> set[str]:
    """The inputs that these releases brought to the built-in sets among the files. A library goes by all sets."""
    record = _record()
    paths = {file.place().path.resolve() for file in files}
    all_sets = {rule_set for _, rule_set in record}
    sets = {rule_set for rule_set in all_sets if catalogue.find(rule_set) in paths} or all_sets
    return {name for release in releases for rule_set in sets for name in record[release, rule_set]}


@cache
def _record() -> dict[tuple[str, str], list[str]]:
    text = Path(__file__).with_name("released_inputs.txt").read_text(encoding="utf-8")
    blocks = (block.replace(":", "").split() for block in text.split("\n\n"))
    return {(release, rule_set): names for release, rule_set, *names in blocks}


def keep_apart(files: Sequence[RuleFile]) -> list[OwnHeader]:
    """Where a user's name is also a later built-in one, renames one of the two. Gives the user's own headers."""
    built_in = [file for file in files if is_built_in(file)]
    own = [file for file in files if not is_built_in(file)]
    headers = [header for file in own for header in _keep_inputs_apart(file, built_in, own)]
    _keep_formulas_apart(built_in, own)
    return headers


def _keep_inputs_apart(file: RuleFile, built_in: Sequence[RuleFile], own: Sequence[RuleFile]) -> list[OwnHeader]:
    """The file's own inputs take their headers from the later built-in ones, of which a namesake is renamed."""
    released = released_inputs(built_in, "first", "second") if file.extends else released_inputs(built_in, "first")
    theirs = _inputs(built_in)
    own_inputs = {
        name: spec
        for name, spec in file.inputs.items()
        if name not in theirs or (name not in released and _is_declared_in_full(spec, theirs[name]))
    }
    headers = {header: name for name, spec in own_inputs.items() for header in (name, *spec.aliases)}
    taken = set(map(_letters, headers))
    for name in (name for name in theirs if name not in released):
        theirs[name].aliases = [alias for alias in theirs[name].aliases if _letters(alias) not in taken]
        if _letters(name) in taken:
            is_namesake = name in own_inputs
            _displace(name, built_in if is_namesake else [*built_in, *own])
    rivals = frozenset(_inputs(built_in).keys() - released)
    return [OwnHeader(header, name, rivals) for header, name in headers.items()]


def _inputs(files: Sequence[RuleFile]) -> dict[str, InputSpec]:
    """Each as it is first declared."""
    return {name: spec for file in reversed(files) for name, spec in file.inputs.items()}


def _is_declared_in_full(spec: InputSpec, built_in: InputSpec) -> bool:
    return bool(spec.model_fields_set & {"type", "unit"}) or not set(spec.choices) <= set(built_in.choices)


def _letters(header: str) -> str:
    return "".join(tokens(header))


def _displace(name: str, files: Sequence[RuleFile]) -> None:
    new_name = f"built_in_{name}"
    Renaming("inputs", name, new_name).apply(files)
    # The words of the new name must not draw the user's column to it.
    columns = files[0].columns = files[0].columns or ColumnsSpec()
    columns.exact_only = [*columns.exact_only, new_name]


def _keep_formulas_apart(built_in: Sequence[RuleFile], own: Sequence[RuleFile]) -> None:
    """The value, lookup or function gets an underscore after its name."""
    taken = {(section, name) for file in built_in for section, name in _names(file)}
    reserved_inputs = released_inputs(built_in, "first").union(FORMER_VALUES)
    gained_inputs = {name for section, name in taken if section == "inputs"} - reserved_inputs
    for file in own:
        for section, name in list(_names(file)):
            if section == "inputs":
                if ("values", name) in taken and not is_reserved(name):
                    Renaming("values", name, f"{name}_").apply(built_in)
            elif _clashes(file, section, name, taken, gained_inputs) and _must_stay(name, section, own):
                Renaming(section, name, f"{name}_").apply(own)


def _clashes(file: RuleFile, section: str, name: str, taken: set[tuple[str, str]], gained_inputs: set[str]) -> bool:
    if (section == "values" and name in gained_inputs) or (section == "functions" and name in _LATER_FUNCTIONS):
        return True
    return (section, name) in taken and not file.extends and not is_reserved(name)


def _must_stay(name: str, section: str, own: Sequence[RuleFile]) -> bool:
    """A name that the user's files never use was meant to change the built-in one. The language's cannot be."""
    return name in _LATER_FUNCTIONS or _is_used(name, section, own)


def refuse_slips(files: Sequence[RuleFile]) -> None:
    """A misspelt name under `extends` would change nothing, and nobody would know."""
    for index, file in enumerate(files):
        if not file.extends or is_built_in(file):
            continue
        in_base = {name for base in files[:index] for _, name in _names(base)}
        for section, name in _names(file):
            if name in in_base or _is_used(name, section, files):
                continue
            for other in sorted(in_base):
                if name.lower() == other.lower() or (len(other) >= _SHORTEST_SLIP and one_slip_apart(name, other)):
                    place = getattr(file, section)[name].place()
                    raise place.error(f"'{name}' is new, and nothing uses it. Did you mean '{other}'?")


def _names(file: RuleFile) -> Iterator[tuple[str, str]]:
    return ((section, name) for section in _SECTIONS for name in getattr(file, section))


def _is_used(name: str, section: str, files: Sequence[RuleFile]) -> bool:
    return Renaming(section, name, f"{name}_").is_used_in(files)
