"""What the pilot's text can cite now, for the editor. A version cites its own run instead."""

import datetime
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from apps.comparisons import audit
from apps.comparisons.models import Membership
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.presentation.table import Table
from apps.presentation.text import unstyled
from apps.reports import manuscript, plans, protocol
from apps.reports.contents.edition import Author, Edition
from apps.reports.contents.prose import prose_sections, protocol_sections
from apps.reports.contents.protocol import build_protocol
from apps.reports.contents.quantities import MEANINGS, quantities
from apps.reports.contents.report import build_report, publishable
from apps.reports.contents.writing import NO_RESULTS, added_figure_anchor
from apps.reports.document.markdown import read_markdown
from apps.reports.document.marks import Sources
from apps.reports.document.report import Report, Section
from apps.reports.models import Document

_NO_RUN = "there is no evaluation to cite yet."
_ANY_DAY = datetime.date(2000, 1, 1)
# An anchor, and the caption of its table or figure; None for a section.
_Place = tuple[str, str | None]


@dataclass(frozen=True, slots=True)
class Citable:
    name: str
    printed: str
    description: str

    @property
    def mark(self) -> str:
        return f"{{{{{self.name}}}}}"


@dataclass(frozen=True)
class Catalogue:
    numbered: Sequence[Citable] = ()
    figures: Mapping[str, Citable] = field(default_factory=dict)
    run: Run | None = None
    absence: str = ""

    @property
    def labels(self) -> dict[str, str]:
        return {one.name: one.printed for one in self.numbered}

    @property
    def sources(self) -> Sources:
        values = {name: one.printed for name, one in self.figures.items()}
        return Sources(values, self.labels, self.absence)

    def search(self, query: str) -> list[Citable]:
        """Those that have each word of the query. Whole words come first."""
        words = query.casefold().replace(",", " ").split()
        found = []
        for one in (*self.numbered, *self.figures.values()):
            about = f"{one.name} {one.description} {one.printed * (one.name not in self.figures)}"
            if all(word in about.casefold() for word in words):
                whole = about.casefold().replace(",", " ").split()
                found.append((sum(word not in whole for word in words), one))
        return [one for _, one in sorted(found, key=lambda pair: pair[0])]


def catalogue(viewer: Viewer, document: Document, unsaved: Mapping[str, str] = {}) -> Catalogue:
    """`unsaved` replaces the text of some sections. The protocol's has no result in it."""
    written = manuscript.current(viewer, document)
    runs = _runs(viewer) if document == Document.REPORT else ()
    figures: Mapping[str, Citable] = {}
    if document == Document.PROTOCOL:
        snapshot = protocol.snapshot_of(viewer)
        prose = {one.key: "…" for one in protocol_sections(snapshot)}
        edition = Edition(stage="protocol", date=_ANY_DAY, prose=prose)
        places = _places(build_protocol(snapshot, edition))
    elif runs:
        audit.record_opening(viewer, "the runs of the evaluation")
        is_first = viewer.comparison.stage == Stage.EVALUATION
        places, figures = _of_runs(runs, is_first, written.order, written.left_out)
    else:
        places = [(key, None) for key in manuscript.parts(viewer, document)]
    texts = {key: written.prose[key] for key in written.with_marks} | dict(unsaved)
    counts, numbered = Counter[str](), []
    for name, caption in _with_own(places, texts, written.plates):
        counts[kind := name.partition("_")[0].title()] += 1
        numbered.append(Citable(name, f"{kind} {counts[kind]}", caption))
    absence = NO_RESULTS if document == Document.PROTOCOL else _NO_RUN * (not runs)
    return Catalogue(numbered, figures, runs[0] if runs else None, absence)


def offered_authors(viewer: Viewer, document: Document) -> list[Author]:
    """The people who act for an institute, the pilot's first."""
    viewer.require(document.written_with)
    members = Membership.objects.visible_to(viewer).filter(ended_at=None)
    members = members.select_related("user", "participant")
    found = (
        Author(member.user.name, ", ".join(filter(None, (at.full_name or at.name, at.country))))
        for member in members.order_by("-participant__is_pilot", "participant__name", "user__name")
        if (at := member.participant) and member.user.name and member.user.is_active
    )
    return list(dict.fromkeys(found))


def _runs(viewer: Viewer) -> tuple[Run, ...]:
    """The latest by the likeliest method; before Draft A, with the candidates made beside it."""
    visible = Run.objects.visible_to(viewer).with_inputs().order_by("-number")
    if (latest := visible.first()) is None:
        return ()
    released = plans.latest_release(viewer)
    method = released.method if released else viewer.comparison.method
    together = list(visible.filter(inputs=latest.inputs_id))
    together.sort(key=lambda run: run.method != method)
    return tuple(together if viewer.comparison.stage == Stage.EVALUATION else together[:1])


@lru_cache(maxsize=4)
def _of_runs(
    runs: tuple[Run, ...], is_draft_a: bool, order: tuple[str, ...], left_out: tuple[str, ...]
) -> tuple[list[_Place], dict[str, Citable]]:
    """A run never changes, and only one who may see it can name it here."""
    snapshot, result = runs[0].snapshot, runs[0].result
    edition = Edition(
        stage="draft-a" if is_draft_a else "final",
        date=_ANY_DAY,
        method=result.method,
        prose={one.key: "…" for one in prose_sections(snapshot)},
        order=order,
        left_out=left_out,
    )
    report = build_report(snapshot, [run.result for run in runs], edition)
    found = quantities(publishable(snapshot, result), result)
    for run in runs:  # the cache keeps its keys, and need not keep their contents
        vars(run).pop("snapshot", None)
        vars(run).pop("result", None)
    return _places(report), {q.name: Citable(q.name, q.printed, MEANINGS[q.what]) for q in found}


def _places(report: Report) -> list[_Place]:
    return [
        (item.anchor, None if isinstance(item, Section) else unstyled(item.caption))
        for item in report.walk()
    ]


def _with_own(
    places: Sequence[_Place], texts: Mapping[str, str], plates: Sequence[manuscript.Plate]
) -> Iterator[tuple[str, str]]:
    """The tables and figures in reading order. The pilot's own open their sections."""
    for name, caption in places:
        if caption is not None:
            yield name, caption
            continue
        for block in read_markdown(texts.get(name, "")).blocks:
            if isinstance(block, Table) and block.anchor:
                yield block.anchor, unstyled(block.caption)
        yield from ((added_figure_anchor(p.key), p.caption) for p in plates if p.section == name)
