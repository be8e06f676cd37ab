from typing import Any

from rest_framework.fields import BooleanField, CharField, ListField

from apps.api.fields import TextsByKey
from apps.api.operations import Page, Routes
from apps.api.resources.instruments import OWN, AnnexAShape
from apps.api.resources.submissions import SubmittedShape
from apps.api.shapes import Shape
from apps.api.tables import TableShape, WarningsShape, tables_of
from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.formats.annex_a import read_annex_a
from apps.submissions import instruments
from apps.submissions.designs import annexes_of
from apps.submissions.entry import File

routes = Routes("Instruments")


class AnnexAFieldShape(Shape):
    key = CharField()
    title = CharField(source="label")
    help = CharField(allow_blank=True)
    is_required = BooleanField(source="required")


class AnnexAPreviewShape(WarningsShape):
    answers = ListField(
        source="values",
        child=TextsByKey(),
        help_text="One set for each instrument that the table describes.",
    )


@routes.get("annex-a/fields/", Action.SEE_SETUP, gives=Page(AnnexAFieldShape))
def list_annex_a_fields(viewer: Viewer) -> object:
    """What Annex A asks in this comparison."""
    return annexes_of(viewer.comparison).annex_a_fields


@routes.post(
    "annex-a/preview/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=TableShape,
    gives=AnnexAPreviewShape,
    status=200,
)
def preview_annex_a(viewer: Viewer, file: File) -> object:
    """Read the answers from a filled-in Annex A. Stores nothing."""
    reading = read_annex_a(tables_of(file), annexes_of(viewer.comparison).annex_a_fields)
    reading.checked()
    return reading


@routes.post(
    "instruments/{instrument_id}/annex-a/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=AnnexAShape,
    gives=SubmittedShape,
    **OWN,
)
def submit_annex_a(viewer: Viewer, instrument: Instrument, **values: Any) -> object:
    """Submit a new version of an instrument's Annex A."""
    return instruments.describe(viewer, instrument, **values)
