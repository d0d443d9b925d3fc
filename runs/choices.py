"""What a person has settled about how files are read: changed, written as normcheck.toml, and remembered."""

import glob
import hashlib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, field, replace
from typing import Any

from normcheck._user_cache import keep, kept
from normcheck.datasets.options import ReadOptions
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import RuleSet
from normcheck.runs.settings import HERE, Settings

IGNORE = "-"
"""The answer that leaves a column unread. No input has this name."""
FORM_OPTIONS = ("sheet", "layout", "header_line", "decimal", "separator", "encoding")
"""The options that describe a file's form. None of them names a file."""
_REMEMBERED = ("map", "ignore", "set", *FORM_OPTIONS)
_TOML_NAMES = {"with_file": "with"}


@dataclass(frozen=True)
class Answers:
    """What a person can say that a column holds."""

    titles: dict[str, str] = field(default_factory=dict)
    usual: Sequence[str] = ()
    """Those that most tables have, to be offered before the rest."""
    readings: Sequence[str] = ()
    """Those that several columns of one table may hold."""

    @classmethod
    def of(cls, rule_set: RuleSet) -> "Answers":
        vocabulary = rule_set.vocabulary
        titles = {name: declared.title for name, declared in rule_set.inputs.items()}
        if vocabulary.zone.lower_deviation:
            titles[f"unsigned {vocabulary.zone.lower_deviation}"] = "Written without its minus"
        usual = dict.fromkeys([*vocabulary.readings, *astuple(vocabulary.zone), rule_set.join, "id"])
        return cls(titles, [name for name in usual if name in titles], vocabulary.readings)


def input_of(name: str) -> str:
    """The input of a further column, such as `measured 2`."""
    return re.sub(r" \(?\d+\)?$", "", name)


def answer_for(header: str, options: ReadOptions) -> str:
    """The input that a column was given to, IGNORE, or blank where nothing was said."""
    if header in options.ignore:
        return IGNORE
    return next((input_of(name) for name, mapped in options.map.items() if mapped == header), "")


def mapped_headers(settings: Settings, files: Sequence[str]) -> set[tuple[str, str]]:
    """Each key of --map with its header: in these files, or else in any."""
    maps = [settings.options_for(file).map for file in files]
    if not files:
        maps = [settings.read.map, *(options.get("map", {}) for options in settings.read_by_pattern.values())]
    return {pair for mapped in maps for pair in mapped.items()}


def settled(settings: Settings, header: str, answer: str, files: Sequence[str] = ()) -> Settings:
    """The settings with a new answer for one column: in these files, or else in all."""
    general = _answered(asdict(settings.read), header, "" if files else answer)
    by_pattern = {pattern: _answered(options, header, "") for pattern, options in settings.read_by_pattern.items()}
    for pattern in [HERE + glob.escape(file) for file in files]:
        by_pattern[pattern] = _answered(by_pattern.get(pattern, {}), header, answer)
    read = replace(settings.read, map=general["map"], ignore=general["ignore"])
    return replace(settings, read=read, read_by_pattern=by_pattern)


def with_nothing_left_out(settings: Settings) -> Settings:
    """The settings without the answers that leave a column unread."""
    by_pattern = {pattern: options | {"ignore": ()} for pattern, options in settings.read_by_pattern.items()}
    return replace(settings, read=replace(settings.read, ignore=()), read_by_pattern=by_pattern)


def without_lot_columns(settings: Settings) -> Settings:
    """The settings for the rule set alone, which does not know a delivery's columns."""
    inputs = Answers.of(load_rules(settings.rules)).titles
    mapped = {name: header for name, header in settings.read.map.items() if input_of(name) in inputs}
    given = {name: value for name, value in settings.read.set.items() if name in inputs}
    return replace(settings, read=replace(settings.read, map=mapped, set=given))


def _answered(options: Mapping[str, Any], header: str, answer: str) -> dict[str, Any]:
    mapped = {name: column for name, column in options.get("map", {}).items() if column != header}
    ignored = tuple(column for column in options.get("ignore", ()) if column != header)
    if answer == IGNORE:
        ignored = (*ignored, header)
    elif answer:
        mapped[answer] = header
    return {"map": mapped, "ignore": ignored}


def as_toml(settings: Settings, folder: str = "") -> str:
    """The normcheck.toml with which the commands read the files in the same way.

    It is to lie in `folder`, and does not name it, so that it holds when the folder is renamed.
    """
    with_file = (settings.read.with_file or "").removeprefix(f"{folder}/")
    lines = ["# Put this file into the folder with the data, and run `normcheck check .` there."]
    common = without_lot_columns(settings).read
    lines += _toml_lines({"rules": settings.rules, **asdict(common), "with_file": with_file})
    for_lots = {
        "map": {name: header for name, header in settings.read.map.items() if name not in common.map},
        "set": {name: value for name, value in settings.read.set.items() if name not in common.set},
    }
    if any(for_lots.values()):
        lines += ["", "[lot]", *_toml_lines(for_lots)]
    for pattern, options in settings.read_by_pattern.items():
        if any(options.values()):
            inner_pattern = HERE + pattern.removeprefix(HERE).removeprefix(f"{glob.escape(folder)}/")
            lines += ["", f"[files.{_toml(inner_pattern)}]", *_toml_lines(options)]
    return "\n".join(lines) + "\n"


def _toml_lines(options: Mapping[str, Any]) -> Iterator[str]:
    return (f"{_TOML_NAMES.get(key, key)} = {_toml(value)}" for key, value in options.items() if value)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(text)}" for key, text in value.items()) + " }"
    # JSON writes texts, numbers and lists as TOML does, but leaves the character DEL bare.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def choices_in(options: ReadOptions) -> dict[str, Any]:
    """The options that were chosen, and that would hold for another file of the same form."""
    return {key: value for key, value in asdict(options).items() if value and key in _REMEMBERED}


def remember(headers: Sequence[str], rules: str, options: ReadOptions) -> None:
    """Keeps the choices for the next file with these headers, in the user's cache folder."""
    keep(_memory(headers), json.dumps({"rules": rules, **choices_in(options)}).encode())


def recall(headers: Sequence[str]) -> Settings | None:
    """What was last chosen for a file with these headers."""
    content = kept(_memory(headers))
    if not content:
        return None
    stored = json.loads(content)
    return Settings.of(rules=stored["rules"], **{key: stored[key] for key in _REMEMBERED if key in stored})


def _memory(headers: Sequence[str]) -> str:
    key = hashlib.sha256(json.dumps(sorted(set(headers))).encode()).hexdigest()
    return f"{key}.choices"
