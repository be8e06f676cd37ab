"""The candidate methods and the options that an artefact comparison's protocol names."""

from decimal import Decimal
from typing import Any

from rest_framework.fields import ChoiceField

from apps.api.fields import Text, Texts
from apps.api.operations import Routes
from apps.api.shapes import Shape
from apps.comparisons.designs.artefact_snapshot import measurand_snapshot
from apps.comparisons.designs.method_rules import MethodRules, rules_of, set_rules
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.artefact.snapshot import COVERAGES, UNCERTAINTIES

routes = Routes("Evaluation", design="artefact")


class _NumberOrWord(Text):
    def to_internal_value(self, data: Any) -> str:
        return super().to_internal_value(str(data) if isinstance(data, Decimal) else data)


class MethodRulesShape(Shape):
    candidates = Texts(default=list, help_text="The keys of the methods that Draft A compares.")
    uncertainty = ChoiceField(list(UNCERTAINTIES), default="propagated")
    coverage = ChoiceField(list(COVERAGES), default="2", help_text="Student's goes with scatter.")
    expand = _NumberOrWord(help_text="Multiplies every u: a factor, or birge.")


@routes.get("method-rules/", Action.SEE_SETUP, gives=MethodRulesShape)
def get_method_rules(viewer: Viewer) -> object:
    """The candidate methods, and the options of the evaluation."""
    return rules_of(measurand_snapshot(viewer))


@routes.put("method-rules/", Action.EDIT_SETUP, takes=MethodRulesShape)
def set_method_rules(viewer: Viewer, candidates: list[str], **options: str) -> None:
    """Replace them. What is left out returns to its default."""
    set_rules(viewer, MethodRules(candidates=tuple(candidates), **options))
