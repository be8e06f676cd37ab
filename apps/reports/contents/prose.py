"""The sections that the pilot writes, with a text to start from.

Default texts use the set-up alone, never a result: they carry over from version to version,
and may be shown while the comparison is blind.
"""

from dataclasses import dataclass

from apps.metrology.snapshot import Snapshot
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.wording import counted, guests, kind_of, listed
from apps.reports.document.markdown import escape_markdown


@dataclass(frozen=True)
class ProseSection:
    key: str  # also the section's anchor
    title: str
    default: str = ""  # Markdown


def prose_sections(snapshot: Snapshot) -> tuple[ProseSection, ...]:
    """The report's prose, in reading order. Each text opens its section, before the tables."""
    contents = CONTENTS[snapshot.design]
    identifier, pilot = escape_markdown(snapshot.identifier), escape_markdown(snapshot.pilot)
    institutes = counted(len(snapshot.participants), "institute")
    abstract = (
        f"The {kind_of(snapshot)} {identifier}, piloted by {pilot}, compared the measurements "
        f"of {institutes}. {escape_markdown(contents.summary(snapshot))}"
    )
    introduction = (
        f"{_purpose(snapshot)}\n\nThis report gives the results that the participants "
        "submitted, the corrections and the method of the evaluation, and the degrees of "
        "equivalence that follow from them."
    )
    return (
        ProseSection("abstract", "Abstract", abstract),
        ProseSection("introduction", "Introduction", introduction),
        ProseSection("participants", contents.participants_title),
        ProseSection("measurand", contents.measurand_title),
        ProseSection("timetable", "Timetable"),
        ProseSection("submitted", "Submitted results"),
        ProseSection("corrections", "Corrections"),
        ProseSection("link", "Link to the earlier comparison"),
        ProseSection("discussion", "Discussion"),
        ProseSection("conclusions", "Conclusions", _conclusions(snapshot)),
        ProseSection("acknowledgements", "Acknowledgements"),
    )


def protocol_sections(snapshot: Snapshot) -> tuple[ProseSection, ...]:
    """The technical protocol's prose, in reading order."""
    contents = CONTENTS[snapshot.design]
    introduction = (
        f"{_purpose(snapshot)}\n\nThis protocol lays down what is measured, by whom and when, and "
        "how the results are reported and evaluated. Each participant approves it before the "
        "measurements begin."
    )
    measurements = (
        "Each participant measures by its usual procedure, independently of the others, and "
        "tells the pilot at once of any damage or delay."
    )
    reporting = (
        "Participants describe their equipment on the form of Annex A, and report their results "
        "on that of Annex B and their uncertainty budgets on that of Annex C. A submission may be "
        "replaced until the pilot closes submissions.\n\n"
        "No participant sees another's results before Draft A. If a result looks anomalous, the "
        "pilot asks its institute to check for numerical errors, and reveals neither the size nor "
        "the sign of the anomaly. Draft A is confidential to the participants; after it, a result "
        "is changed or withdrawn only if all of them agree."
    )
    return (
        ProseSection("introduction", "Introduction", introduction),
        ProseSection("participants", contents.participants_title),
        ProseSection("measurand", contents.measurand_title),
        ProseSection("measurements", "Measurements", measurements),
        ProseSection("timetable", "Deadlines and timetable"),
        ProseSection("transport", "Transport and costs"),
        ProseSection("reporting", "Reporting the results", reporting),
    )


def _purpose(snapshot: Snapshot) -> str:
    identifier, pilot = escape_markdown(snapshot.identifier), escape_markdown(snapshot.pilot)
    kind = kind_of(snapshot)
    purpose = (
        "Under the CIPM Mutual Recognition Arrangement, institutes show by comparison how well "
        f"their measurements agree. {identifier} is {'an' if kind[0] == 'a' else 'a'} {kind} on "
        f"the subject “{escape_markdown(snapshot.title)}”. Its pilot laboratory is {pilot}."
    )
    if others := [one.name for one in snapshot.participants if one.name in guests(snapshot)]:
        purpose += (
            " Institutes that are neither national metrology institutes nor designated "
            f"institutes take part as a pilot study: {escape_markdown(listed(others))}."
        )
    return purpose


def _conclusions(snapshot: Snapshot) -> str:
    if snapshot.simulated:
        return "The results are simulated, and say nothing about any real institute."
    if snapshot.kind in ("key", "supplementary"):
        return (
            "National metrology institutes and designated institutes may cite their degrees of "
            "equivalence in support of their calibration and measurement capabilities."
        )
    return "The degrees of equivalence show each participant where its measurements stand."
