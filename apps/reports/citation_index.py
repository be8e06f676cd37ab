"""The numbered tables and figures, and the computed values, of a report on the latest runs.

Finding them takes as long as writing the report, so the worker stores them after each evaluation
and release. Until it has, a page finds them for itself.
"""

import datetime
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import msgspec

from apps import __version__
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.evaluations.encoding import digest
from apps.evaluations.models import Run
from apps.mail.waking import wake
from apps.presentation.text import unstyled
from apps.reports import plans
from apps.reports.contents.arrangement import arranged
from apps.reports.contents.edition import Edition
from apps.reports.contents.prose import prose_sections
from apps.reports.contents.quantities import Quantity, quantities
from apps.reports.contents.report import build_report, publishable
from apps.reports.document.report import Report, Section, SectionKind
from apps.reports.models import CitationIndex

ANY_DAY = datetime.date(2000, 1, 1)
# An anchor, and the caption of its table or figure; None for a section.
Place = tuple[str, str | None]


@dataclass(frozen=True)
class _Outline:
    """A section without its contents."""

    anchor: str
    kind: SectionKind
    parts: list["_Outline"]

    @classmethod
    def of(cls, section: Section) -> "_Outline":
        return cls(section.anchor, section.kind, [cls.of(part) for part in section.sections])

    def as_section(self) -> Section:
        parts = tuple(part.as_section() for part in self.parts)
        return Section(self.anchor, "", sections=parts, kind=self.kind)


@dataclass(frozen=True)
class Index:
    sections: list[_Outline]  # in their usual order
    # By a section's anchor: the anchors and captions of its own tables and figures.
    captions: dict[str, list[tuple[str, str]]]
    # See `as_lines`.
    figures: bytes = b"\n"

    @classmethod
    def of(cls, report: Report) -> "Index":
        captions: dict[str, list[tuple[str, str]]] = {}
        for item in report.walk():
            if isinstance(item, Section):
                own = captions[item.anchor] = []
            else:
                own.append((item.anchor, unstyled(item.caption)))
        return cls([_Outline.of(section) for section in report.sections], captions)

    def places(self, order: Sequence[str] = (), left_out: Sequence[str] = ()) -> Iterator[Place]:
        """In reading order, as the pilot has arranged the sections."""
        return self._within(arranged((one.as_section() for one in self.sections), order, left_out))

    def _within(self, sections: Iterable[Section]) -> Iterator[Place]:
        for section in sections:
            yield section.anchor, None
            yield from self.captions[section.anchor]
            yield from self._within(section.sections)


def as_lines(found: Iterable[Quantity]) -> bytes:
    """A line of name, tab and printed figure for each, with a line break at both ends."""
    # A name has no line break or tab: see `citation_name`.
    lines = (f"\n{one.name}\t{one.printed.replace(chr(10), ' ')}".encode() for one in found)
    return b"".join(lines) + b"\n"


def cited_runs(viewer: Viewer) -> tuple[Run, ...]:
    """The latest by the likeliest method; before Draft A, with the candidates made beside it."""
    visible = Run.objects.visible_to(viewer).with_inputs().order_by("-number")
    if (latest := visible.first()) is None:
        return ()
    released = plans.latest_release(viewer)
    method = released.method if released else viewer.comparison.method
    together = list(visible.filter(inputs=latest.inputs_id))
    together.sort(key=lambda run: run.method != method)
    return tuple(together if _is_before_draft_a(viewer) else together[:1])


def index_of(viewer: Viewer, runs: tuple[Run, ...]) -> Index:
    """`runs` are the viewer's `cited_runs`."""
    stored = CitationIndex.objects.visible_to(viewer).filter(key=_key(viewer, runs)).first()
    content = stored.content if stored else _packed(runs, _is_before_draft_a(viewer))
    return msgspec.msgpack.decode(zlib.decompress(content), type=Index)


def store_soon(viewer: Viewer) -> None:
    wake("apps.reports.tasks.index_citations", str(viewer.comparison.pk), str(viewer.person.pk))


def store(viewer: Viewer) -> None:
    if not viewer.can(Action.WRITE_REPORT) or not (runs := cited_runs(viewer)):
        return
    if not CitationIndex.objects.visible_to(viewer).filter(key=_key(viewer, runs)).exists():
        values = {"key": _key(viewer, runs), "content": _packed(runs, _is_before_draft_a(viewer))}
        CitationIndex.objects.update_or_create(values, comparison=viewer.comparison)


def _is_before_draft_a(viewer: Viewer) -> bool:
    return viewer.comparison.stage == Stage.EVALUATION


def _key(viewer: Viewer, runs: Sequence[Run]) -> str:
    return digest([run.pk for run in runs], _is_before_draft_a(viewer), __version__)


@lru_cache(maxsize=4)
def _packed(runs: tuple[Run, ...], is_draft_a: bool) -> bytes:
    """A run never changes, and only one who may see it can name it here."""
    snapshot, result = runs[0].snapshot, runs[0].result
    edition = Edition(
        stage="draft-a" if is_draft_a else "final",
        date=ANY_DAY,
        method=result.method,
        prose={one.key: "…" for one in prose_sections(snapshot)},
    )
    index = Index.of(build_report(snapshot, [run.result for run in runs], edition))
    index = replace(index, figures=as_lines(quantities(publishable(snapshot, result), result)))
    for run in runs:  # the cache keeps its keys, and need not keep their contents
        vars(run).pop("snapshot", None)
        vars(run).pop("result", None)
    return zlib.compress(msgspec.msgpack.encode(index), level=1)
