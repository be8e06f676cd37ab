from dataclasses import replace
from typing import cast

from rest_framework.exceptions import ValidationError
from rest_framework.fields import CharField, DictField

from apps.api.designs import API_DESIGNS, by_design
from apps.api.fields import Text, TextsByKey
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape, shape_of
from apps.api.tables import TableShape, WarningsShape, tables_of
from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer
from apps.evaluations import inputs, linking, matching, published
from apps.evaluations.earlier import EarlierResults
from apps.formats.protocol.earlier import read_link_table
from apps.formats.protocol.link import read_link
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.network import snapshot as network
from apps.records.fields import one_line
from apps.submissions.entry import File

routes = Routes("Link to an earlier comparison")
_SEE, _PREPARE = Action.SEE_EVALUATION_INPUTS, Action.PREPARE_EVALUATION
_LINK = by_design("Link", lambda key: shape_of(API_DESIGNS[key].link))


class EquivalenceTableShape(TableShape):
    earlier_comparison = CharField(
        max_length=100, validators=[one_line], help_text="Its identifier."
    )


class EarlierFileShape(TableShape):
    earlier_comparison = Text(max_length=100, help_text="Its identifier, if not the workbook's.")
    laboratory = TextsByKey(required=False, help_text="The name there of each linking one here.")
    series = TextsByKey(required=False, help_text="The name there of each linked one here.")


class LinkCandidateShape(Shape):
    slug = CharField()
    identifier = CharField()


class MatchesShape(Shape):
    earlier = CharField(help_text="The slug of one of the candidates.")
    matches = DictField(
        child=DictField(child=CharField()),
        help_text="By “instrument”, or “laboratory” and “series”: the name there of each here.",
    )


def _names(viewer: Viewer) -> list[str]:
    return list(Instrument.objects.visible_to(viewer).values_list("name", flat=True))


@routes.get("evaluation/link/", _SEE, gives=_LINK)
def get_link(viewer: Viewer) -> object:
    """The link; 404 if there is none."""
    if (link := inputs.value_of(viewer, "link")) is None:
        raise Hidden
    return link


@routes.put("evaluation/link/", _PREPARE, takes=_LINK)
def set_link(viewer: Viewer, link: network.Link | artefact.Link) -> None:
    """Set the whole link. Each U has k = 2.

    A key comparison's network is evaluated through instruments that are not of NMIs or DIs only
    with a non_nmi_reason.
    """
    inputs.set_link(viewer, link)


@routes.delete("evaluation/link/", _PREPARE)
def remove_link(viewer: Viewer) -> None:
    """Make new runs without a link."""
    inputs.set_link(viewer, None)


@routes.post(
    "evaluation/link/instruments/",
    _PREPARE,
    takes=TableShape,
    gives=WarningsShape,
    design="network",
)
def upload_linking_instruments(viewer: Viewer, file: File) -> object:
    """Replace the linking instruments with those of a table.

    Its columns are instrument, earlier_comparison, d_uGal and U_uGal.
    """
    reading = read_link(tables_of(file), _names(viewer))
    linking.set_instruments(viewer, reading.checked(), file)
    return reading


@routes.post(
    "evaluation/link/equivalences/",
    _PREPARE,
    takes=EquivalenceTableShape,
    gives=WarningsShape,
    design="artefact",
)
def upload_earlier_equivalences(viewer: Viewer, file: File, earlier_comparison: str) -> object:
    """Replace the link with a table of participant, series, point, d, U, reference and r.

    A series with relative uncertainties needs the earlier reference value; r is optional.
    """
    setup = cast(artefact.ArtefactSnapshot, setup_snapshot(viewer))
    reading = read_link_table(tables_of(file), setup)
    link = artefact.Link(earlier_comparison=earlier_comparison, equivalences=reading.checked())
    inputs.set_link(viewer, link, file)
    return reading


@routes.post(
    "evaluation/link/equivalences/earlier/",
    _PREPARE,
    takes=EarlierFileShape,
    gives=WarningsShape,
    design="artefact",
)
def upload_earlier_results(
    viewer: Viewer, file: File, earlier_comparison: str, **matched: dict[str, str]
) -> object:
    """Take the link from KeyComp's KCDB workbook, or a table, under the earlier names.

    Give both laboratory and series, or neither: then those of the same name are matched.
    """
    earlier = EarlierResults.read(file)
    if not (identifier := earlier_comparison or earlier.identifier):
        cause = "The file does not name the earlier comparison, so give its identifier."
        raise ValidationError({"earlier_comparison": cause})
    matches = matched if any(matched.values()) else None
    matching.link_to(viewer, replace(earlier, identifier=identifier), matches)
    return earlier


@routes.get("evaluation/link/candidates/", _SEE, gives=Page(LinkCandidateShape))
def list_link_candidates(viewer: Viewer) -> object:
    """The comparisons published on this site that can carry the link."""
    return published.candidates(viewer)


@routes.post("evaluation/link/match/", _PREPARE, takes=MatchesShape)
def link_to_published(viewer: Viewer, earlier: str, matches: matching.Matches) -> None:
    """Copy the link from a published comparison, as its report prints the figures."""
    known = {each.slug: each for each in published.candidates(viewer)}
    if earlier not in known:
        raise ValidationError({"earlier": "Give a slug that evaluation/link/candidates/ lists."})
    matching.link_to_published(viewer, known[earlier], matches)
