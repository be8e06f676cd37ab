"""The protocols' rules in the story: monitoring, answers to influence quantities, corrections."""

from decimal import Decimal

from apps.evaluations import decisions, inputs, linking, variation
from apps.metrology.network.snapshot import PilotCorrection
from apps.submissions import contents, versions
from apps.submissions.budgets.answers import submit_answers
from apps.submissions.models import Kind
from tests.blindness.who_sees import Sort
from tests.submissions import steps

QUANTITY = "Sunspots"


def prepare_inputs(world):
    """After the first gravimeter and the link. The second covers some occupations thinly."""
    world.set(required_influences=QUANTITY)
    if world.design != "network":
        return
    pilot = world.viewer("pilot")
    samples = "".join(f"2026-03-{day} 20:00,0.2,1001\n" for day in (10, 11, 12))
    file = ("second.csv", f"time_utc,residual_uGal,pressure_hPa\n{samples}".encode())
    names = [world.word("second gravimeter", Sort.INPUT)]
    u = inputs.value_of(pilot, "gravity_variation").u
    variation.upload(pilot, file, u=u, names=names, add=True)
    variation.set_period(pilot, reference_from=None, reference_to=None, mean_time_hours=Decimal(6))
    linking.set_reason(pilot, world.text("link's reason", Sort.INPUT))


def answer(world, who):
    viewer, instrument = world.viewer(who), steps.instrument(world, who)
    [budget] = contents.budgets_in(versions.current(viewer, instrument, Kind.BUDGET))
    made = submit_answers(viewer, instrument, {QUANTITY: budget.rows[0].name})
    world.label(made, Sort.ORIGINAL, who)


def correct(world, who, sort):
    """One of the sort UNRELEASED is revoked at once, so that no draft prints it."""
    if world.design != "network":
        return
    pilot = world.viewer("pilot")
    correction = PilotCorrection(
        instrument=steps.instrument(world, who).name,
        name=world.word("correction's name", sort),
        value=Decimal(world.plant(f"0.{len(world.planted):03}71", "correction", sort)),
        u=Decimal("0.1"),
        reason=world.text("correction's reason", sort),
    )
    made = world.label(decisions.correct(pilot, correction), Sort.UNRELEASED)
    if sort == Sort.UNRELEASED:
        decisions.revoke(pilot, made)
