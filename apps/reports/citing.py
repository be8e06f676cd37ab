"""What the pilot's text can cite now, for the editor. A version cites its own run instead."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from io import BytesIO
from itertools import islice

from apps.comparisons import audit
from apps.comparisons.models import Membership
from apps.comparisons.viewer import Viewer
from apps.evaluations import encoding
from apps.evaluations.models import Run
from apps.metrology.snapshot import Snapshot
from apps.presentation.table import Table
from apps.presentation.text import unstyled
from apps.reports import manuscript, protocol
from apps.reports.citation_index import ANY_DAY, Index, Place, as_lines, cited_runs, index_of
from apps.reports.contents.edition import Author, Edition
from apps.reports.contents.prose import protocol_sections
from apps.reports.contents.protocol import build_protocol
from apps.reports.contents.quantities import MEANINGS, Quantity
from apps.reports.contents.writing import NO_RESULTS, added_figure_anchor
from apps.reports.document.markdown import read_markdown
from apps.reports.document.marks import Sources
from apps.reports.models import Document

_NO_RUN = "there is no evaluation to cite yet."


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

    A large comparison has 150,000. As lines of one text they take a fraction of a dictionary's
    memory, and need no parsing to load.
    """

    def __init__(self, found: Iterable[Quantity] = (), *, lines: bytes = b"") -> None:
        self._text = lines or as_lines(found)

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

    def at(self, places: Iterable[int]) -> Iterator[tuple[str, str]]:
        lines = self._text.split(b"\n")
        for place in places:
            name, _, printed = lines[place + 1].decode().partition("\t")
            yield name, printed

    def searched(self) -> list[str]:
        """Each name as `_searched` gives it. One pass over the text spares a call for each."""
        names = re.sub(rb"\t.*", b"", self._text).decode()
        return _searched(names).replace("\n", " \n ").split("\n")[1:-1]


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
        words, own = _searched(query).split(), len(self.numbered)
        # A table's number is searched, and a figure's digits are not.
        texts = [_searched(f"{one.name} {one.description} {one.printed}") for one in self.numbered]
        texts += self.figures.searched() if words else []
        found: Sequence[int] = range(own + len(self.figures))
        for word in words:
            found = _holding(word, texts, found)
        whole: Counter[int] = Counter()
        for word in words:
            whole.update(_holding(f" {word} ", texts, found))
        first = (sorted(found, key=whole.__getitem__, reverse=True) if whole else found)[:most]
        figures = (
            Citable(name, printed, MEANINGS[name.partition(" ")[0]])
            for name, printed in self.figures.at(place - own for place in first if place >= own)
        )
        return [self.numbered[at] if at < own else next(figures) for at in first], len(found)


def _searched(text: str) -> str:
    """With a space at both ends of each word."""
    return f" {text.casefold().replace(',', ' ')} "


def _holding(part: str, texts: Sequence[str], among: Iterable[int]) -> list[int]:
    """A figure's name starts with its kind, whose meaning is searched too."""
    kinds = tuple(_searched(kind) for kind, says in MEANINGS.items() if part in _searched(says))
    return [at for at in among if part in texts[at] or texts[at].startswith(kinds)]


def catalogue(viewer: Viewer, document: Document, unsaved: Mapping[str, str] = {}) -> Catalogue:
    """`unsaved` replaces the text of some sections. The protocol's has no result in it."""
    written = manuscript.current(viewer, document)
    runs = cited_runs(viewer) if document == Document.REPORT else ()
    figures = Figures()
    places: Iterable[Place]
    if document == Document.PROTOCOL:
        snapshot = protocol.snapshot_of(viewer)
        key = ("protocol", encoding.digest(snapshot))  # the editor asks at each keystroke
        places = encoding.remembered(key, lambda: _protocol_index(snapshot)).places()
    elif runs:
        audit.record_opening(viewer, "the runs of the evaluation")
        index = index_of(viewer, runs)
        places = index.places(written.order, written.left_out)
        figures = Figures(lines=index.figures)
    else:
        places = [(key, None) for key in manuscript.parts(viewer, document)]
    texts = {key: written.prose[key] for key in written.with_marks} | dict(unsaved)
    counts, numbered = Counter[str](), []
    for name, caption in _with_own(places, texts, written.plates):
        counts[kind := name.partition("_")[0].title()] += 1
        numbered.append(Citable(name, f"{kind} {counts[kind]}", caption))
    absence = NO_RESULTS if document == Document.PROTOCOL else _NO_RUN * (not runs)
    return Catalogue(numbered, figures, runs[0] if runs else None, absence)


def _protocol_index(snapshot: Snapshot) -> Index:
    prose = {one.key: "…" for one in protocol_sections(snapshot)}
    return Index.of(build_protocol(snapshot, Edition(stage="protocol", date=ANY_DAY, prose=prose)))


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


def _with_own(
    places: Iterable[Place], texts: Mapping[str, str], plates: Sequence[manuscript.Plate]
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
