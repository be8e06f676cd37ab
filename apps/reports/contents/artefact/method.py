"""The description of the artefact methods, and of what makes results depend on each other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.metrology.artefact.methods import method_of, named_candidates, usable
from apps.metrology.artefact.methods.base import ConsensusMethod
from apps.metrology.artefact.options import describe_options
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Drift
from apps.reports.contents.artefact.panels import has_points
from apps.reports.contents.design import Blocks
from apps.reports.contents.wording import listed
from apps.reports.document.blocks import Block, Paragraph, paragraph
from apps.reports.document.formula import formula
from apps.reports.document.table import Table, columns, row, without_empty_columns
from apps.reports.document.text import Span, Text, plain, see, text

USUAL_CANDIDATES = ("weighted-mean", "lcs")

_CONVENTIONS = {
    "∑": "Sums run over the results in the reference.",
    "∓": "The upper sign holds for a result in the reference, the lower for one outside it.",
    "∝": "The weights *w~i~* sum to 1.",
    "w_i": "Outside the reference, *w~i~* = 0.",
}
_FITTED = (
    "the {} fitted to the monitoring results by least squares, with the weights 1/*u*~m~^2^. Where "
    "no repeatability *u*~m~ is stated, it is taken from the residuals"
)
_FUNCTIONS = {
    "linear": text(_FITTED, "straight line"),
    "quadratic": text(_FITTED, "parabola"),
    "interpolated": text(
        "made of straight lines between successive monitoring results, each of which has the "
        "repeatability *u*~m~"
    ),
}


def candidates_for(snapshot: ArtefactSnapshot) -> tuple[str, ...]:
    """A protocol's snapshot has no assigned values, so there the pilot's method tells."""
    able = [method.key for method in usable(snapshot)]
    if named := named_candidates(snapshot):
        return tuple(key for key in named if key in able or not snapshot.results)
    if snapshot.method and method_of(snapshot.method).takes_assigned:
        return (snapshot.method,)
    usual = ("generalised-mean",) * snapshot.correlated + USUAL_CANDIDATES
    return tuple([key for key in usual if key in able] or able)


def method(snapshot: ArtefactSnapshot, methods: Sequence[str]) -> Blocks:
    chosen = [method_of(key) for key in methods]
    by_factor = not all(one.equivalence_by_interval for one in chosen)
    periodic = any(series.period for series in snapshot.series)
    scope = f"Each series{' and point' * has_points(snapshot)} is evaluated alone"
    reference = text(
        "The *n* results of {}, less any that the pilot excludes, may enter the reference value "
        "*x*~ref~.",
        "all institutes" if snapshot.kind == "pilot-study" else "NMIs and DIs",
    )
    if all(one.takes_assigned for one in chosen):
        reference = text("The reference value *x*~ref~ has the standard uncertainty *u*~ref~.")
    blocks: list[Block] = [
        paragraph(
            "{}. Laboratory *i* gives the value *x~i~* with "
            "the standard uncertainty *u~i~* = *U~i~*/*k~i~*; a relative uncertainty is a "
            "percentage of the laboratory's own value.{} {} A degree of equivalence is",
            scope + ", except that loops are evaluated together" * bool(snapshot.loops),
            " Values of a periodic quantity are first brought onto one branch." * periodic,
            reference,
        ),
        formula(r'd_i = x_i − x_"ref",' + r" \quad U(d_i) = 2 u(d_i)," * by_factor),
        paragraph("and a result is equivalent if |*d~i~*| ≤ *U*(*d~i~*)."),
        *_covariance(snapshot),
        *_options(snapshot, chosen),
    ]
    written = ""
    for one in chosen:
        drawn = " The draws have the covariance V." * snapshot.correlated
        scatter = one.scatter_formulas if snapshot.uncertainty == "scatter" else ()
        seed = f"{drawn} The seed is {snapshot.seed}." * (one.seeded and not scatter)
        blocks.append(
            Paragraph((Span(f"{one.label}. ", bold=True), *plain(one.description + seed)))
        )
        formulas = scatter or (one.correlated_formulas if snapshot.correlated else one.formulas)
        blocks += map(formula, formulas)
        written += "".join(formulas)
    needed = [words for symbol, words in _CONVENTIONS.items() if symbol in written]
    if needed := needed + list(dict.fromkeys(one.legend for one in chosen if one.legend)):
        blocks.append(paragraph(" ".join(needed)))
    return tuple(blocks)


def _headed(heading: str, words: Text) -> Paragraph:
    return Paragraph((Span(f"{heading}. ", bold=True), *words))


def _options(snapshot: ArtefactSnapshot, chosen: Sequence[ConsensusMethod]) -> Iterator[Block]:
    others = [one.label for one in chosen if not one.scatter_formulas]
    if len(others) == len(chosen):
        snapshot = replace(snapshot, uncertainty="propagated", coverage="2")
    sentences = describe_options(snapshot)
    if others and snapshot.uncertainty == "scatter":
        sentences.append(f"These methods keep their usual uncertainty: {'; '.join(others)}.")
    if sentences:
        yield _headed("Options", plain(" ".join(sentences)))


def _covariance(snapshot: ArtefactSnapshot) -> Iterator[Block]:
    if not snapshot.correlated:
        return
    stated = [text(", except as {} states", see("table_correlations"))] * bool(
        snapshot.correlations
    )
    yield _headed(
        "Covariance",
        text(
            "The results are not independent. Their covariance starts as *V~ij~* = "
            "*r~ij~* *u~i~* *u~j~*, and is propagated through the reference value and every degree "
            "of equivalence. Different laboratories have *r~ij~* = 0{}.",
            stated[0] if stated else "",
        ),
    )
    if snapshot.correlations:
        limited = any(one.series for one in snapshot.correlations)
        yield without_empty_columns(
            Table(
                anchor="table_correlations",
                caption=text("Correlations between laboratories."),
                columns=columns("Laboratory", "With", text("*r*"), "Series"),
                rows=tuple(
                    row(one.first, one.second, one.r, one.series or "all" * limited)
                    for one in snapshot.correlations
                ),
            )
        )
    for loops in snapshot.loops:
        yield _headed(
            "Loops",
            text(
                "The series {} travel in separate loops, and each has its own reference value. "
                "The laboratories that measure in more than one join them: one laboratory's "
                "results have the correlation {}.",
                *(listed(loops.series), f"{loops.correlation:f}".replace("-", "−")),
            ),
        )
    if snapshot.drift:
        yield from _drift(snapshot.drift)


def _drift(drift: Drift) -> Iterator[Block]:
    yield _headed(
        "Drift",
        text(
            "The results{} are corrected for the artefacts' drift to the epoch *t*~0~, {}, at "
            "which the reference value holds. The drift function *f* is {}. A result measured at "
            "*t~i~* receives the correction *c~i~*, which is linear in the monitoring results *m*:",
            f" of {listed(drift.series)}" * bool(drift.series),
            drift.epoch or "the mean date of the results",
            _FUNCTIONS.get(drift.model, drift.model),
        ),
    )
    yield formula(r'c_i = f(t_0) − f(t_i), \quad c = G m, \quad V → V + G "diag"(u_"m"^2) G^"T".')
    if drift.model == "interpolated":
        yield paragraph(
            "Each *V~ii~* also gains a twelfth of the square of the step between the two "
            "monitoring results around *t~i~*, since the artefact may have changed at any time "
            "between them."
        )
