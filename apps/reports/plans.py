"""What goes into a version of the report, fixed before any file is made."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from uuid import UUID

import msgspec

from apps.comparisons.models import Instrument
from apps.comparisons.once import once_a_page
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations.models import Run
from apps.evaluations.staleness import is_stale, stale_among
from apps.metrology.errors import InputError
from apps.records.models import StoredFile
from apps.reports import appendices, manuscript
from apps.reports.contents import edition
from apps.reports.manuscript import Manuscript
from apps.reports.models import PUBLIC, Document, Kind, ReportVersion
from apps.reports.typed import typed_text

LONGEST_NOTE = 4000

_KINDS_AT = {
    Stage.EVALUATION: (Kind.DRAFT_A,),
    Stage.DRAFT_A: (Kind.DRAFT_A, Kind.FOR_APPROVAL, Kind.DRAFT_B),
    Stage.DRAFT_B: (Kind.FOR_APPROVAL, Kind.FINAL, Kind.DRAFT_B),
}
_EDITIONS: dict[Kind, edition.Stage] = {
    Kind.DRAFT_A: "draft-a",
    Kind.FOR_APPROVAL: "draft-b",
    Kind.DRAFT_B: "draft-b",
    Kind.FINAL: "final",
    Kind.PROTOCOL: "protocol",
    Kind.CORRIGENDUM: "corrigendum",
}
_DOI_PREFIX = re.compile(r"^(?:https?://(?:dx\.)?doi\.org/|doi:\s*)", re.IGNORECASE)
_DOI = re.compile(r"10\.[0-9]{4,9}(?:\.[0-9]+)*/[!-~]{1,170}")


@dataclass(frozen=True, kw_only=True)
class Plan:
    kind: Kind
    number: int
    # The release that it follows. It cannot be released after any other.
    after: UUID | None = None
    # The tables follow the first run; Draft A shows the others beside it.
    runs: tuple[UUID, ...] = ()
    manuscript: Manuscript
    # The pilot's own words on what has changed.
    note: str = ""
    doi: str = ""
    # What else it prints: a protocol's set-up, as a digest; a corrigendum's date and report.
    setup: str = ""
    # Whether the comparison keeps Draft B to members, which Draft B and the protocol print.
    members_only: bool = False
    # What a protocol prints beside its snapshot.
    time_zone: str = ""
    operators: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # The pilot's own PDF, and perhaps Word file, as the preview stores them.
    edited: tuple[UUID, ...] = ()

    def encode(self) -> str:
        return msgspec.json.encode(self).decode()

    def edition(self, date: datetime.date, changes: Sequence[str]) -> edition.Edition:
        written = self.manuscript
        ids = [one.file for one in written.plates] + [one.file for one in written.appendices]
        files = StoredFile.objects.in_bulk([*ids, *filter(None, [written.logo])])
        return edition.Edition(
            stage=_EDITIONS[self.kind],
            for_approval=self.kind == Kind.FOR_APPROVAL,
            members_only=self.members_only,
            time_zone=self.time_zone,
            operators=self.operators,
            version=self.number,
            date=date,
            prose=written.prose,
            without_marks=tuple(key for key in written.prose if key not in written.with_marks),
            order=written.order,
            left_out=written.left_out,
            logo=files[written.logo].read() if written.logo else b"",
            appendices=tuple(
                edition.Appendix(
                    key=one.id.hex,
                    title=one.title,
                    institute=one.institute,
                    content=files[one.file].read(),
                    pages=one.pages,
                )
                for one in written.appendices
            ),
            authors=written.authors,
            references=written.references,
            figures=tuple(
                edition.AddedFigure(
                    key=p.key, section=p.section, caption=p.caption, content=files[p.file].read()
                )
                for p in written.plates
            ),
            changes=tuple(changes),
            doi=self.doi,
        )


def decode(text: str) -> Plan:
    return msgspec.json.decode(text, type=Plan)


def new_version(viewer: Viewer, plan: Plan, *, is_preview: bool, **more: object) -> ReportVersion:
    """The row for this plan, not yet saved."""
    return ReportVersion(
        comparison=viewer.comparison,
        kind=plan.kind,
        number=plan.number,
        is_preview=is_preview,
        author=viewer.person,
        plan=plan.encode(),
        **more,
    )


@once_a_page
def latest_release(viewer: Viewer) -> ReportVersion | None:
    return ReportVersion.objects.visible_to(viewer).releases().first()


@once_a_page
def current_draft_b(viewer: Viewer) -> ReportVersion | None:
    """The approved Draft B. A revision replaces it only once that is approved and released."""
    return ReportVersion.objects.visible_to(viewer).releases().filter(kind=Kind.DRAFT_B).first()


def keeps_approved_text(viewer: Viewer, kind: Kind) -> bool:
    """Draft B does. So does a final report beside an unapproved revision, whose text is secret."""
    latest = latest_release(viewer)
    return kind in PUBLIC and latest is not None and latest.kind == Kind.FOR_APPROVAL


def kinds_on_offer(viewer: Viewer) -> list[Kind]:
    """What can be released next. Only a Draft B that was circulated last can be published."""
    kinds = _KINDS_AT.get(Stage(viewer.comparison.stage), ())
    latest = latest_release(viewer)
    circulated = latest is not None and latest.kind == Kind.FOR_APPROVAL
    return [kind for kind in kinds if circulated or kind != Kind.DRAFT_B]


def draw_up(
    viewer: Viewer, kind: Kind, runs: Sequence[Run] = (), note: str = "", doi: str = ""
) -> Plan:
    """Draft B is what was circulated, word for word; the final report has Draft B's run."""
    _require_on_offer(viewer, kind)
    latest = latest_release(viewer)
    members_only = viewer.comparison.keep_draft_b_to_members
    if kind in PUBLIC and runs:
        raise InputError(
            f"{kind.label} keeps the run that the participants approved. Do not name a run for it."
        )
    if latest and kind == Kind.DRAFT_B:
        if note.strip():
            raise InputError("Draft B is published as it was approved, so it takes no new note.")
        approved = decode(latest.plan)
        written = _printable(viewer, approved.manuscript, approved.runs)
        # Edited files carry the marks of a confidential draft, so they are given afresh.
        same = replace(approved, manuscript=written, edited=())
        return replace(same, kind=kind, after=latest.pk, members_only=members_only)
    earlier = ReportVersion.objects.visible_to(viewer).releases().filter(kind=kind)
    written, chosen = manuscript.current(viewer, Document.REPORT), tuple(run.pk for run in runs)
    if kind == Kind.FINAL and (draft_b := current_draft_b(viewer)):
        approved = decode(draft_b.plan)
        chosen = approved.runs
        written = approved.manuscript if keeps_approved_text(viewer, kind) else written
    return Plan(
        kind=kind,
        number=earlier.count() + 1,
        after=latest.pk if latest else None,
        runs=chosen,
        manuscript=_printable(viewer, written, chosen),
        note=manuscript.printed(typed_text(note, "The note on changes", LONGEST_NOTE)),
        doi=read_doi(doi) if kind == Kind.FINAL and doi.strip() else "",
        members_only=members_only,
    )


