"""The set-up page for the candidate methods and their options."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from apps.comparisons.designs.artefact_snapshot import measurand_snapshot
from apps.comparisons.designs.method_rules import MethodRules, rules_of, set_rules
from apps.comparisons.forms import method_choices
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.artefact.design import ARTEFACT
from apps.metrology.artefact.estimators import BIRGE
from apps.metrology.artefact.methods import METHODS
from apps.metrology.artefact.snapshot import COVERAGES, UNCERTAINTIES
from apps.pages.forms import bound, form_page

_WITH_SCATTER = "; ".join(each.label for each in METHODS.values() if each.scatter_formulas)


class MethodRulesForm(forms.Form):
    candidates = forms.MultipleChoiceField(
        label="Candidate methods",
        choices=method_choices(ARTEFACT),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="The protocol describes these, “Run all” evaluates them, and Draft A compares "
        "them, each beside the default method. With none, “Run all” takes every method.",
    )
    uncertainty = forms.ChoiceField(
        label="Uncertainty of the reference value",
        choices=UNCERTAINTIES,
        widget=forms.RadioSelect,
        help_text=f"These methods can take it from the scatter: {_WITH_SCATTER}.",
    )
    coverage = forms.ChoiceField(
        label="Its coverage factor",
        choices=COVERAGES,
        widget=forms.RadioSelect,
        help_text="Student's t, at n − 1 degrees of freedom, goes with scatter. It does not apply "
        "to the degrees of equivalence.",
    )
    expand = forms.CharField(
        label="Multiply every uncertainty by",
        required=False,
        max_length=20,
        help_text=f"A factor such as 3.9, or “{BIRGE}” for the Birge ratio wherever that exceeds "
        "1. Left empty, the uncertainties stay as they were stated.",
    )

    def clean_expand(self) -> str:
        return str(self.cleaned_data["expand"]).lower()


@page(Action.EDIT_SETUP)
def method_rules(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    def save(data: dict[str, Any]) -> None:
        set_rules(viewer, MethodRules(**data | {"candidates": tuple(data["candidates"])}))

    return form_page(
        request,
        bound(MethodRulesForm, request, initial=vars(rules_of(measurand_snapshot(viewer)))),
        save,
        title="Methods of evaluation",
        intro="Name the rules that your committee has agreed on. All members see them.",
        button="Save methods",
        back=viewer.url("comparisons:setup"),
        done="The methods are saved. They take effect in the next run.",
    )
