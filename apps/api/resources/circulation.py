from typing import Any

from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateField,
    IntegerField,
    UUIDField,
)

from apps.api.fields import Day, Reference, Text, Texts, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import RowShape, Shape, shape_of
from apps.api.tables import DatedTableShape, WarningsShape, tables_of
from apps.comparisons.models import Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.circulation import read_circulation
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.timetable.circulation import Route, Stop
from apps.planning.circulation import shipments, visits
from apps.planning.journey import journey
from apps.planning.models import BlockedPeriod, Condition, Step, Visit
from apps.submissions.entry import File

routes = Routes("Circulation", design="artefact")


class VisitShape(Shape):
    id = UUIDField(source="visit.pk")
    participant_id = UUIDField(source="laboratory.pk")
    participant = name_of("laboratory")
    planned = shape_of(frozen.Visit)(source="visit.planned")
    expected = shape_of(frozen.Visit)(help_text="With the delays that were confirmed.")
    results_due = DateField()


class VisitsShape(Shape):
    visits = shape_of(frozen.Visit)(many=True, source="plan", help_text="In order.")


class VisitChangeShape(RowShape):
    move_later = BooleanField(required=False, help_text="Move the later visits as far as its end.")

    class Meta:
        model = Visit
        fields = [*Visit.DATES, "move_later"]


class CirculationPlanShape(Shape):
    stops = shape_of(Stop)(many=True, help_text="In order. The pilot may stand more than once.")
    start = Day()
    artefacts = Texts(
        required=False, help_text="Those of this loop, if not all. The others keep their visits."
    )
    route = ChoiceField([route.value for route in Route], default=Route.STAR.value)
    shipping_weeks = IntegerField(required=False)
    measuring_weeks = IntegerField(required=False)
    monitoring_weeks = IntegerField(required=False)


class BlockedPeriodShape(Shape):
    id = UUIDField(read_only=True)
    participant_id = Reference(
        Participant,
        source="participant",
        default=None,
        allow_null=True,
        help_text="Null: all laboratories.",
    )
    participant = name_of("participant", allow_null=True)
    first = Day()
    last = Day()
    reason = Text(max_length=200)


class StepShape(Shape):
    step = ChoiceField(Step.choices)


class ConfirmationShape(StepShape):
    day = Day()
    condition = ChoiceField(Condition.choices, default=Condition.GOOD.value)
    tracking = Text(max_length=100)
    remarks = Text(
        max_length=2000, help_text="Every participant reads this: give no measured value."
    )


class ShipmentShape(StepShape):
    visit_id = UUIDField(source="stay.visit.pk")
    participant = name_of("stay.laboratory")
    expected = DateField()
    place = CharField(help_text="Where the artefacts are after this step.")
    confirmation = ConfirmationShape(allow_null=True)


@routes.get("circulation/visits/", Action.SEE_SETUP, gives=Page(VisitShape))
def list_visits(viewer: Viewer) -> object:
    """The artefacts' visits, in order."""
    return journey(viewer.comparison)


@routes.put("circulation/visits/", Action.PLAN, takes=VisitsShape)
def set_visits(viewer: Viewer, plan: list[frozen.Visit]) -> None:
    """Replace the plan."""
    visits.set_visits(viewer, plan)


@routes.post("circulation/generate/", Action.PLAN, takes=CirculationPlanShape)
def generate_circulation(viewer: Viewer, route: str, **values: Any) -> None:
    """Replace the plan, or one loop's, with one that keeps clear of the blocked periods."""
    visits.generate(viewer, route=Route(route), **values)


@routes.post("circulation/import/", Action.PLAN, takes=DatedTableShape, gives=WarningsShape)
def import_circulation(viewer: Viewer, file: File, date_order: Any) -> object:
    """Replace the plan with a table that has one row for each visit."""
    names = Participant.objects.visible_to(viewer).values_list("name", flat=True)
    reading = read_circulation(tables_of(file), names, date_order, visits.artefacts_of(viewer))
    visits.set_visits(viewer, reading.checked())
    return reading


@routes.patch("circulation/visits/{visit_id}/", Action.PLAN, takes=VisitChangeShape)
def change_visit(viewer: Viewer, visit: Visit, move_later: bool = False, **dates: Any) -> None:
    """Change some planned dates of a visit."""
    visits.change_visit(viewer, visit, dates, move_later=move_later)


@routes.get("circulation/shipments/", Action.SEE_SETUP, gives=Page(ShipmentShape))
def list_shipments(viewer: Viewer) -> object:
    """Each step of the artefacts' way, and what is confirmed of it."""
    return list(shipments.handovers(journey(viewer.comparison)))


@routes.post(
    "circulation/visits/{visit_id}/confirm/", Action.CONFIRM_SHIPMENT, takes=ConfirmationShape
)
def confirm_shipment(viewer: Viewer, visit: Visit, **values: Any) -> None:
    """Confirm a step, or correct its confirmation. A laboratory confirms its own two."""
    shipments.confirm(viewer, visit, **values)


@routes.post("circulation/visits/{visit_id}/retract/", Action.CONFIRM_SHIPMENT, takes=StepShape)
def retract_shipment(viewer: Viewer, visit: Visit, step: str) -> None:
    """Take back a confirmation that was made in error."""
    shipments.withdraw(viewer, visit, step)


@routes.get("circulation/blocked-periods/", Action.SEE_SETUP, gives=Page(BlockedPeriodShape))
def list_blocked_periods(viewer: Viewer) -> object:
    """When laboratories cannot work."""
    return BlockedPeriod.objects.visible_to(viewer).select_related("participant")


@routes.post(
    "circulation/blocked-periods/", Action.PLAN, takes=BlockedPeriodShape, gives=BlockedPeriodShape
)
def block_period(viewer: Viewer, **values: Any) -> object:
    """Block a period."""
    return visits.block(viewer, **values)


@routes.delete("circulation/blocked-periods/{blockedperiod_id}/", Action.PLAN)
def unblock_period(viewer: Viewer, period: BlockedPeriod) -> None:
    """Remove a blocked period."""
    visits.unblock(viewer, period)