def _printable(viewer: Viewer, written: Manuscript, runs: Sequence[UUID]) -> Manuscript:
    """Less the appendices that are no longer agreed to, or may show results that are left out."""
    if not written.appendices:
        return written
    run = Run.objects.visible_to(viewer).filter(pk__in=runs).first()
    absent = {one.participant for one in run.head.left_out} if run else set()
    instruments = Instrument.objects.visible_to(viewer).filter(name__in=absent)
    institutes = set(instruments.values_list("participant__name", flat=True))
    agreed = appendices.still_agreed(viewer, written.appendices)
    return replace(written, appendices=tuple(a for a in agreed if a.institute not in institutes))


def read_doi(text: str) -> str:
    doi = _DOI_PREFIX.sub("", text.strip())
    if not _DOI.fullmatch(doi):
        raise InputError("Give the report's DOI in the form 10.1088/0026-1394/58/1A/09001.")
    return doi


def runs_of(viewer: Viewer, plan: Plan) -> list[Run]:
    found = Run.objects.visible_to(viewer).with_inputs().in_bulk(plan.runs)
    if len(found) < len(set(plan.runs)):
        raise Hidden
    return [found[pk] for pk in plan.runs]


def check(viewer: Viewer, plan: Plan) -> list[Run]:
    """The plan's runs, if it can still be released as the next version."""
    latest = latest_release(viewer)
    if latest and latest.pk != plan.after:
        raise InputError(f"{latest} has been released since this was prepared. Preview it again.")
    _require_on_offer(viewer, plan.kind)
    if plan.members_only != viewer.comparison.keep_draft_b_to_members:
        raise InputError("The setting for who sees Draft B has changed since. Preview it again.")
    appendices.require_agreed(viewer, plan.manuscript.appendices)
    if not (runs := runs_of(viewer, plan)):
        raise InputError("Choose the run to report on.")
    if plan.kind != Kind.DRAFT_A and len(runs) > 1:
        raise InputError("Draft B uses one method. Choose one run.")
    if len({run.method for run in runs}) < len(runs):
        raise InputError("Two of the runs use the same method. Choose one run for each method.")
    if other := next((r for r in runs if r.digests != runs[0].digests), None):
        raise InputError(f"{runs[0]} and {other} have different inputs. Evaluate them together.")
    return runs


