"""The annexes of a network's protocol: three forms, and the station's data."""

from apps.formats.annex_a import GRAVIMETER_FIELDS
from apps.formats.annex_b import CORRECTION_HEADINGS, HEADINGS
from apps.formats.budgets import blank_headings
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.reports.contents.forms import budget_rules, description_form, form
from apps.reports.contents.network.setting import UNIT, gradients, station
from apps.reports.document.blocks import Block, Subheading, Verbatim, paragraph
from apps.reports.document.report import Section
from apps.reports.document.text import plain

_OCCUPATIONS = 4
_OF_NMI_OR_DI = " It is required of NMIs and DIs, and optional for other institutes."


def forms(snapshot: NetworkSnapshot) -> tuple[Section, ...]:
    description = (
        paragraph(
            "Fill in one form for each gravimeter.{} Give the reference instrumental height: with "
            "it and the gradient in Annex B, the pilot undoes the operator's own height transfer. "
            "Without them that transfer is kept.",
            _OF_NMI_OR_DI * snapshot.annex_a_nmi_or_di_only,
        ),
        description_form(GRAVIMETER_FIELDS),
    )
    results = (
        paragraph(
            "Give one row to each occupation, and add rows as needed. Write dates as YYYY-MM-DD "
            "and times in UTC, such as 18:00 - 06:00; an end at or before the start is on the "
            "next day. A single time is taken as the mean time of the observations. Give zero-tide "
            "values, and state each correction that they include."
        ),
        Subheading(plain("Results")),
        form(HEADINGS.values(), blank=_OCCUPATIONS),
        Subheading(plain("Corrections already applied to the results")),
        form(CORRECTION_HEADINGS, blank=_OCCUPATIONS),
    )
    headings = blank_headings(unit=UNIT)
    budgets = (
        *budget_rules(snapshot),
        Subheading(plain("Instrument budget")),
        form(headings, blank=7),
        Subheading(plain("Site-dependent budget")),
        form(headings, [("Instrumental uncertainty",)], blank=5),
    )
    return (
        Section("annex-a", "Description of the gravimeter", description, kind="annex"),
        Section("annex-b", "Measurement results", results, kind="annex", landscape=True),
        Section("annex-c", "Uncertainty budgets", budgets, kind="annex", landscape=True),
        Section("annex-d", "The station", _station_data(snapshot), kind="annex"),
    )


def _station_data(snapshot: NetworkSnapshot) -> tuple[Block, ...]:
    blocks = [*station(snapshot)]
    if snapshot.sites:
        blocks.append(gradients(snapshot))
    blocks.append(Subheading(plain("Tidal parameters")))
    if parameters := snapshot.station.tidal_parameters.strip():
        return (*blocks, Verbatim(parameters))
    return (*blocks, paragraph("The organiser has not given tidal parameters."))
