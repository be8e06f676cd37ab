from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema_field
from rest_framework.fields import DateTimeField, SerializerMethodField, UUIDField

from apps.api.designs import API_DESIGNS, by_design
from apps.api.fields import Text, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape, shape_of
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.evaluations import decisions
from apps.evaluations.models import Decision
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.network import snapshot as network

routes = Routes("Decisions")
_KINDS = {
    "exclusions": "exclusion",
    "floors": "floor",
    "corrections": "correction",
    "withdrawals": "withdrawal",
}
_EXCLUSION = by_design("Exclusion", lambda key: shape_of(API_DESIGNS[key].exclusion))
_FLOOR = by_design("Floor", lambda key: shape_of(API_DESIGNS[key].floor))
_WITHDRAWAL = shape_of(artefact.Withdrawal)
_CORRECTION = shape_of(network.PilotCorrection)
_ANY: list[Any] = [*_EXCLUSION.shapes, *_FLOOR.shapes, _WITHDRAWAL, _CORRECTION]


class RevocationShape(Shape):
    reason = Text(max_length=2000, help_text="For the history. No report prints it.")
    created_at = DateTimeField(read_only=True)
    author = name_of("author")


class DecisionShape(Shape):
    id = UUIDField()
    created_at = DateTimeField()
    author = name_of("author")
    kind = SerializerMethodField(help_text="One of exclusion, floor, correction and withdrawal.")
    content = SerializerMethodField()
    revocation = RevocationShape(allow_null=True)

    def get_kind(self, decision: Decision) -> str:
        return _KINDS[decision.field]

    @extend_schema_field(PolymorphicProxySerializer("DecisionContent", _ANY, None))
    def get_content(self, decision: Decision) -> object:
        return decision.value


@routes.get("evaluation/decisions/", Action.SEE_EVALUATION_INPUTS, gives=Page(DecisionShape))
def list_decisions(viewer: Viewer) -> object:
    """The pilot's decisions, revoked ones included."""
    return Decision.objects.visible_to(viewer).select_related("author", "revocation__author")


@routes.post(
    "evaluation/decisions/exclusions/",
    decisions.ACTIONS["exclusions"],
    takes=_EXCLUSION,
    gives=DecisionShape,
)
def exclude(viewer: Viewer, exclusion: network.Exclusion | artefact.Exclusion) -> object:
    """Take an instrument or a laboratory out of the reference. The report prints the reason.

    In a network, naming a site drops that observation from the adjustment instead. With artefacts,
    a series or a point narrows the exclusion.
    """
    return decisions.exclude(viewer, exclusion)


@routes.post(
    "evaluation/decisions/floors/", decisions.ACTIONS["floors"], takes=_FLOOR, gives=DecisionShape
)
def set_floor(
    viewer: Viewer, floor: network.UncertaintyFloor | artefact.UncertaintyFloor
) -> object:
    """Set the least standard uncertainty that the evaluation accepts, of one or of all."""
    return decisions.set_floor(viewer, floor)


@routes.post(
    "evaluation/decisions/corrections/",
    decisions.ACTIONS["corrections"],
    takes=_CORRECTION,
    gives=DecisionShape,
    design="network",
)
def add_correction(viewer: Viewer, correction: network.PilotCorrection) -> object:
    """Add a correction that an operator left out, in µGal: on one site, or on all."""
    return decisions.correct(viewer, correction)


@routes.post(
    "evaluation/decisions/withdrawals/",
    decisions.ACTIONS["withdrawals"],
    takes=_WITHDRAWAL,
    gives=DecisionShape,
    design="artefact",
)
def withdraw_artefact(viewer: Viewer, withdrawal: artefact.Withdrawal) -> object:
    """Withdraw an artefact, so that none of its series is evaluated."""
    return decisions.withdraw(viewer, withdrawal)


@routes.post(
    "evaluation/decisions/{decision_id}/revoke/", Action.PREPARE_EVALUATION, takes=RevocationShape
)
def revoke_decision(viewer: Viewer, decision: Decision, reason: str) -> None:
    """End a decision. It stays in the history."""
    decisions.revoke(viewer, decision, reason)
