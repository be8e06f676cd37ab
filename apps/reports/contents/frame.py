"""What every document has around its numbers: the title page, the pilot's prose, references."""

from collections.abc import Iterable
from typing import Literal

from apps.metrology.artefact.methods import METHODS
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.edition import Edition
from apps.reports.contents.wording import capitalised, kind_of
from apps.reports.contents.writing import Writing as Writing
from apps.reports.contents.writing import section as section
from apps.reports.document.blocks import Items, items
from apps.reports.document.figure import read_picture
from apps.reports.document.markdown import parse_markdown
from apps.reports.document.redaction import redact
from apps.reports.document.report import Report, Section
from apps.reports.document.text import plain, raised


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
            logo=read_picture(edition.logo, "The logo") if edition.logo else None,
        )
    )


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
