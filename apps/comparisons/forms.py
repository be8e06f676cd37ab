from typing import Any

from django import forms

from apps.accounts.models import User
from apps.comparisons.artefact_forms import PointsForm as PointsForm
from apps.comparisons.artefact_forms import SeriesForm as SeriesForm
from apps.comparisons.designs import SETUPS
from apps.comparisons.models import (
    Application,
    Comparison,
    Participant,
    Role,
    Site,
    Station,
)
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.coordinates import read_latitude, read_length, read_longitude
from apps.metrology.budget.presets import GRAVIMETRY
from apps.metrology.design import Design
from apps.metrology.evaluation import DESIGNS
from apps.pages.fields import ReadField, UploadField


def method_choices(design: Design) -> list[Any]:
    """Grouped by purpose, where the design has purposes."""
    groups = {p: [(m.key, m.label) for m in own] for p, own in design.by_purpose().items()}
    return [*groups.pop("", ()), *groups.items()]


class OpeningForm(forms.ModelForm[Comparison]):
    design = forms.ChoiceField(
        widget=forms.RadioSelect,
        choices=[(key, f"{key.capitalize()}. {s.description}") for key, s in SETUPS.items()],
    )
    pilot_laboratory = forms.CharField(max_length=60, help_text="Its short name, for example PTB.")
    pilot_measures = forms.BooleanField(
        label="The pilot laboratory submits results of its own", required=False, initial=True
    )
    pilot_email = forms.EmailField(
        label="Pilot's e-mail address",
        required=False,
        help_text="This person is invited to be the pilot. Leave empty to be the pilot yourself; "
        "the participants will see that an administrator took the role.",
    )

    class Meta:
        model = Comparison
        fields = ["identifier", "title", "kind"]

    def __init__(self, *, user: User, **options: Any) -> None:
        super().__init__(**options)
        if not user.is_administrator:
            del self.fields["pilot_email"]


class SettingsForm(forms.ModelForm[Comparison]):
    class Meta:
        model = Comparison
        fields = [
            "identifier",
            "title",
            "kind",
            "method",
            "time_zone",
            "require_budget",
            "budget_nmi_or_di_only",
            "annex_a_nmi_or_di_only",
            "required_influences",
            "open_to_applications",
            "protocol_is_public",
            "keep_draft_b_to_members",
            "organiser_receives_results",
            "pilot_needs_second_factor",
            "simulated",
        ]
        labels = {"pilot_needs_second_factor": "Require two-factor sign-in"}
        help_texts = {
            "pilot_needs_second_factor": "Of pilots, and of an organiser who receives results. "
            "Their API tokens count only if they were made with it."
        }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        choices = method_choices(DESIGNS[self.instance.design])
        self.fields["method"].widget = forms.Select(choices=choices)
        if SETUPS[self.instance.design].offers_gravimetry_influences:
            self.fields["add_gravimetry_influences"] = forms.BooleanField(
                label="Add the gravimetry protocols' influence quantities",
                required=False,
                help_text=f"Their list of {len(GRAVIMETRY)}, which the unified FG5 budget answers. "
                "Once saved, you can edit it above.",
            )
            before = self.Meta.fields[: self.Meta.fields.index("required_influences") + 1]
            self.order_fields([*before, "add_gravimetry_influences"])


class StationForm(forms.ModelForm[Station]):
    latitude = ReadField(
        read_latitude,
        label="Latitude / °",
        required=False,
        help_text="Such as 40.1310 North or 40° 07′ 51″ N. With a sign, north is positive.",
    )
    longitude = ReadField(
        read_longitude,
        label="Longitude / °",
        required=False,
        help_text="Such as 105.2327 West or 105° 13.96′ W. With a sign, east is positive.",
    )
    altitude_m = ReadField(read_length, label="Altitude / m", required=False)
    reference_height_m = ReadField(
        read_length,
        label="Reference height / m",
        required=False,
        help_text="The height above the sites to which every result is transferred.",
    )

    class Meta:
        model = Station
        fields = [
            "name",
            "reference_height_m",
            "latitude",
            "longitude",
            "altitude_m",
            "correlation",
            "tidal_parameters",
        ]


class SiteForm(forms.ModelForm[Site]):
    class Meta:
        model = Site
        fields = ["name", "b", "u_b", "a", "u_a", "cov_ab"]


class ParticipantForm(forms.ModelForm[Participant]):
    class Meta:
        model = Participant
        fields = ["name", "full_name", "country", "rmo", "nmi_or_di", "measures"]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        if not self.instance.is_pilot:
            del self.fields["measures"]


class InvitationForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254)
    role = forms.TypedChoiceField(
        choices=Role.choices,
        coerce=Role,
        help_text="A participant submits for its institute. An organiser plans and sees who has "
        "delivered. A reviewer sees progress and released drafts. A pilot sees everything.",
    )

    def __init__(self, *, viewer: Viewer, **options: Any) -> None:
        super().__init__(**options)
        if viewer.can(Action.MANAGE_PEOPLE):
            self.fields["participant"] = forms.ModelChoiceField(
                Participant.objects.visible_to(viewer),
                label="Institute",
                required=False,
                empty_label="None of these",
                help_text="Needed for a participant. Name it also for an organiser who works at "
                "one of these institutes. A pilot belongs to the pilot laboratory.",
            )
        else:
            del self.fields["role"]


class ApplicationForm(forms.ModelForm[Application]):
    class Meta:
        model = Application
        fields = ["name", "full_name", "country", "nmi_or_di", "message"]


class DeclineForm(forms.Form):
    reason = forms.CharField(widget=forms.Textarea, required=False, max_length=4000)


class ProtocolForm(forms.Form):
    file = UploadField(label="The protocol", help_text="A PDF or Word file.")
    changes = forms.CharField(
        label="What has changed since the last version",
        widget=forms.Textarea,
        required=False,
        max_length=4000,
    )
