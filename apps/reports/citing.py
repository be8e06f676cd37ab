"""What the pilot's text can cite now, for the editor. A version cites its own run instead."""

import datetime
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from io import BytesIO
from itertools import islice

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
from apps.reports.contents.quantities import MEANINGS, Quantity, quantities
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


class Figures(Mapping[str, str]):
    """Each computed figure as it prints, by its name.

    A large comparison has 150,000, which a web process keeps. As lines of one text they take a
    fraction of a dictionary's memory.
    """

    def __init__(self, found: Iterable[Quantity] = ()) -> None:
        # A name has no line break or tab: see `citation_name`.
        lines = (f"\n{one.name}\t{one.printed.replace(chr(10), ' ')}".encode() for one in found)
        self._text = b"".join(lines) + b"\n"

    def __getitem__(self, name: str) -> str:
        key = f"\n{name}\t".encode()
        if (start := self._text.rfind(key)) < 0:
            raise KeyError(name)
        return self._text[start + len(key) : self._text.index(b"\n", start + 1)].decode()

    def __iter__(self) -> Iterator[str]:
        return (name for name, _ in self.pairs())

    def __len__(self) -> int:
        return self._text.count(b"\n") - 1

    def pairs(self) -> Iterator[tuple[str, str]]:
        for line in islice(BytesIO(self._text), 1, None):
            name, _, printed = line[:-1].decode().partition("\t")
            yield name, printed


@dataclass(frozen=True)
class Catalogue:
    numbered: Sequence[Citable] = ()
    figures: Figures = field(default_factory=Figures)
    run: Run | None = None
    absence: str = ""

    @property
    def labels(self) -> dict[str, str]:
        return {one.name: one.printed for one in self.numbered}

    @property
    def sources(self) -> Sources:
        return Sources(self.figures, self.labels, self.absence)

    def search(self, query: str) -> list[Citable]:
        """Those that have each word of the query. Whole words come first."""
        return self.best(query, None)[0]

    def best(self, query: str, most: int | None) -> tuple[list[Citable], int]:
        """The first `most` that `search` finds, and the number of all."""
        words = query.casefold().replace(",", " ").split()
        ranks: list[list[Citable]] = [[] for _ in range(len(words) + 1)]
        number = 0
        for name, printed, description, label in self._entries():
            about = f"{name} {description} {label}".casefold() if words else ""
            if all(word in about for word in words):
                whole = about.replace(",", " ").split()
                rank = ranks[sum(word not in whole for word in words)]
                number += 1
                if most is None or len(rank) < most:
                    rank.append(Citable(name, printed, description))
        return [one for rank in ranks for one in rank][:most], number

    def _entries(self) -> Iterator[tuple[str, str, str, str]]:
        """The last is searched too: a table's number is, and a figure's digits are not."""
        for one in self.numbered:
            yield one.name, one.printed, one.description, one.printed
        for name, printed in self.figures.pairs():
            yield name, printed, MEANINGS[name.partition(" ")[0]], ""


def catalogue(viewer: Viewer, document: Document, unsaved: Mapping[str, str] = {}) -> Catalogue:
    """`unsaved` replaces the text of some sections. The protocol's has no result in it."""
    written = manuscript.current(viewer, document)
    runs = _runs(viewer) if document == Document.REPORT else ()
    figures = Figures()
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
) -> tuple[list[_Place], Figures]:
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
    places = _places(build_report(snapshot, [run.result for run in runs], edition))
    figures = Figures(quantities(publishable(snapshot, result), result))
    for run in runs:  # the cache keeps its keys, and need not keep their contents
        vars(run).pop("snapshot", None)
        vars(run).pop("result", None)
    return places, figures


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
