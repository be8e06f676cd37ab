"""The form of one assigned value."""

from dataclasses import asdict
from decimal import Decimal
from typing import Any

from django import forms

from apps.evaluations.display.decisions import uncertainty_unit
from apps.evaluations.forms.decisions import choice, point_choice
from apps.metrology.artefact.points import point_text
from apps.metrology.artefact.snapshot import ArtefactSnapshot, AssignedValue
from apps.pages.fields import NumberField


class AssignedValueForm(forms.Form):
    def __init__(
        self, setup: ArtefactSnapshot, known: AssignedValue | None, **options: Any
    ) -> None:
        initial = asdict(known) | {"point": point_text(known.point)} if known else {}
        if len(setup.series) == 1:
            initial["series"] = setup.series[0].key
        super().__init__(initial=initial, **options)
        units = "; ".join(f"{each.key}: {each.unit or 'no unit'}" for each in setup.series)
        stated = "; ".join(f"{s.key}: {uncertainty_unit(s) or 'no unit'}" for s in setup.series)
        names = (each.name for each in setup.participants)
        self.fields = {
            "series": choice("Series", (each.key for each in setup.series)),
            **point_choice(setup, "The series has one value"),
            "participant": choice("Whose sample", names, "One value for all laboratories"),
            "value": NumberField(help_text=f"In the series' unit ({units})."),
            "U": NumberField(
                label="Expanded uncertainty U", help_text=f"As laboratories state it ({stated})."
            ),
            "k": NumberField(label="Coverage factor k", initial=Decimal(2)),
        }
