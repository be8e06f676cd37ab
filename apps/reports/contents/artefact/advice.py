"""What the results say about the choice of method, for the participants who make it."""

from collections import Counter
from collections.abc import Sequence

from apps.metrology.artefact.advice import CAUTION, Advice, advice_on
from apps.metrology.artefact.methods import usable
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.presentation.table import Table, columns, row
from apps.presentation.text import see, text
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import method_label
from apps.reports.document.blocks import paragraph


def advice(snapshot: ArtefactSnapshot, results: Sequence[ArtefactResult]) -> Blocks:
    able = [method.key for method in usable(snapshot)]
    solved = {(p.series, p.point): p for result in results for p in result.points if not p.problem}
    by_series: dict[str, list[Advice]] = {series.key: [] for series in snapshot.series}
    for point in solved.values():
        if (found := advice_on(point)) and found.suited:
            by_series[point.series].append(found.among(able))
    if snapshot.loops or not any(by_series.values()):  # loops leave no choice
        return ()
    several = any(len(own) > 1 for own in by_series.values())
    table = Table(
        anchor="table_advice",
        caption=text(
            "Whether the results pass each test at the 5\u00a0% level, and the methods that suit."
        ),
        columns=columns("Series", "Homogeneity", "Symmetry", "Normality", "Methods that suit"),
        rows=tuple(
            row(key, *(_passed(own, index) for index in range(3)), _suited(snapshot, own))
            for key, own in by_series.items()
            if own
        ),
        note=text(
            "Figures count the points that pass; by chance alone, one in twenty fails. The "
            "methods are those for the most common outcome. "
            * several
            + "Symmetry and normality need five results."
        ),
    )
    opening = paragraph(
        "As advice, {} tests whether the results that may enter the reference agree within their "
        "stated uncertainties (Cochran's *Q*), lie symmetrically (Miao–Gel–Gastwirth) and have a "
        "Gaussian shape (Shapiro–Wilk). {}",
        *(see(table.anchor), CAUTION),
    )
    return opening, table


def _passed(found: Sequence[Advice], index: int) -> str:
    tested = [each.checks[index] for each in found if each.checks[index].p_value is not None]
    passed = sum(not check.failed for check in tested)
    if not tested:
        return "not tested"
    return f"{passed} of {len(tested)}" if len(found) > 1 else "yes" if passed else "no"


def _suited(snapshot: ArtefactSnapshot, found: Sequence[Advice]) -> str:
    ((keys, _),) = Counter(each.suited for each in found).most_common(1)
    return "; ".join(method_label(snapshot, key) for key in keys)
