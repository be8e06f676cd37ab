"""The forms of what the pilot prepares."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms

from apps.evaluations.decisions import LONGEST_REASON
from apps.evaluations.forms.decisions import choice
from apps.evaluations.forms.variation import VariationForm as VariationForm
from apps.evaluations.forms.variation import VariationUncertaintyForm as VariationUncertaintyForm
from apps.evaluations.forms.variation import date_order_field
from apps.evaluations.inputs import LONGEST_IDENTIFIER, MOST_LINKING
from apps.pages.fields import NumberField
from apps.pages.tables import TableForm


def _earlier_comparison() -> forms.CharField:
    return forms.CharField(
        max_length=LONGEST_IDENTIFIER, help_text="Its identifier, such as CCM.G-K2.2017."
    )


class MonitoringForm(TableForm):
    date_order = date_order_field()
    replace = forms.BooleanField(
        label="Replace all earlier measurements",
        required=False,
        help_text="Otherwise these are added to them.",
    )


class OptionsForm(forms.Form):
    bootstrap_replicates = forms.IntegerField(
        min_value=0,
        help_text="Of the parametric bootstrap in the random-effects methods: from 1000 to "
        "100000, or 0 for none.",
    )
    max_ties = forms.IntegerField(
        label="Ties listed for a reference value",
        min_value=0,
        max_value=100,
        help_text="How many other consistent subsets, as large as the chosen one, are reported.",
    )


class LinkingInstrumentForm(forms.Form):
    earlier_comparison = _earlier_comparison()
    d = NumberField(label="Its degree of equivalence there, d / µGal")
    U = NumberField(label="Expanded uncertainty U (k = 2) / µGal")

    def __init__(self, names: Iterable[str], **options: Any) -> None:
        super().__init__(**options)
        self.fields = {"instrument": choice("Instrument", names), **self.fields}


class ConverterForm(forms.Form):
    agreed_d = NumberField(
        label="Agreed d / µGal",
        required=False,
        help_text="Leave empty to compute it from the linking instruments' earlier results.",
    )
    agreed_u = NumberField(label="Its standard uncertainty u(d) / µGal", required=False)
    minimum_instruments = forms.IntegerField(
        label="Fewest linking instruments",
        min_value=1,
        max_value=MOST_LINKING,
        initial=2,
        help_text="With fewer in the reference, the evaluation stops.",
    )


class LinkReasonForm(forms.Form):
    non_nmi_reason = forms.CharField(
        label="Reason",
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea,
        help_text="The report prints it as you write it here. Left empty, it is withdrawn.",
    )


class EarlierEquivalencesForm(TableForm):
    field_order = ["earlier_comparison"]

    earlier_comparison = _earlier_comparison()


class MatchingForm(forms.Form):
    """For each name here, its name in the earlier comparison. Equal names start out matched."""

    def __init__(
        self, groups: Mapping[str, tuple[Sequence[str], Sequence[str]]], **options: Any
    ) -> None:
        super().__init__(**options)
        self.groups = groups
        for group, (names, former) in groups.items():
            same = {name.casefold(): name for name in former}
            for name in names:
                self.fields[f"{group}:{name}"] = forms.CharField(
                    label=f"{group.capitalize()} {name}",
                    required=False,
                    initial=same.get(name.casefold(), ""),
                    widget=forms.TextInput({"list": f"earlier-{group}", "autocomplete": "off"}),
                )
        for number, field in enumerate(self.fields.values()):
            field.widget.attrs["id"] = f"match-{number}"  # names may have spaces

    def matches(self) -> dict[str, dict[str, str]]:
        return {
            group: {
                name: there for name in names if (there := self.cleaned_data[f"{group}:{name}"])
            }
            for group, (names, _) in self.groups.items()
        }
