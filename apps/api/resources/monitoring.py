"""What the pilot measures beside the participants, and the options of the methods."""

from datetime import UTC
from decimal import Decimal
from typing import Any, cast

from django.db import transaction
from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    IntegerField,
    UUIDField,
)

from apps.api.fields import DateOrderField, ExactNumber, Texts, Upload, name_of
from apps.api.operations import Download, Page, Routes
from apps.api.shapes import FileShape, Shape, shape_of
from apps.api.tables import DatedTableShape, WarningsShape, tables_of
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations import inputs
from apps.evaluations import variation as changes
from apps.evaluations.models import Input
from apps.formats.artefact_results import ArtefactContext
from apps.formats.protocol.monitoring import read_monitoring
from apps.formats.variation import UNITS
from apps.metrology.artefact.snapshot import ArtefactSnapshot, MonitoringResult
from apps.metrology.network.snapshot import GravityVariation
from apps.records.downloads import download
from apps.submissions.entry import File

routes = Routes("Inputs of the evaluation")
_VARIATION, _MONITORING = "evaluation/gravity-variation/", "evaluation/monitoring/"
_SEE, _PREPARE = Action.SEE_EVALUATION_INPUTS, Action.PREPARE_EVALUATION


class InputVersionShape(Shape):
    id = UUIDField()
    created_at = DateTimeField()
    input = CharField(source="field")
    summary = CharField(allow_blank=True, help_text="Empty where the input was removed.")
    author = name_of("author")
    file = FileShape(allow_null=True)


class VariationUncertaintyShape(Shape):
    u = ExactNumber(help_text="The standard uncertainty of the correction, in µGal. It may be 0.")


class VariationUploadShape(VariationUncertaintyShape):
    file = Upload(help_text="TSF, GGP, or a table with the columns time_utc and residual_uGal.")
    channel = IntegerField(default=None, min_value=1, help_text="Only if the file has several.")
    unit = ChoiceField(
        UNITS, default="", allow_blank=True, help_text="Only if the file states none."
    )
    date_order = DateOrderField()
    channels = Texts(default=list, help_text="For several gravimeters: each one's number or name.")
    names = Texts(default=list, help_text="Of the gravimeters, one for each channel.")
    add = BooleanField(default=False, help_text="Keep the earlier gravimeters of other names.")


class VariationPeriodShape(Shape):
    reference_from = DateTimeField(
        allow_null=True, default_timezone=UTC, help_text="Null: the start of the record."
    )
    reference_to = DateTimeField(
        allow_null=True, default_timezone=UTC, help_text="Null: the end of the record."
    )
    mean_time_hours = ExactNumber(
        default=Decimal(0), help_text="The duration of an occupation with a single mean time."
    )


class PressureUploadShape(Shape):
    file = Upload(help_text="TSF, GGP, or a table with the columns time_utc and pressure_hPa.")
    channel = IntegerField(default=None, min_value=1, help_text="Only if the file has several.")
    date_order = DateOrderField()


class MonitoredNameShape(Shape):
    name = CharField()


class MonitoringUploadShape(DatedTableShape):
    replace = BooleanField(default=False, help_text="Otherwise they are added to the earlier ones.")


class EvaluationOptionsShape(Shape):
    stability_term = BooleanField(help_text="Add the monitoring's scatter to every uncertainty.")
    bootstrap_replicates = IntegerField(
        min_value=0, help_text="From 1000 to 100000, or 0 for none."
    )
    max_ties = IntegerField(
        min_value=0, max_value=100, help_text="Of consistent subsets, listed at a point."
    )


@routes.get("evaluation/inputs/", _SEE, gives=Page(InputVersionShape))
def list_input_versions(viewer: Viewer) -> object:
    """Every version of every input that the pilot has given, newest first."""
    return Input.objects.visible_to(viewer).defer("content").select_related("author", "file")


@routes.get("evaluation/inputs/{input_id}/file/", _SEE, gives=Download)
def download_input(viewer: Viewer, version: Input) -> object:
    """The file from which an input was read."""
    if version.file is None:
        raise Hidden
    return download(version.file)


