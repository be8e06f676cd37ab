"""The XML inside .xlsx, .ods and .docx files, read as a stream and within limits.

Libraries for these formats build what a file declares, however large: one far-away cell, or one
cell repeated a billion times, exhausts their memory. Here only one row is in memory at a time.
"""

import posixpath
import re
from collections.abc import Collection, Iterator
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from apps.formats.archive import Archive
from apps.formats.limits import MAX_XML_BYTES, MAX_XML_TAGS, MEGABYTE, check_table_size
from apps.formats.problems import ReadError, quote, refusal
from apps.formats.tables.typography import styled

__all__ = ["Package", "attributes", "is_on", "local", "styled"]

_DEEPEST = 100
_LARGEST_ELEMENT = 4 * MEGABYTE


def local(tag: str) -> str:
    """The name without its namespace, which differs between editions of a format."""
    return tag.rpartition("}")[2]


def attributes(element: Element | None) -> dict[str, str]:
    return {} if element is None else {local(key): value for key, value in element.items()}


def is_on(value: str | None) -> bool:
    """A switch of Office Open XML, which is on where it has no value."""
    return value not in ("0", "false", "off")


class Package:
    def __init__(self, archive: Archive) -> None:
        self.archive, self.name = archive, archive.name
        self._bytes = self._tags = 0

    def damaged(self, path: str) -> ReadError:
        return refusal(
            self.name, f"the file is damaged in {quote(path)}; save it again, and send the new copy"
        )

    def links(self, source: str = "") -> dict[str, str]:
        """The parts that a part, or the package, refers to: by the link's id, and by its type."""
        folder, name = posixpath.split(source)
        members = {path.lower(): path for path in self.archive.members}  # names have no case
        listing = members.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
        found = {}
        for _, link, _ in self.elements(listing, {"Relationship"}) if listing else ():
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            target = posixpath.normpath(target).lstrip("/").lower()
            if path := members.get(target) or members.get(unquote(target)):
                found[link.get("Id", "")] = found[link.get("Type", "").split("/")[-1]] = path
        return found

    def root_name(self, path: str) -> str:
        """The name of a part's outermost element."""
        root = re.search(rb"<(?:[\w.-]{1,50}:)?(\w+)[\s>]", next(self.archive.chunks(path), b""))
        return root[1].decode() if root else ""

    def elements(
        self, path: str, wanted: Collection[str], row_tag: bytes = b""
    ) -> Iterator[tuple[str, Element, list[Element]]]:
        """Each outermost element with a wanted name, whole, with its name and its ancestors."""
        self._measure(path, row_tag)
        parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
        ancestors: list[Element] = []
        depth = pending = 0  # inside a wanted element; bytes since one was given up
        try:
            for chunk in self.archive.chunks(path):
                if (pending := pending + len(chunk)) > _LARGEST_ELEMENT:
                    raise refusal(
                        self.name,
                        "one row or paragraph is too large to read; copy the table into a new file",
                    )
                parser.feed(chunk)
                events: Iterator[Any] = parser.read_events()
                for event, element in events:
                    if event == "start":
                        if depth or local(element.tag) in wanted:
                            depth += 1
                        else:
                            ancestors.append(element)
                        if depth + len(ancestors) > _DEEPEST:
                            raise self.damaged(path)
                    elif depth > 1:
                        depth -= 1
                    else:
                        if depth:
                            yield local(element.tag), element, ancestors
                        else:
                            ancestors.pop()
                        depth = pending = 0
                        if ancestors:
                            del ancestors[-1][:]
            parser.close()
        except ReadError:
            raise
        except (ParseError, LookupError, ValueError):  # the last two: an unknown encoding
            raise self.damaged(path) from None

    def _measure(self, path: str, row_tag: bytes) -> None:
        """Refuse by counting bytes, which is a hundred times quicker than parsing them."""
        if path not in self.archive.members:
            raise self.damaged(path)
        self._bytes += self.archive.members[path].file_size
        rows, tail = 0, b""
        for chunk in self.archive.chunks(path):
            self._tags += chunk.count(b"<")
            if row_tag:
                rows += chunk.count(row_tag + b" ") + chunk.count(row_tag + b">")
                check_table_size(self.name, rows=rows)
            if self._bytes > MAX_XML_BYTES or self._tags > MAX_XML_TAGS:
                cause = "the file holds more than the limit of about 400,000 cells, or as much text"
                raise refusal(self.name, f"{cause}; copy the table into a new file")
            # No office program writes entities, and UTF-16 would hide them.
            if re.search(rb"<!ENTITY|<!DOCTYPE", tail + chunk) or b"\0" in chunk:
                raise self.damaged(path)
            tail = chunk[-10:]
