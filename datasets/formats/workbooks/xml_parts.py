"""The XML inside a workbook's archive, in bounded memory."""

import posixpath
from collections.abc import Iterator, Sequence
from functools import cached_property
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from zipfile import ZipFile, ZipInfo

from defusedxml.ElementTree import fromstring

from normcheck.datasets import size_limits

_BLOCK_BYTES = 16_384
_MAIN_PARTS = ("_rels/.rels", "content.xml")
_DOCTYPES = [b"<!DOCTYPE", "<!DOCTYPE".encode("utf-16-le")[:-1]]


class Archive(ZipFile):
    """Finds a part in any case, with either kind of slash, and under a folder that holds the whole workbook."""

    def getinfo(self, name: str) -> ZipInfo:
        if _key(name) not in self._parts:
            raise ValueError(f"{name} is missing")
        return self._parts[_key(name)]

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def named(self, name: str) -> str:
        """The first part of that name in any folder, or the empty text."""
        return next((key for key in self._parts if posixpath.basename(key) == name.lower()), "")

    @cached_property
    def _parts(self) -> dict[str, ZipInfo]:
        parts = {_key(member.filename): member for member in self.infolist()}
        roots = [key.removesuffix(main) for key in parts for main in _MAIN_PARTS if f"/{key}".endswith(f"/{main}")]
        root = min(roots, key=len, default="")
        if len({other for other in roots if other.count("/") == root.count("/")}) > 1:
            return parts
        return {key.removeprefix(root): member for key, member in parts.items() if key.startswith(root)}


def _key(name: str) -> str:
    return name.replace("\\", "/").lower().removeprefix("./").lstrip("/")


def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def require_held(archive: ZipFile, member: str, file: str) -> None:
    if archive.getinfo(member).file_size > size_limits.HELD_BYTES:
        raise size_limits.exceeded(file, member, size_limits.HELD_BYTES, "bytes")


def whole(archive: ZipFile, member: str, file: str) -> Element:
    """The root of a small part."""
    require_held(archive, member, file)
    root: Element = fromstring(archive.read(member))
    return root


def finished_elements(
    archive: ZipFile, member: str, names: Sequence[str], file: str
) -> Iterator[tuple[list[Element], Element]]:
    """Each outermost element of these names with its ancestors, in order. It is then dropped from the tree.

    The tree grows a block at a time, with no call of Python for each element, which would take most of the time.
    """
    builder = TreeBuilder()
    document = builder.start("document", {})
    parser = XMLParser(target=builder)
    endings = tuple(f"}}{name}" for name in names)
    bytes_held = 0
    for block in _blocks(archive, member):
        parser.feed(block)
        bytes_held += len(block)
        for element in _taken([document], endings, is_open=True):
            bytes_held = 0
            yield element
        if bytes_held > size_limits.ROW_BYTES:
            raise size_limits.exceeded(file, "a row", size_limits.ROW_BYTES, "bytes")
    parser.close()
    yield from _taken([document], endings, is_open=False)


def _blocks(archive: ZipFile, member: str) -> Iterator[bytes]:
    """Entities, and with them expansion bombs, can only be declared in a DOCTYPE."""
    overlap = b""
    with archive.open(member) as part:
        while block := part.read(_BLOCK_BYTES):
            if any(doctype in overlap + block for doctype in _DOCTYPES):
                raise ValueError("a DOCTYPE is not allowed")
            overlap = block[-20:]
            yield block


def _taken(
    ancestors: list[Element], endings: tuple[str, ...], *, is_open: bool
) -> Iterator[tuple[list[Element], Element]]:
    """Of an element that is still open, the last child may be open too, and stays."""
    parent = ancestors[-1]
    finished = parent[:-1] if is_open else parent[:]
    del parent[: len(finished)]
    for child in finished:
        if child.tag.endswith(endings):
            yield ancestors, child
        elif len(child):
            yield from _taken([*ancestors, child], endings, is_open=False)
    if len(parent) and not parent[0].tag.endswith(endings):
        yield from _taken([*ancestors, parent[0]], endings, is_open=True)


def main_part(archive: Archive, file: str) -> str:
    """The part that an Office file starts from, or the empty text."""
    relations = related(archive, "", file).values()
    return next((member for kind, member in relations if kind == "officeDocument"), "")


def related(archive: Archive, member: str, file: str) -> dict[str, tuple[str, str]]:
    """The kind and the member of each part that a member refers to, by the id of the reference."""
    folder, name = posixpath.split(member)
    relations = posixpath.join(folder, "_rels", f"{name}.rels")
    parts = {}
    for relation in whole(archive, relations, file) if relations in archive else ():
        target = relation.get("Target", "").replace("\\", "/")
        path = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        path = next((place for place in (path, unquote(path), target) if place in archive), path)
        parts[relation.attrib["Id"]] = posixpath.basename(relation.attrib["Type"]), path
    return parts
