"""What every document has around its numbers: the title page, the pilot's prose, references."""

from collections.abc import Iterable
from typing import Literal

from apps.metrology.artefact.methods import METHODS
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.design import Body
from apps.reports.contents.edition import Edition
from apps.reports.contents.prose import ProseSection
from apps.reports.contents.wording import capitalised, kind_of
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Items, items
from apps.reports.document.figure import Figure, read_picture
from apps.reports.document.markdown import parse_markdown
from apps.reports.document.redaction import redact
from apps.reports.document.report import Report, Section
from apps.reports.document.text import plain, raised

_UNNUMBERED = ("abstract", "changes", "acknowledgements", "references", "correction")


def markings(snapshot: Snapshot, edition: Edition) -> tuple[str, ...]:
    is_kept = edition.stage == "draft-b" and edition.members_only and not edition.for_approval
    wanted = {
        "Preview, not released": edition.preview,
        "Confidential to the participants": edition.stage == "draft-a" or edition.for_approval,
        "Confidential to the participants and the committee": is_kept,
        "Simulated results": snapshot.simulated,
    }
    return tuple(marking for marking, applies in wanted.items() if applies)


def facts(snapshot: Snapshot, edition: Edition) -> tuple[tuple[str, str], ...]:
    known = {
        "Pilot laboratory": snapshot.pilot,
        "DOI": edition.doi,
        "Audit trail head": edition.audit_head,
        "Software": f"KeyComp {edition.software_version}",
    }
    return tuple((name, value) for name, value in known.items() if value)


def document(
    snapshot: Snapshot,
    edition: Edition,
    sections: Iterable[Section],
    layout: Literal["full", "short", "sheet"] = "full",
) -> Report:
    """Leaves out empty sections, and every e-mail address."""
    affiliations = list(dict.fromkeys(a.affiliation for a in edition.authors if a.affiliation))
    marks = {name: raised(place) for place, name in enumerate(affiliations, 1)}
    if len(affiliations) == 1 and all(author.affiliation for author in edition.authors):
        marks = {}
    return redact(
        Report(
            identifier=snapshot.identifier,
            title=snapshot.title,
            subtitle=f"{capitalised(kind_of(snapshot))} {snapshot.identifier}",
            edition=edition.name,
            date=edition.date,
            authors=tuple(a.name + marks.get(a.affiliation, "") for a in edition.authors),
            affiliations=tuple(f"{marks.get(name, '')} {name}".strip() for name in affiliations),
            markings=markings(snapshot, edition),
            facts=facts(snapshot, edition),
            sections=tuple(one for one in sections if one.blocks or one.sections),
            layout=layout,
        )
    )


def section(key: str, title: str, body: Body) -> Section:
    return Section(
        key,
        title,
        tuple(part for part in body if not isinstance(part, Section)),
        tuple(part for part in body if isinstance(part, Section)),
        kind="unnumbered" if key in _UNNUMBERED else "numbered",
    )


class Writing:
    """The pilot's texts and figures, ready to open their sections."""

    def __init__(self, offered: tuple[ProseSection, ...], edition: Edition) -> None:
        self._offered = {one.key: one for one in offered}
        self._edition = edition
        for figure in edition.figures:
            if figure.section not in self._offered:
                raise InputError(
                    f"The figure “{figure.caption}” belongs to “{figure.section}”, which is not "
                    f"a section. Choose from: {', '.join(self._offered)}."
                )

    def section(self, key: str, *generated: Body, opening: Body = ()) -> Section:
        offered = self._offered[key]
        prose = parse_markdown(self._edition.prose.get(key, offered.default))
        figures = tuple(
            Figure(
                anchor=anchor("figure", "added", added.key),
                caption=plain(added.caption),
                content=read_picture(added.content, f"The figure “{added.caption}”"),
            )
            for added in self._edition.figures
            if added.section == key
        )
        rest = tuple(part for body in generated for part in body)
        return section(key, offered.title, (*opening, *prose, *figures, *rest))


def changes(edition: Edition) -> Section:
    lines = [plain(change) for change in edition.changes]
    return section("changes", "Changes since the last version", (items(lines),) if lines else ())


def references(edition: Edition, methods: Iterable[str]) -> Section:
    """The pilot's references come first, so that their numbers do not depend on the method."""
    works = [
        *edition.references,
        "JCGM 100:2008, *Evaluation of measurement data: Guide to the expression of uncertainty "
        "in measurement*.",
    ]
    works += dict.fromkeys(m.citation for key in methods if (m := METHODS.get(key)) and m.citation)
    return section("references", "References", (Items(tuple(map(parse_markdown, works)), 1),))
