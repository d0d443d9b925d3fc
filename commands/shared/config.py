"""Options that stand in normcheck.toml."""

import glob
import tomllib
from pathlib import Path
from typing import Any

import click

from normcheck._errors import NormcheckError, nearest
from normcheck._files import read_text

NAME = "normcheck.toml"
BY_PATTERN = "files"
PAIRS = ("set", "map")
_READ_KEYS = (
    *("set", "map", "ignore", "strict", "strict_columns", "with", "query"),
    *("encoding", "separator", "decimal", "sheet", "header_line", "layout"),
)
_BACKSLASHES = r"Between double quotes a backslash is an escape: write 'C:\data' in single quotes, or " '"C:/data".'
_SECTIONS = ("check", "lot", "explain")


def apply_config(context: click.Context, parameter: click.Parameter, named: Path | None) -> None:
    """Makes the file's options the command's defaults. `set`, `map` and `files` wait in the context's `meta`."""
    path = named or Path(NAME)
    if context.resilient_parsing or not (named or path.is_file()):
        return
    text = read_text(path)
    try:
        table = _snake_case(tomllib.loads(text), path)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = f" {_BACKSLASHES}" if "\\" in text else ""
        raise NormcheckError(f"{path}: this is not valid TOML: {error}.{hint}") from None
    own = _options(context.command)
    sections = {name: _table(table.pop(name, {}), path, name) for name in _SECTIONS}
    patterns = _table(table.pop(BY_PATTERN, {}), path, BY_PATTERN)
    if table.keys() - own.keys():
        _require_known(table.keys() - own.keys(), _all_keys(context), path)
    section = _snake_case(sections.get(str(context.command.name).replace("hook", "check"), {}), path)
    _require_known(section, own, path)
    values = _values({key: value for key, value in table.items() if key in own}, own, context, path)
    for key, value in _values(section, own, context, path).items():
        values[key] = values.get(key, {}) | value if key in PAIRS else value
    context.meta.update({key: values.pop(key, {}) for key in PAIRS})
    context.meta[BY_PATTERN] = {}
    for pattern, options in patterns.items():
        options = _snake_case(_table(options, path, pattern), path)
        _require_known(options, _READ_KEYS, path)
        context.meta[BY_PATTERN][_from_folder(pattern, path.parent)] = _values(options, own, context, path)
    context.default_map = values
    click.echo(f"Using the options in {path}.", err=True)


def _from_folder(pattern: str, folder: Path) -> str:
    """A pattern that starts with ./ counts from the file's folder, as paths do."""
    if not pattern.startswith("./"):
        return pattern
    path = Path(glob.escape(str(folder)), pattern)
    return path.as_posix() if path.is_absolute() else f"./{path.as_posix()}"


def _values(
    table: dict[str, Any], options: dict[str, click.Parameter], context: click.Context, path: Path
) -> dict[str, Any]:
    return {options[key].name: _value(key, value, options[key], context, path) for key, value in table.items()}


def _value(key: str, value: Any, option: click.Parameter, context: click.Context, path: Path) -> Any:
    if key in PAIRS:
        return {name: str(text) for name, text in _table(value, path, key).items()}
    if isinstance(value, dict) or (isinstance(value, list) and not option.multiple):
        raise NormcheckError(f"{path}: {key} takes a single value.")
    if option.multiple:
        return [str(item) for item in (value if isinstance(value, list) else [value])]
    if (isinstance(option.type, click.Path) or key == "rules") and not str(value).isprintable():
        raise NormcheckError(f"{path}: {key} is {value!r}, which is no path. {_BACKSLASHES}")
    if isinstance(option.type, click.Path) or (key == "rules" and (path.parent / str(value)).is_file()):
        return str(path.parent / str(value))
    try:
        return option.type.convert(str(value), option, context)
    except click.BadParameter as error:
        raise NormcheckError(f"{path}: {key}: {error.message}") from None


def _options(command: click.Command) -> dict[str, click.Parameter]:
    options = (param for param in command.params if isinstance(param, click.Option) and param.name != "config")
    return {max(option.opts, key=len).lstrip("-").replace("-", "_"): option for option in options}


def _all_keys(context: click.Context) -> list[str]:
    root = context.find_root().command
    commands = [root.get_command(context, name) for name in _SECTIONS] if isinstance(root, click.Group) else []
    return [BY_PATTERN, *_SECTIONS, *(key for command in commands if command for key in _options(command))]


def _require_known(keys: Any, valid: Any, path: Path) -> None:
    for key in sorted(keys):
        if key not in valid:
            raise NormcheckError(f"{path}: unknown option '{key}'.{nearest(key, valid)}")


def _table(value: Any, path: Path, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise NormcheckError(f"{path}: {name} must be a table of keys and values.")
    return value


def _snake_case(table: dict[str, Any], path: Path) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for key, value in table.items():
        name = key.replace("-", "_")
        if options.setdefault(name, value) != value:
            raise NormcheckError(f"{path}: {name} is given twice, once with a hyphen. Leave one out.")
    return options
