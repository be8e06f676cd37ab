from typing import Any

from django.conf import settings
from django.urls import reverse
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateField,
    EmailField,
    SerializerMethodField,
    UUIDField,
)

from apps.accounts.models import User
from apps.api.fields import Text, Texts, Upload, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import RowShape, Shape
from apps.comparisons import extensions, setup, transitions
from apps.comparisons.designs import SETUPS
from apps.comparisons.forms import SettingsForm
from apps.comparisons.models import AuditEntry, Comparison
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer, viewers_of
from apps.formats.folder.reader import open_folder_zip
from apps.formats.limits import MAX_FOLDER_ZIP_BYTES
from apps.imports.folders import import_folder
from apps.pages.routes import Site
from apps.submissions.entry import File

routes = Routes("Comparisons")


class IndexShape(Shape):
    comparisons = CharField()
    schema = CharField()
    docs = CharField()


class ComparisonShape(RowShape):
    url = SerializerMethodField()

    class Meta:
        model = Comparison
        fields = [
            "slug",
            "identifier",
            "title",
            "design",
            "kind",
            "stage",
            "simulated",
            "open_to_applications",
            "time_zone",
            "url",
        ]

    def get_url(self, comparison: Comparison) -> str:
        return settings.SITE_URL + comparison.url("api:get_comparison")


class StandingShape(Shape):
    """What the caller is to one comparison."""

    slug = CharField(source="comparison.slug")
    identifier = CharField(source="comparison.identifier")
    roles = SerializerMethodField()
    participant_id = UUIDField(source="participant.pk", allow_null=True)
    participant = name_of("participant", allow_null=True)
    is_blinded = BooleanField(
        help_text="A pilot that sees no other results until it seals its own."
    )
    lacks_second_factor = BooleanField(
        help_text="A pilot whose rights, or an organiser whose sight of results, wait for a "
        "token that was made with two-factor sign-in."
    )

    def get_roles(self, viewer: Viewer) -> list[str]:
        return sorted(viewer.roles)


class DutyShape(Shape):
    slug = CharField(source="comparison.slug")
    text = CharField()
    due = DateField(allow_null=True)
    overdue = BooleanField()


class MeShape(Shape):
    name = CharField()
    email = EmailField()
    comparisons = StandingShape(many=True)
    duties = DutyShape(many=True)


class ComparisonQuery(Shape):
    identifier = Text(help_text="Only the comparison with this identifier.")


class OpeningShape(RowShape):
    design = ChoiceField(list(SETUPS))
    pilot_laboratory = CharField(max_length=60, help_text="Its short name, for example PTB.")
    pilot_measures = BooleanField(default=True)

    class Meta:
        model = Comparison
        fields = ["identifier", "title", "kind", "design", "pilot_laboratory", "pilot_measures"]


class ImportShape(Shape):
    file = Upload(
        MAX_FOLDER_ZIP_BYTES, help_text="The zip of a comparison folder, or a data package."
    )
    identifier = Text(max_length=60, help_text="Only if it should differ from the folder's own.")


class ImportedShape(Shape):
    comparison = ComparisonShape()
    warnings = Texts()


class SettingsShape(RowShape):
    add_gravimetry_influences = BooleanField(
        write_only=True,
        required=False,
        help_text="Add the gravimetry protocols' list to the required influence quantities.",
    )

    class Meta:
        model = Comparison
        fields = [*SettingsForm.Meta.fields, "add_gravimetry_influences"]


class StageShape(Shape):
    stage = ChoiceField(Stage.choices)


class MissingShape(Shape):
    text = CharField()
    blocks = BooleanField(help_text="If not, the pilot may go on, which is recorded.")


class StageChangeShape(Shape):
    stage = ChoiceField(Stage.choices)
    what_happens = CharField()
    is_blocked = BooleanField()
    missing = MissingShape(many=True)
    who_sees = SerializerMethodField()

    def get_who_sees(self, change: transitions.StageChange) -> dict[str, str]:
        return dict(change.who_sees)