def require_unchanged(viewer: Viewer, plan: Plan, run: Run) -> None:
    """Its text and run are still the present ones."""
    if not keeps_approved_text(viewer, plan.kind) and is_rewritten(viewer, plan):
        raise InputError("The text has been edited since this preview. Preview it again.")
    if plan.kind != Kind.FINAL and stale_among(viewer, [run]):
        raise _stale(plan, run)


def require_current(viewer: Viewer, plan: Plan, run: Run) -> None:
    """Before a release starts: it is unchanged, and it is new."""
    require_unchanged(viewer, plan, run)
    repeats = (plan.kind, Kind.DRAFT_B) if plan.kind == Kind.FOR_APPROVAL else (plan.kind,)
    if (latest := latest_release(viewer)) and latest.kind in repeats:
        last = decode(latest.plan)
        same = (last.runs, last.manuscript) == (plan.runs, plan.manuscript)
        if same and not plan.edited and plan.note in ("", last.note):
            raise InputError(
                f"This is the same as {latest}. To release it again, say why in a note."
            )


def is_rewritten(viewer: Viewer, plan: Plan) -> bool:
    written = manuscript.current(viewer, Document.REPORT)
    return plan.manuscript != _printable(viewer, written, plan.runs)


def require_fresh(viewer: Viewer, plan: Plan, run: Run) -> None:
    """At the moment of storing. The final report has published figures, which cannot go stale."""
    if plan.kind != Kind.FINAL and is_stale(viewer, run):
        raise _stale(plan, run)


def _stale(plan: Plan, run: Run) -> InputError:
    again = ", and circulate Draft B anew" if plan.kind == Kind.DRAFT_B else ""
    return InputError(f"{run} is stale: its inputs have changed since. Evaluate again{again}.")


def _require_on_offer(viewer: Viewer, kind: Kind) -> None:
    if kind in kinds_on_offer(viewer):
        return
    if kind == Kind.DRAFT_B and viewer.comparison.stage in (Stage.DRAFT_A, Stage.DRAFT_B):
        raise InputError("Circulate Draft B for the participants' approval before publishing it.")
    stage = viewer.comparison.get_stage_display()
    raise InputError(
        f"{kind.label} cannot be released at the {stage} stage. The Reports tab shows what can be "
        "released now."
    )
