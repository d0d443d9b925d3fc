"""Keeps a user's own names apart from those of the built-in sets.

The built-in sets gain names over time. A rule file that already had such a name must keep loading, with the meaning
that it gave the name. released_names.txt says which names are no such gain: set by set, since one may gain a name that
another always had.
"""

from collections.abc import Iterator, Sequence

from normcheck._text import one_slip_apart
from normcheck._yaml import Spec
from normcheck.engine.language import catalogue
from normcheck.engine.language.files.released_names import BOTH_RELEASES, FIRST_RELEASE, released_names
from normcheck.engine.language.files.renaming import Renaming
from normcheck.engine.language.files.schema import InputSpec, RuleFile
from normcheck.engine.language.files.vocabulary_spec import ColumnsSpec, OwnHeader
from normcheck.engine.language.vocabulary_words import tokens

FORMER_VALUES = ("lead", "starts")
_FORMULA_SECTIONS = ("values", "lookups", "functions")
_SECTIONS = ("inputs", *_FORMULA_SECTIONS)
_LATER_FUNCTIONS = ("stated", "matches", "filled", "usable")
_BUILT_IN_PREFIX = "built_in_"
_SHORTEST_SLIP = 4


def is_built_in(spec: Spec) -> bool:
    return spec.place().path.resolve().is_relative_to(catalogue.BUILT_IN)


class NameSeparation:
    """Where a user's name is also a later built-in one, renames one of the two in the files."""

    def __init__(self, files: Sequence[RuleFile]) -> None:
        self._built_in = [file for file in files if is_built_in(file)]
        self._own = [file for file in files if not is_built_in(file)]
        self.own_headers: list[OwnHeader] = []
        self.notes: list[str] = []
        """What was renamed, for the user."""

    def apply(self) -> None:
        for file in self._own:
            self._keep_inputs_apart(file)
        for file in self._own:
            self._rename_values_named_as_inputs(file)
            for section in _FORMULA_SECTIONS:
                self._keep_formulas_apart(file, section)
        for section in _FORMULA_SECTIONS:
            self._resolve_prefixed_names(section)

    def _built_in_names(self, section: str) -> set[str]:
        return {name for file in self._built_in for name in getattr(file, section)}

    def _later_names(self, section: str, *, under_extends: bool = False) -> set[str]:
        """The built-in names that a user's file may have had first."""
        releases = BOTH_RELEASES if under_extends else FIRST_RELEASE
        return self._built_in_names(section) - released_names(self._built_in, section, releases)

    def _keep_inputs_apart(self, file: RuleFile) -> None:
        """The file's own inputs take their headers from the later built-in ones."""
        later = self._later_names("inputs", under_extends=bool(file.extends))
        own_inputs = _own_inputs(file, _inputs(self._built_in), later)
        headers = {header: name for name, spec in own_inputs.items() for header in (name, *spec.aliases)}
        owners = {_letters(header): name for header, name in headers.items()}
        for name in sorted(later):
            spec = _inputs(self._built_in)[name]
            spec.aliases = [alias for alias in spec.aliases if _letters(alias) not in owners]
            if _letters(name) in owners:
                self._displace(name, owners[_letters(name)], is_namesake=name in own_inputs)
        rivals = frozenset(self._later_names("inputs", under_extends=bool(file.extends)))
        self.own_headers += [OwnHeader(header, name, rivals) for header, name in headers.items()]

    def _displace(self, name: str, own_input: str, *, is_namesake: bool) -> None:
        """Renames the built-in input whose header a user's input takes."""
        new_name = _BUILT_IN_PREFIX + name
        files = self._built_in if is_namesake else [*self._built_in, *self._own]
        Renaming("inputs", name, new_name).apply(files)
        # The words of the new name must not draw the user's column to it.
        columns = files[0].columns = files[0].columns or ColumnsSpec()
        columns.exact_only = [*columns.exact_only, new_name]
        self.notes.append(
            f"Your input `{own_input}` takes the column `{name}`, which the built-in rules therefore do not read. "
            f"Their input is now `{new_name}`."
        )

    def _rename_values_named_as_inputs(self, file: RuleFile) -> None:
        for name in sorted(file.inputs.keys() & self._later_names("values")):
            Renaming("values", name, f"{name}_").apply(self._built_in)

    def _keep_formulas_apart(self, file: RuleFile, section: str) -> None:
        """The user's value, lookup or function gets an underscore after its name.

        Under `include`, one that the user's files never use was meant as a change, and is refused as defined twice.
        """
        clashing = self._clashing_names(file, section)
        for name in [name for name in getattr(file, section) if name in clashing]:
            is_gained = bool(file.extends) and name in self._built_in_names(section)
            if is_gained or name in _LATER_FUNCTIONS or _is_used(name, section, self._own):
                Renaming(section, name, f"{name}_").apply(self._own)
                self.notes.append(f"Your `{name}` is shown as `{name}_`, and does not change the built-in `{name}`.")

    def _clashing_names(self, file: RuleFile, section: str) -> set[str]:
        names = self._later_names(section, under_extends=bool(file.extends))
        if section == "values":
            return names | self._later_names("inputs").difference(FORMER_VALUES)
        return names.union(_LATER_FUNCTIONS) if section == "functions" else names

    def _resolve_prefixed_names(self, section: str) -> None:
        """A value, lookup or function that a user declares as `built_in_NAME` changes the built-in NAME."""
        declared = {name for file in self._own for name in getattr(file, section)}
        for name in self._built_in_names(section):
            if _BUILT_IN_PREFIX + name in declared:
                Renaming(section, _BUILT_IN_PREFIX + name, name).apply(self._own)