@routes.get(_VARIATION, _SEE, gives=shape_of(GravityVariation), design="network")
def get_gravity_variation(viewer: Viewer) -> object:
    """The monitored residual gravity, in µGal; 404 if there is none."""
    if (variation := inputs.value_of(viewer, "gravity_variation")) is None:
        raise Hidden
    return variation


@routes.post(
    _VARIATION, _PREPARE, takes=VariationUploadShape, gives=WarningsShape, design="network"
)
def upload_gravity_variation(viewer: Viewer, file: File, u: Decimal, **choices: Any) -> object:
    """Upload the gravity variation, in place of any earlier one or beside it.

    A comparison's first upload sets the reference period to the measurement period, and later
    ones keep it. A channel in hPa is taken as the air pressure.
    """
    return changes.upload(viewer, file, u=u, **choices)


@routes.put(f"{_VARIATION}period/", _PREPARE, takes=VariationPeriodShape, design="network")
def set_variation_period(viewer: Viewer, **values: Any) -> None:
    """Set the period for whose mean gravity the reference values hold."""
    changes.set_period(viewer, **values)


@routes.post(
    f"{_VARIATION}pressure/",
    _PREPARE,
    takes=PressureUploadShape,
    gives=WarningsShape,
    design="network",
)
def upload_air_pressure(viewer: Viewer, file: File, **choices: Any) -> object:
    """Upload the air pressure, which is drawn beside the gravity variation."""
    return changes.upload_pressure(viewer, file, **choices)


@routes.post(f"{_VARIATION}remove-one/", _PREPARE, takes=MonitoredNameShape, design="network")
def remove_monitored_series(viewer: Viewer, name: str) -> None:
    """Remove one of several gravimeters, or “Air pressure”."""
    changes.remove_series(viewer, name)


@routes.delete(_VARIATION, _PREPARE, design="network")
def remove_gravity_variation(viewer: Viewer) -> None:
    """Make new runs without the gravity variation."""
    inputs.set_gravity_variation(viewer, None)


@routes.put(
    f"{_VARIATION}uncertainty/", _PREPARE, takes=VariationUncertaintyShape, design="network"
)
def set_variation_uncertainty(viewer: Viewer, u: Decimal) -> None:
    """Set the uncertainty of the correction for gravity variation."""
    inputs.set_variation_uncertainty(viewer, u)


@routes.get(_MONITORING, _SEE, gives=Page(shape_of(MonitoringResult)), design="artefact")
def list_monitoring(viewer: Viewer) -> object:
    """The pilot's stability measurements, in each series' unit."""
    return inputs.value_of(viewer, "monitoring")


@routes.post(
    _MONITORING, _PREPARE, takes=MonitoringUploadShape, gives=WarningsShape, design="artefact"
)
def upload_monitoring(viewer: Viewer, file: File, date_order: Any, replace: bool) -> object:
    """Upload stability measurements, with the columns series, point, date, value and u.

    The repeatability u is optional, and a series with one value needs no point.
    """
    context = ArtefactContext.of(cast(ArtefactSnapshot, setup_snapshot(viewer)))
    reading = read_monitoring(tables_of(file), context, date_order)
    store = inputs.set_monitoring if replace else inputs.add_monitoring
    store(viewer, reading.checked(), file)
    return reading


@routes.delete(_MONITORING, _PREPARE, design="artefact")
def remove_monitoring(viewer: Viewer) -> None:
    """Make new runs without the stability measurements."""
    inputs.set_monitoring(viewer, ())


@routes.get("evaluation/options/", _SEE, gives=EvaluationOptionsShape, design="artefact")
def get_evaluation_options(viewer: Viewer) -> object:
    """The options of the methods."""
    return {name: inputs.value_of(viewer, name) for name in EvaluationOptionsShape().get_fields()}


@routes.patch(
    "evaluation/options/",
    _PREPARE,
    takes=EvaluationOptionsShape,
    gives=EvaluationOptionsShape,
    design="artefact",
)
@transaction.atomic
def change_evaluation_options(viewer: Viewer, **values: Any) -> object:
    """Change some of the options."""
    for name, value in values.items():
        inputs.SETTERS[name](viewer, value)
    return get_evaluation_options(viewer)
