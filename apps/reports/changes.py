"""What a version changes, against the last one that was released. Previews do not count."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.metrology.evaluation import differences
from apps.metrology.snapshot import Snapshot
from apps.reports import manuscript, plans
from apps.reports.contents.prose import prose_sections
from apps.reports.contents.report import publishable
from apps.reports.contents.wording import listed
from apps.reports.document.redaction import redact
from apps.reports.manuscript import Manuscript
from apps.reports.models import Kind
from apps.reports.plans import Plan


@dataclass(frozen=True)
class Changes:
    printed: tuple[str, ...] = ()
    # These refer to a confidential version, so a report that will be public leaves them out.
    confidential: tuple[str, ...] = ()


def since_last_release(viewer: Viewer, plan: Plan, runs: Sequence[Run]) -> Changes:
    last = plans.latest_release(viewer)
    if last is None:
        return Changes(manuscript.read_lines(plan.note))
    if plan.kind == Kind.DRAFT_B:
        return Changes(tuple(last.changes))
    # What follows Draft B is told against it, so that no unapproved revision shows through.
    draft_b = plans.current_draft_b(viewer)
    old_plan = plans.decode((draft_b or last).plan)
    old_runs = plans.runs_of(viewer, old_plan)
    inputs = _inputs(old_runs[0], runs[0])
    lines = [
        *manuscript.read_lines(plan.note),
        *_methods(old_runs, runs),
        *inputs,
        *_writing(runs[0].outline, old_plan.manuscript, plan.manuscript),
    ]
    if (software := runs[0].software_version) != old_runs[0].software_version:
        lines.append(f"The results were evaluated again, with KeyComp {software}.")
    found = redact(tuple(lines) or ("The results and the text are unchanged.",))
    if not are_printed(viewer, plan.kind):
        return Changes((), found if plan.kind == Kind.FOR_APPROVAL else ())
    confidential: tuple[str, ...] = ()
    if draft_b and plan.kind == last.kind == Kind.FOR_APPROVAL:
        confidential = _inputs(plans.runs_of(viewer, plans.decode(last.plan))[0], runs[0])
    return Changes(found, redact(confidential))


def are_printed(viewer: Viewer, kind: Kind) -> bool:
    """Not in a report that will be public, if the public never saw the version before it."""
    draft_b = plans.current_draft_b(viewer)
    return kind == Kind.DRAFT_A or (draft_b is not None and draft_b.is_public)


def _inputs(old: Run, new: Run) -> tuple[str, ...]:
    if old.digests == new.digests and old.method == new.method:
        return ()
    return differences(_as_released(old), _as_released(new))


def _as_released(run: Run) -> Snapshot:
    """Results that an evaluation left out are in no draft, and so in no list of changes."""
    return replace(publishable(run.snapshot, run.result), method="", deadlines={})


def _methods(old: Sequence[Run], new: Sequence[Run]) -> Iterator[str]:
    was, now = ([f"“{run.method_label}”" for run in runs] for runs in (old, new))
    if len(was) > len(now) == 1:
        yield f"The report now uses one method: {now[0]}."
        return
    if was[0] != now[0]:
        yield f"The tables and graphs follow the method {now[0]} instead of {was[0]}."
    if added := [label for label in now[1:] if label not in was]:
        yield f"Added as a candidate method: {listed(added)}."
    if len(was) > 1 and (dropped := [label for label in was if label not in now]):
        yield f"No longer shown: {listed(dropped)}."


def _writing(snapshot: Snapshot, old: Manuscript, new: Manuscript) -> Iterator[str]:
    revised = [
        section.title
        for section in prose_sections(snapshot)
        if old.prose.get(section.key, section.default)
        != new.prose.get(section.key, section.default)
    ]
    revised += ["Authors"] * (old.authors != new.authors)
    revised += ["References"] * (old.references != new.references)
    revised += ["Appendices"] * (old.appendices != new.appendices)
    if (old.order, old.left_out) != (new.order, new.left_out):
        yield "The order or the choice of sections has changed."
    if old.logo != new.logo:
        yield "The logo has changed."
    if revised:
        yield f"Revised: {listed(f'“{title}”' for title in revised)}."
    yield from (f"Added the figure “{p.caption}”." for p in new.plates if p not in old.plates)
    # Its caption stays in the draft that showed it.
    if removed := sum(plate not in new.plates for plate in old.plates):
        yield "Removed a figure." if removed == 1 else f"Removed {removed} figures."
