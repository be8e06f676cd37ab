"""Setting up from a protocol's table of participants, or from an earlier comparison."""

from typing import Any

from django.conf import settings
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DictField,
    EmailField,
    ListField,
    UUIDField,
)

from apps.api.fields import Texts, name_of
from apps.api.operations import Page, Routes
from apps.api.resources.comparisons import ComparisonShape
from apps.api.shapes import Shape, shape_of
from apps.api.tables import TableShape, tables_of
from apps.comparisons import enrolment, teams
from apps.comparisons.models import Operator, Participant
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.participant_table import ListedInstitute, read_participant_table
from apps.formats.protocol.people import ListedPerson
from apps.imports import earlier
from apps.metrology.errors import InputError
from apps.submissions.entry import File

routes = Routes("Setting up")


class ParticipantTableShape(TableShape):
    invite = ChoiceField(["now", "later"], default="now", help_text="When to invite its people.")


class EnteredShape(Shape):
    listed = shape_of(ListedInstitute)()
    is_new = BooleanField()
    changed = Texts()
    new_instruments = Texts()
    invited = Texts()


class EnrolmentShape(Shape):
    institutes = EnteredShape(many=True)
    warnings = Texts()
    links = DictField(child=CharField(), help_text="By address, where the site sends no e-mail.")


class OperatorShape(Shape):
    participant_id = UUIDField(read_only=True)
    participant = name_of("participant")
    name = CharField(max_length=200)
    email = EmailField(allow_blank=True, required=False)


class OperatorsShape(Shape):
    operators = OperatorShape(many=True)


class InstrumentNamesShape(Shape):
    names = ListField(child=CharField(max_length=60), max_length=100)


class EarlierShape(Shape):
    slug = CharField(help_text="The earlier comparison's.")
    parts = ListField(child=ChoiceField(earlier.PARTS), default=list(earlier.PARTS))


class TakenOverShape(Shape):
    notes = Texts(help_text="What to check.")


def _enter(viewer: Viewer, act: Any, file: File, invite: str) -> enrolment.Enrolment:
    reading = read_participant_table(tables_of(file))
    outcome: enrolment.Enrolment = act(viewer, reading.checked(), invite=invite == "now")
    outcome.warnings[:0] = map(str, reading.warnings)
    if settings.MAIL_GOES_OUT:
        outcome.links.clear()
    return outcome


_TABLE: dict[str, Any] = {"takes": ParticipantTableShape, "gives": EnrolmentShape}


@routes.post("participants/table/preview/", Action.NAME_INSTRUMENTS, status=200, **_TABLE)
def preview_participant_table(viewer: Viewer, file: File, invite: str) -> object:
    """What entering a protocol's table of participants would do. Nothing is changed or sent."""
    return _enter(viewer, enrolment.preview, file, invite)


@routes.post("participants/table/", Action.NAME_INSTRUMENTS, **_TABLE)
def enter_participant_table(viewer: Viewer, file: File, invite: str) -> object:
    """Add the table's institutes, instruments, operators and invitations, all or none."""
    return _enter(viewer, enrolment.enter, file, invite)


@routes.get("operators/", Action.SEE_PEOPLE, gives=Page(OperatorShape))
def list_operators(viewer: Viewer) -> object:
    """Who measures for each institute, as the protocol lists them."""
    return Operator.objects.visible_to(viewer).select_related("participant")


@routes.put(
    "participants/{participant_id}/operators/", Action.NAME_INSTRUMENTS, takes=OperatorsShape
)
def name_operators(viewer: Viewer, institute: Participant, operators: list[dict[str, str]]) -> None:
    """Replace an institute's operators. This invites nobody."""
    teams.set_operators(viewer, institute, [ListedPerson(**one) for one in operators])


@routes.put(
    "participants/{participant_id}/gravimeters/",
    Action.NAME_INSTRUMENTS,
    takes=InstrumentNamesShape,
    design="network",
)
def name_instruments(viewer: Viewer, institute: Participant, names: list[str]) -> None:
    """Name all of an institute's instruments. One that has an Annex A must stay."""
    teams.set_instruments(viewer, institute, names)


@routes.get("earlier/", Action.COPY_SETUP, gives=Page(ComparisonShape))
def list_earlier_comparisons(viewer: Viewer) -> object:
    """The comparisons that the caller can start from."""
    return earlier.sources(viewer)


@routes.post("earlier/", Action.COPY_SETUP, takes=EarlierShape, gives=TakenOverShape, status=200)
def start_from_earlier(viewer: Viewer, slug: str, parts: list[str]) -> object:
    """Take over an earlier comparison's measurand, settings and protocol text. Never a result."""
    if (found := earlier.sources(viewer).filter(slug=slug).first()) is None:
        raise InputError(
            "Choose a comparison of this design in which you have a role, or one that is published."
        )
    return {"notes": earlier.start_from(viewer, found, parts)}
