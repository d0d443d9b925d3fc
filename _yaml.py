"""YAML files read into pydantic models that remember the line of each key.

Every scalar arrives as text and is typed by the model, so YAML's own guesses (`NO`, `8.80`) never apply.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError, WithJsonSchema
from pydantic_core import ErrorDetails
from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from normcheck._errors import nearest
from normcheck._files import Place, read_text

MAX_NESTING = 20
MAX_ITEMS = 200_000
_HINTS = {"\n\t": " Indent with spaces, not tabs.", ":\xa0": " The space after a colon is a no-break space."}

Text = Annotated[str, WithJsonSchema({"type": ["string", "number", "boolean"]})]
Key = tuple[str | int, ...]
S = TypeVar("S", bound="Spec")


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)
    _places: dict[str, Place] = PrivateAttr(default_factory=dict)

    def place(self, key: str = "") -> Place:
        return self._places.get(key, self._places[""])

    def changed_by(self, other: Self) -> Self:
        changed = self.model_copy(update={key: getattr(other, key) for key in other.model_fields_set})
        changed._places = self._places | other._places
        return changed


def read_yaml(path: Path, model: type[S]) -> S:
    return parse_yaml(read_text(path), path, model)


def parse_yaml(text: str, path: Path, model: type[S]) -> S:
    """As `read_yaml`, for a text that was already read from the path."""
    document = _Document(text, path)
    try:
        spec = model.model_validate(document.data)
    except ValidationError as error:
        # A misspelt key also shows as a missing one, and the misspelling is the cause.
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise document.place(first["loc"]).error(_cause(first, model)) from None
    document.mark(spec, ())
    return spec


class _Document:
    def __init__(self, text: str, path: Path) -> None:
        self.path = path
        self.lines: dict[Key, int] = {(): 1}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.items = 0
        try:
            stream = YAML(typ="base").parse(text)
            roots = [self.read(event, stream, ()) for event in stream if isinstance(event, events.NodeEvent)]
        except YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            problem = getattr(error, "problem", None) or str(error).splitlines()[0]
            hints = (hint for sign, hint in _HINTS.items() if sign in text)
            cause = f"this is not valid YAML: {problem}.{next(hints, '')}"
            raise Place(path, mark.line + 1 if mark else 1).error(cause) from None
        roots = [root for root in roots if root != ""]
        if len(roots) != 1:
            raise Place(path, 1).error("the file holds several YAML documents." if roots else "the file is empty.")
        self.data = roots[0]

    def place(self, key: Key) -> Place:
        return Place(self.path, self.lines[key]) if key in self.lines else self.place(key[:-1])

    def read(self, event: Any, stream: Iterator[Any], key: Key) -> Any:
        here = Place(self.path, event.start_mark.line + 1)
        self.lines.setdefault(key, here.line)
        before = self.items
        self.items += 1
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise here.error(f"the anchor '{event.anchor}' is not defined above.")
            value, size = self.anchors[event.anchor]
            self.items += size
        elif len(key) > MAX_NESTING:
            raise here.error(f"nesting is deeper than the limit of {MAX_NESTING}.")
        elif isinstance(event, events.ScalarEvent):
            value = "" if not event.style and event.value in ("~", "null") else str(event.value)
        elif isinstance(event, events.SequenceStartEvent):
            value = [self.read(item, stream, (*key, index)) for index, item in enumerate(_children(stream))]
        else:
            value = self.read_map(stream, key)
        if self.items > MAX_ITEMS:
            raise here.error(f"the file has more than the limit of {MAX_ITEMS} items, aliases expanded.")
        if event.anchor and not isinstance(event, events.AliasEvent):
            self.anchors[event.anchor] = value, self.items - before
        return value

    def read_map(self, stream: Iterator[Any], key: Key) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for event in _children(stream):
            here = Place(self.path, event.start_mark.line + 1)
            if not isinstance(event, events.ScalarEvent):
                raise here.error("a key must be plain text. Put quotes round a text that starts with { or [.")
            name = str(event.value)
            if name in mapping:
                raise here.error(f"the key '{name}' already stands on line {self.lines[*key, name]}.")
            self.lines[*key, name] = here.line
            mapping[name] = self.read(next(stream), stream, (*key, name))
        return mapping

    def mark(self, value: object, key: Key) -> None:
        if isinstance(value, Spec):
            value._places = {"": self.place(key)}
            for name in value.model_fields_set:
                written = type(value).model_fields[name].alias or name
                value._places[name] = self.place((*key, written))
                self.mark(getattr(value, name), (*key, written))
        elif isinstance(value, dict | list):
            for part, item in value.items() if isinstance(value, dict) else enumerate(value):
                self.mark(item, (*key, part))


def _children(stream: Iterator[Any]) -> Iterator[Any]:
    while not isinstance(event := next(stream), events.CollectionEndEvent):
        yield event


def _cause(error: ErrorDetails, model: type[Spec]) -> str:
    name = next((part for part in reversed(error["loc"]) if isinstance(part, str) and "[" not in part), "the file")
    match error["type"]:
        case "extra_forbidden" if error["input"] == "" and not name.isidentifier():
            return f"unknown key '{name}'. Inside {{...}}, put quotes round a text that holds a comma."
        case "extra_forbidden":
            return f"unknown key '{name}'.{nearest(name, _keys(model, error['loc'][:-1]))}"
        case "missing":
            return f"the key '{name}' is missing."
        case "model_type" | "dict_type":
            return f"{name} must hold keys and values."
        case "value_error":
            return f"{error['msg'].removeprefix('Value error, ')}."
    written = f", not '{error['input']}'" if isinstance(error["input"], str) else ""
    return f"{name} {error['msg'].removeprefix('Input ').split(', unable')[0]}{written}."


def _keys(model: type[Spec], key: Key) -> list[str]:
    """The keys allowed at a place in a file."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    if not key:
        return list(fields)
    annotation: Any = fields[str(key[0])].annotation
    inner = next(
        part for part in (annotation, *get_args(annotation)) if isinstance(part, type) and issubclass(part, Spec)
    )
    return _keys(inner, key[1:] if annotation in (inner, inner | None) else key[2:])
