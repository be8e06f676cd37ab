"""The forms of an artefact comparison's link."""

import base64
import binascii
from collections import defaultdict
from decimal import Decimal
from typing import Any

from django import forms

from apps.evaluations.earlier import EarlierResults
from apps.evaluations.forms.inputs import MatchingForm
from apps.evaluations.inputs import LONGEST_IDENTIFIER, Upload
from apps.metrology.artefact.snapshot import Link
from apps.metrology.errors import InputError
from apps.pages.fields import NumberField

# The file travels in the form from one page to the next, and a form may hold 2.5 MB as text.
LARGEST_FILE = 1_500_000


class FileMatchingForm(MatchingForm):
    def __init__(self, earlier: EarlierResults, **options: Any) -> None:
        super().__init__(**options)
        name, content = earlier.file or ("", b"")
        identifier = forms.CharField(max_length=LONGEST_IDENTIFIER, initial=earlier.identifier)
        self.fields = {
            "earlier_comparison": identifier,
            **self.fields,
            "name": forms.CharField(widget=forms.HiddenInput, initial=name),
            "content": forms.CharField(
                widget=forms.HiddenInput, initial=base64.urlsafe_b64encode(content).decode()
            ),
        }

    @staticmethod
    def file_in(data: Any) -> Upload:
        try:
            return data.get("name", "")[-200:], base64.urlsafe_b64decode(data["content"])
        except (binascii.Error, ValueError):
            raise InputError("The file was lost on the way. Upload it again.") from None


class LinkCorrelationsForm(forms.Form):
    """One r for each linking laboratory. One whose r varies keeps it, unless a number is typed."""

    def __init__(self, link: Link, **options: Any) -> None:
        super().__init__(**options)
        self.known: dict[str, set[Decimal]] = defaultdict(set)
        for each in link.equivalences:
            self.known[each.participant].add(each.r)
        for number, (name, values) in enumerate(self.known.items()):
            varies = len(values) > 1
            self.fields[f"r-{number}"] = NumberField(
                label=f"r of {name}",
                required=not varies,
                initial=None if varies else next(iter(values)),
                help_text="It varies in the table. Leave this empty to keep that." * varies,
            )

    def by_laboratory(self) -> dict[str, Decimal]:
        typed = (self.cleaned_data[name] for name in self.fields)
        return {name: r for name, r in zip(self.known, typed, strict=True) if r is not None}
