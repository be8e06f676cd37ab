"""Submissions with planted values. One that replaces another makes that one's values history."""

from decimal import Decimal

from apps.metrology.budget import Budget, BudgetRow
from apps.submissions import instruments
from apps.submissions.budgets import reading
from apps.submissions.budgets.submitting import submit_budget
from apps.submissions.entry import Entry
from apps.submissions.models import Kind, Occasion
from apps.submissions.results import submit_results
from apps.submissions.tasks import read_again
from tests.blindness.who_sees import Sort
from tests.blindness.world import HOSTILE
from tests.submissions import steps
from tests.submissions.rereading import stored


def describe(world, who):
    before = set(world.planted)
    key = "software" if world.design == "network" else "method"
    answer = {key: world.text("Annex A", Sort.RESULT, who)}
    instrument = steps.register(world, who, f"{HOSTILE} {who}", **answer)
    _keep(world, who, instrument.submissions.get(kind=Kind.ANNEX_A), before)


def mistake(world, who):
    """A gravimeter that is removed again, so its Annex A is history and reaches no report."""
    answer = world.text("removed Annex A", Sort.HISTORY, who)
    instrument = steps.register(world, who, f"{HOSTILE} 2", software=answer)
    world.label(instrument.submissions.get(), Sort.HISTORY, who)
    instruments.remove(world.viewer(who), instrument)


def results(world, who, reason="", offset=None):
    before = set(world.planted)
    rows, _ = _rows(world, who, Sort.RESULT, offset)
    entry = Entry(rows=rows, files=[world.file("results' file", Sort.ORIGINAL, who)])
    _keep(world, who, _submit(world, who, entry, reason), before)


def proposal(world, who):
    """Returns the proposal and its value."""
    rows, value = _rows(world, who, Sort.DISCUSSION)
    entry = Entry(rows=rows, files=[world.file("proposal's file", Sort.HISTORY, who)])
    made = _submit(world, who, entry, world.text("proposal", Sort.DISCUSSION))
    world.label(made.files.get(), Sort.HISTORY, who)
    return world.label(made, Sort.DISCUSSION), value


def budget(world, who, reason=""):
    before = set(world.planted)
    row = BudgetRow(name=world.line("budget", Sort.RESULT, who), u_contribution=Decimal("0.001"))
    table = Budget(name=HOSTILE, unit="µGal" if world.design == "network" else "%", rows=(row,))
    files = [world.file("budget's file", Sort.ORIGINAL, who)]
    instrument = steps.instrument(world, who)
    made = submit_budget(
        world.viewer(who), instrument, [table], files=files, acknowledged=True, reason=reason
    )
    _keep(world, who, made, before)


def misread_budget(world, who):
    """As an earlier version stored it, and found to read differently. Its mapping names a row."""
    before = set(world.planted)
    name = world.word("budget's sheet", Sort.ORIGINAL, who)
    files = [("budget.csv", stored.BUDGET.replace(b"Voltage", name.encode()))]
    # As an import it is unlike the other versions, so the sweep tries it beside them.
    how = {"mapping": reading.read(Entry(files=files)).mapping, "occasion": Occasion.IMPORT}
    made = stored.store(world, who, Kind.BUDGET, [stored.budget_of(A="0.03")], *files, **how)
    _keep(world, who, made, before)
    read_again()
    world.label(made.rereading, Sort.HISTORY, who)


def signed_report(world, who):
    before = set(world.planted)
    files = [world.file("signed report", Sort.ORIGINAL, who)]
    made = instruments.attach_report(world.viewer(who), steps.instrument(world, who), files)
    _keep(world, who, made, before)


def _rows(world, who, sort, offset=None):
    """The last digits of one value are planted: a report may print g less a round number."""
    rows, digits = steps.rows(world, who, offset), f"{len(world.planted) % 100:02}"
    if world.design == "network":
        rows[0]["g"] = rows[0]["g"][:-2] + digits + "7"
        value = rows[0]["g"][-7:]
    else:
        value = rows[3]["value"] = rows[3]["value"][:5] + digits + "7"
    return rows, world.plant(value, "result", sort, who)


def _submit(world, who, entry, reason):
    instrument = steps.instrument(world, who)
    return submit_results(world.viewer(who), instrument, entry, acknowledged=True, reason=reason)


def _keep(world, who, submission, planted_before):
    key = (who, submission.kind)
    world.relabel(world.current.get(key, ()), Sort.HISTORY, who)
    for row in world.current_rows.get(key, ()):
        world.label(row, Sort.HISTORY, who)
    world.current[key] = [text for text in world.planted if text not in planted_before]
    world.current_rows[key] = [submission, *submission.files.all()]
    for row in world.current_rows[key]:
        world.label(row, Sort.ORIGINAL, who)
