"""The forms of drift, loops and correlations."""

from decimal import Decimal
from typing import Any

from django import forms

from apps.metrology.artefact import snapshot as frozen
from apps.pages.fields import DayField, NumberField


def _series_choices(setup: frozen.ArtefactSnapshot) -> list[tuple[str, str]]:
    return [
        (each.key, each.key if each.key == each.artefact else f"{each.key} ({each.artefact})")
        for each in setup.series
    ]


class DriftForm(forms.Form):
    model = forms.ChoiceField(
        label="Between your monitoring results, the artefact's value follows",
        choices={"": "No drift: correct nothing", **frozen.DRIFT_MODELS},
        required=False,
        widget=forms.RadioSelect,
        help_text="A line or a parabola is fitted, and suits a steady change. Successive lines "
        "suit an artefact that changes in steps, and need each monitoring result's u.",
    )
    epoch = DayField(
        required=False,
        help_text="The date to which all results are corrected, and at which the reference value "
        "holds. Left empty, it is the mean date of the results.",
    )
    series = forms.MultipleChoiceField(
        label="Series to correct", required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, *, setup: frozen.ArtefactSnapshot, **options: Any) -> None:
        super().__init__(**options)
        self.keys, drift = [each.key for each in setup.series], setup.drift
        self.initial = {"model": drift.model if drift else "", "epoch": drift and drift.epoch}
        self.initial["series"] = (drift and drift.series) or self.keys
        self.fields["series"].choices = _series_choices(setup)  # type: ignore[attr-defined]
        if len(self.keys) < 2:
            del self.fields["series"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("model") and data.get("series") == []:
            raise forms.ValidationError(
                {"series": "Choose at least one series to correct for drift."}
            )
        return data

    def drift(self) -> frozen.Drift | None:
        data = self.cleaned_data
        chosen = tuple(data.get("series", ()))
        series = chosen if len(chosen) < len(self.keys) else ()
        if not data["model"]:
            return None
        return frozen.Drift(model=data["model"], epoch=data["epoch"], series=series)


class LoopsForm(forms.Form):
    series = forms.MultipleChoiceField(
        label="The series, one of each loop",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="The same quantity of like artefacts. Untick them all to evaluate them apart.",
    )
    correlation = NumberField(
        label="Correlation of one laboratory's results in two loops",
        initial=Decimal(0),
        help_text="From 0 to below 1. It is what ties the loops: with 0, each stands alone.",
    )

    def __init__(self, *, setup: frozen.ArtefactSnapshot, **options: Any) -> None:
        super().__init__(**options)
        self.fields["series"].choices = _series_choices(setup)  # type: ignore[attr-defined]

    def loops(self) -> frozen.Loops | None:
        keys, correlation = tuple(self.cleaned_data["series"]), self.cleaned_data["correlation"]
        return frozen.Loops(series=keys, correlation=correlation) if keys else None


class CorrelationForm(forms.Form):
    def __init__(self, *, setup: frozen.ArtefactSnapshot, **options: Any) -> None:
        super().__init__(**options)
        names = {"": "Choose…"} | {each.name: each.name for each in setup.participants}
        keys = {"": "Every series"} | {each.key: each.key for each in setup.series}
        self.fields = {
            "first": forms.ChoiceField(label="One laboratory", choices=names),
            "second": forms.ChoiceField(label="The other", choices=names),
            "r": NumberField(
                label="Correlation coefficient r",
                help_text="Above −1 and below 1. If one is traceable to the other, it is the "
                "source's u over the other's. 0 removes the correlation.",
            ),
            "series": forms.ChoiceField(choices=keys, required=False),
        }