class StageChangesShape(Shape):
    next = StageChangeShape()
    previous = StageChangeShape(allow_null=True)


class AuditEntryShape(RowShape):
    actor = CharField(source="shown_actor")
    text = CharField(source="shown_text")

    class Meta:
        model = AuditEntry
        fields = ["id", "created_at", "actor", "event", "text", "sha256"]


@routes.get("", Site.PUBLIC, gives=IndexShape)
def get_index(user: object) -> object:
    """Where to start."""
    names = {"comparisons": "list_comparisons", "schema": "schema", "docs": "docs"}
    return {key: settings.SITE_URL + reverse(f"api:{name}") for key, name in names.items()}


@routes.get("me/", Site.SIGNED_IN, gives=MeShape)
def get_me(user: User) -> object:
    """The token's owner, their roles, and what is due from them."""
    viewers = viewers_of(user)
    duties = extensions.duties_of(viewers) if viewers else []
    return {"name": user.name, "email": user.email, "comparisons": viewers, "duties": duties}


@routes.get("comparisons/", Site.PUBLIC, takes=ComparisonQuery, gives=Page(ComparisonShape))
def list_comparisons(user: object, identifier: str) -> object:
    """The site's comparisons, newest first."""
    rows = Comparison.objects.all()
    return rows.filter(identifier__iexact=identifier) if identifier else rows


@routes.post("comparisons/", Site.OPENERS, takes=OpeningShape, gives=ComparisonShape)
def open_comparison(user: User, **values: Any) -> object:
    """Open a comparison, and become its pilot."""
    return setup.open_comparison(user, **values).comparison


@routes.post("imports/", Site.OPENERS, takes=ImportShape, gives=ImportedShape)
def import_comparison(user: User, file: File, identifier: str) -> object:
    """Import a comparison folder, and become its pilot."""
    folder = open_folder_zip(file[1], file[0])
    pilot = import_folder(user, folder, identifier)
    return {"comparison": pilot.comparison, "warnings": folder.warnings}


@routes.get("", Action.SEE_SUMMARY, gives=ComparisonShape)
def get_comparison(viewer: Viewer) -> object:
    """One comparison."""
    return viewer.comparison


@routes.get("settings/", Action.SEE_SETUP, gives=SettingsShape)
def get_settings(viewer: Viewer) -> object:
    """The settings."""
    return viewer.comparison


@routes.patch("settings/", Action.EDIT_SETUP, takes=SettingsShape, gives=SettingsShape)
def change_settings(viewer: Viewer, **values: Any) -> object:
    """Change some of the settings."""
    setup.change_settings(viewer, **values)
    viewer.comparison.refresh_from_db()
    return viewer.comparison


@routes.get("stage/", Action.CHANGE_STAGE, gives=StageChangesShape)
def preview_stages(viewer: Viewer) -> object:
    """What is missing for the next stage, and who will see what afterwards."""
    stages = {
        "next": transitions.next_stage(viewer.comparison),
        "previous": transitions.previous_stage(viewer.comparison),
    }
    return {key: stage and transitions.preview(viewer, stage) for key, stage in stages.items()}


@routes.put("stage/", Action.CHANGE_STAGE, takes=StageShape, gives=ComparisonShape)
def change_stage(viewer: Viewer, stage: str) -> object:
    """Move one stage on or back.

    Draft A and the stages after it begin with a release instead.
    """
    transitions.change_stage(viewer, Stage(stage))
    viewer.comparison.refresh_from_db()
    return viewer.comparison


@routes.get("audit/", Action.SEE_AUDIT_TRAIL, gives=Page(AuditEntryShape))
def list_audit_entries(viewer: Viewer) -> object:
    """The part of the audit trail that the caller may read, newest first."""
    return AuditEntry.objects.visible_to(viewer)
