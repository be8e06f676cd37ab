from typing import Any

from rest_framework.exceptions import ValidationError
from rest_framework.fields import BooleanField, CharField, DateTimeField

from apps.api.fields import DateOrderField, Day, ExactNumber, PointField, Text, Uploads
from apps.api.operations import Download, Routes
from apps.api.refusals import ProblemShape
from apps.api.resources.instruments import OWN, ReasonShape
from apps.api.resources.mappings import MappedShape, given_mapping, mapped
from apps.api.resources.submissions import ROWS_KEY, SubmittedShape
from apps.api.shapes import Shape, shape_of
from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer
from apps.formats.reading import ColumnUse
from apps.formats.units import shift
from apps.metrology.artefact.snapshot import Result
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import AppliedCorrection, Observation
from apps.records.downloads import attachment
from apps.submissions import results
from apps.submissions.designs import annexes_of
from apps.submissions.designs.base import CORRECTIONS, RESULTS
from apps.submissions.entry import Entry, File
from apps.submissions.models import Kind

routes = Routes("Results")


class ObservationRowShape(Shape):
    """One occupation of a site: a row of Annex B."""

    instrument = Text(help_text="By default, the one in the address.")
    site = CharField()
    start = DateTimeField(help_text="In UTC, unless it has an offset.")
    end = DateTimeField()
    g = ExactNumber(help_text="In µGal, at the measurement height.")
    height_m = ExactNumber(help_text="The measurement height in metres, not in centimetres.")
    u = ExactNumber(help_text="The standard uncertainty, in µGal.")
    vgg = ExactNumber(required=False, allow_null=True, help_text="In µGal/m.")
    reproducibility = ExactNumber(required=False, allow_null=True, help_text="Long-term, in µGal.")
    dof = ExactNumber(required=False, allow_null=True, help_text="Null for infinite.")
    operators = Text()
    sets_and_drops = Text()
    corrections = shape_of(AppliedCorrection)(
        many=True, required=False, help_text="Those already applied, in µGal."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # Annex B would read an earlier time of day as being on the next day.
        if attrs["end"] <= attrs["start"]:
            raise ValidationError({"end": "The end must be after the start."})
        return attrs


class ResultRowShape(Shape):
    participant = CharField(read_only=True)
    series = CharField(help_text="The series' key.")
    point = PointField(default=None, allow_null=True, help_text="Null where there is one value.")
    value = ExactNumber()
    U = ExactNumber(help_text="The expanded uncertainty; in % where the series is relative.")
    k = ExactNumber(help_text="Its coverage factor.")
    dof = ExactNumber(required=False, allow_null=True, help_text="Of U/k; null if infinite.")
    measured_on = Day(required=False, allow_null=True)


class EntryShape(Shape):
    files = Uploads(default=list, help_text="Tables, or the project reports of Micro-g's g.")
    observations = ObservationRowShape(
        many=True, required=False, help_text="In place of files, in a network."
    )
    results = ResultRowShape(
        many=True, required=False, help_text="In place of files, in an artefact comparison."
    )
    date_order = DateOrderField()
    mapping = given_mapping()


class ResultsSubmissionShape(EntryShape, ReasonShape):
    acknowledged = BooleanField(default=False, help_text="Submit in spite of the warnings.")


class ResultsPreviewShape(MappedShape):
    observations = shape_of(Observation)(many=True, required=False)
    results = shape_of(Result)(many=True, required=False)
    problems = ProblemShape(many=True, help_text="The errors and questions. Any is a refusal.")
    warnings = ProblemShape(many=True, help_text="A submission must acknowledge these.")
    skipped = ProblemShape(many=True, help_text="Rows that were passed over, such as notes.")
    columns = shape_of(ColumnUse)(many=True)
    needs_date_order = BooleanField()


def _cells(result: dict[str, Any]) -> dict[str, str]:
    given = {name: str(cell) for name, cell in result.items() if cell is not None}
    return {"date" if name == "measured_on" else name: text for name, text in given.items()}


def _entry(
    viewer: Viewer,
    instrument: Instrument,
    files: list[File],
    date_order: Any,
    mapping: Any,
    **rows: Any,
) -> Entry:
    """Rows become the cells of the page's grid, so that one reader checks both."""
    key = ROWS_KEY[viewer.comparison.design]
    if (given := rows.pop(key, None)) is None and not rows:
        return Entry(files=files, date_order=date_order, mapping=mapping)
    if rows or files or mapping:
        raise InputError(f"Send either files or {key}.")
    if key == "results":
        return Entry(rows=list(map(_cells, given)))
    observations = [
        Observation(**row | {"instrument": row["instrument"] or instrument.name}) for row in given
    ]
    sheets = annexes_of(viewer.comparison).sheets(setup_snapshot(viewer), observations)
    cells = {sheet.name: sheet.rows for sheet in sheets}
    # The grid is in cm. With an exponent, 1.3 m does not come back as 1.30 m.
    typed = [
        {**row, "height_m": str(shift(each.height_m, 2))}
        for row, each in zip(cells.get(RESULTS, ()), observations, strict=True)
    ]
    return Entry(rows=typed, corrections=cells.get(CORRECTIONS, ()))


@routes.post(
    "instruments/{instrument_id}/results/preview/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=EntryShape,
    gives=ResultsPreviewShape,
    status=200,
    **OWN,
)
def preview_results(viewer: Viewer, instrument: Instrument, **entry: Any) -> object:
    """How files or rows are understood, with all their problems. Stores nothing."""
    given = _entry(viewer, instrument, **entry)
    tables, unopened = results.tables_of(viewer, given)
    reading = results.understand(viewer, instrument, given, tables, unopened)
    if given.rows is not None:
        reading.mapping = None
    return {
        **vars(reading),
        **mapped(viewer, Kind.RESULTS, reading, () if given.mapping else tables),
        ROWS_KEY[viewer.comparison.design]: reading.values,
        "problems": [*reading.errors, *reading.questions],
    }


@routes.post(
    "instruments/{instrument_id}/results/",
    Action.SEE_OWN_SUBMISSIONS,
    takes=ResultsSubmissionShape,
    gives=SubmittedShape,
    **OWN,
)
def submit_results(
    viewer: Viewer, instrument: Instrument, acknowledged: bool, reason: str, **entry: Any
) -> object:
    """Submit all of an instrument's results, as files or as rows, and get the receipt.

    During Measurement this replaces the last version. During Evaluation it is a correction, which
    answers a notice. After Draft A it is a proposal, to which every participant must agree.
    """
    given = _entry(viewer, instrument, **entry)
    return results.submit_results(
        viewer, instrument, given, acknowledged=acknowledged, reason=reason
    )


@routes.get(
    "instruments/{instrument_id}/results/workbook/",
    Action.SEE_OWN_SUBMISSIONS,
    gives=Download,
    **OWN,
)
def download_results_workbook(viewer: Viewer, instrument: Instrument) -> object:
    """A workbook to fill in, with the instrument's results so far."""
    return attachment(
        f"{viewer.comparison} {instrument}.xlsx", results.workbook(viewer, instrument)
    )
