"""The pilot's texts and figures in a document, and the check of the marks in them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache

from apps.metrology.errors import InputError
from apps.reports.contents.design import Body
from apps.reports.contents.edition import Edition
from apps.reports.contents.prose import ProseSection
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Block
from apps.reports.document.figure import Figure, read_picture
from apps.reports.document.markdown import parse_markdown, read_markdown
from apps.reports.document.marks import Sources
from apps.reports.document.report import Report, Section
from apps.reports.document.table import Table
from apps.reports.document.text import plain

NO_RESULTS = "this document holds no results, and so cites none."

_UNNUMBERED = ("abstract", "changes", "acknowledgements", "references", "correction")


def section(key: str, title: str, body: Body) -> Section:
    return Section(
        key,
        title,
        tuple(part for part in body if not isinstance(part, Section)),
        tuple(part for part in body if isinstance(part, Section)),
        kind="unnumbered" if key in _UNNUMBERED else "numbered",
    )


def added_figure_anchor(key: str) -> str:
    return anchor("figure", "added", key)


class Writing:
    """The pilot's texts and figures, ready to open their sections.

    `values` gives the figures that they can cite. It is asked only if one does.
    """

    def __init__(
        self,
        offered: tuple[ProseSection, ...],
        edition: Edition,
        values: Callable[[], Mapping[str, str]] | None = None,
    ) -> None:
        self._offered = {one.key: one for one in offered}
        self._edition = edition
        self._values = cache(values) if values else None
        for figure in edition.figures:
            if figure.section not in self._offered:
                raise InputError(
                    f"The figure “{figure.caption}” belongs to “{figure.section}”, which is not "
                    f"a section. Choose from: {', '.join(self._offered)}."
                )

    def section(self, key: str, *generated: Body, opening: Body = ()) -> Section:
        figures = tuple(
            Figure(
                anchor=added_figure_anchor(added.key),
                caption=plain(added.caption),
                content=read_picture(added.content, f"The figure “{added.caption}”"),
            )
            for added in self._edition.figures
            if added.section == key
        )
        rest = tuple(part for body in generated for part in body)
        title = self._offered[key].title
        return section(key, title, (*opening, *self._blocks(key), *figures, *rest))

    def checked(self, report: Report) -> Report:
        """The finished document, unless a mark in one of its sections has a fault."""
        tables = Counter(item.anchor for item in report.walk() if isinstance(item, Table))
        causes = [
            f"Two of your tables are called “{name.removeprefix('table_added_')}”. Rename one."
            for name, number in tables.items()
            if number > 1 and name.startswith("table_added_")
        ]
        for key, offered in self._offered.items():
            if key not in self._edition.without_marks and key not in self._edition.left_out:
                text = self._text(key)
                sources = replace(self._sources(text), anchors=report.labels)
                causes += (f"“{offered.title}”, {f}" for f in read_markdown(text, sources).faults)
        if causes:
            raise InputError(*causes)
        return report

    def _text(self, key: str) -> str:
        return self._edition.prose.get(key, self._offered[key].default)

    def _blocks(self, key: str) -> tuple[Block, ...]:
        text = self._text(key)
        if key in self._edition.without_marks:
            return parse_markdown(text)
        return read_markdown(text, self._sources(text)).blocks

    def _sources(self, text: str) -> Sources:
        if self._values is None:
            return Sources(values={}, absence=NO_RESULTS)
        return Sources(values=self._values() if "{{" in text else {})