def _own_inputs(file: RuleFile, built_in: dict[str, InputSpec], later: set[str]) -> dict[str, InputSpec]:
    """The file's inputs, without those that only change a built-in one."""
    return {
        name: spec
        for name, spec in file.inputs.items()
        if name not in built_in or (name in later and _is_declared_in_full(spec, built_in[name]))
    }


def _inputs(files: Sequence[RuleFile]) -> dict[str, InputSpec]:
    """Each as it is first declared."""
    return {name: spec for file in reversed(files) for name, spec in file.inputs.items()}


def _is_declared_in_full(spec: InputSpec, built_in: InputSpec) -> bool:
    return bool(spec.model_fields_set & {"type", "unit"}) or not set(spec.choices) <= set(built_in.choices)


def _letters(header: str) -> str:
    return "".join(tokens(header))


def refuse_slips(files: Sequence[RuleFile]) -> None:
    """A misspelt name under `extends` would change nothing, and nobody would know."""
    for index, file in enumerate(files):
        if not file.extends or is_built_in(file):
            continue
        in_base = {name for base in files[:index] for _, name in _names(base)}
        for section, name in _names(file):
            bare_name = name.removeprefix(_BUILT_IN_PREFIX)
            if {name, bare_name, name.removesuffix("_")} & in_base or _is_used(name, section, files):
                continue
            for other in sorted(in_base):
                if _is_slip(bare_name, other):
                    place = getattr(file, section)[name].place()
                    prefix = name.removesuffix(bare_name)
                    raise place.error(f"'{name}' is new, and nothing uses it. Did you mean '{prefix}{other}'?")


def _is_slip(name: str, other: str) -> bool:
    return name.lower() == other.lower() or (len(other) >= _SHORTEST_SLIP and one_slip_apart(name, other))


def _names(file: RuleFile) -> Iterator[tuple[str, str]]:
    return ((section, name) for section in _SECTIONS for name in getattr(file, section))


def _is_used(name: str, section: str, files: Sequence[RuleFile]) -> bool:
    return Renaming(section, name, f"{name}_").is_used_in(files)
