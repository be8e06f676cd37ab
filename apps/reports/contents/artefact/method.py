"""The description of the artefact methods."""

from collections.abc import Sequence

from apps.metrology.artefact.design import ARTEFACT
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.reports.contents.design import Blocks
from apps.reports.document.blocks import Block, Paragraph, paragraph
from apps.reports.document.formula import formula
from apps.reports.document.text import Span, plain

_MEAN = (
    r'x_"ref" = u_"ref"^2 ∑_i \frac{x_i}{u_i^2}, \quad \frac{1}{u_"ref"^2} = ∑_i \frac{1}{u_i^2},'
)
_DEVIATION = 'u^2(d_i) = u_i^2 ∓ u_"ref"^2.'
_RANDOM_MEAN = (
    r'x_"ref" = u_"ref"^2 ∑_i \frac{x_i}{u_i^2 + τ^2}, \quad '
    r'\frac{1}{u_"ref"^2} = ∑_i \frac{1}{u_i^2 + τ^2},'
)
_RANDOM_DEVIATION = 'u^2(d_i) = u_i^2 + τ^2 ∓ u_"ref"^2.'
_BY_WEIGHT = 'u^2(d_i) = (1 − 2 w_i) u_i^2 + u_"ref"^2.'
_FORMULAS = {
    "weighted-mean": (_MEAN, _DEVIATION),
    "lcs": (
        r'χ^2 = ∑_i \frac{(x_i − x_"ref")^2}{u_i^2} ≤ χ_"0.95"^2(n − 1),',
        _MEAN,
        _DEVIATION,
    ),
    "dersimonian-laird": (_RANDOM_MEAN, _RANDOM_DEVIATION),
    "mandel-paule": (_RANDOM_MEAN, _RANDOM_DEVIATION),
    "power-moderated": (
        r'p_i = (u_i^2 + τ^2)^{−α/2} S^{α − 2}, \quad S^2 = "max"(s^2(x), n u_"MP"^2),',
        r'\frac{1}{u_"ref"^2} = ∑_i p_i, \quad w_i = p_i u_"ref"^2, \quad x_"ref" = ∑_i w_i x_i,',
        _BY_WEIGHT,
    ),
    "mean": (
        r'x_"ref" = \frac{1}{n} ∑_i x_i, \quad u_"ref"^2 = \frac{1}{n^2} ∑_i u_i^2, \quad '
        r"w_i = \frac{1}{n},",
        _BY_WEIGHT,
    ),
}


def method(snapshot: ArtefactSnapshot, methods: Sequence[str]) -> Blocks:
    periodic = any(series.period for series in snapshot.series)
    blocks: list[Block] = [
        paragraph(
            "Each series and point is evaluated alone. Laboratory *i* gives the value *x~i~* with "
            "the standard uncertainty *u~i~* = *U~i~*/*k~i~*; a relative uncertainty is a "
            "percentage of the laboratory's own value.{} The *n* results of {}, less any that the "
            "pilot excludes, may enter the reference value *x*~ref~. A degree of equivalence is",
            " Values of a periodic quantity are first brought onto one branch." * periodic,
            "all institutes" if snapshot.kind == "pilot-study" else "NMIs and DIs",
        ),
        formula(r'd_i = x_i − x_"ref", \quad U(d_i) = 2 u(d_i),'),
        paragraph("and a result is equivalent if |*d~i~*| ≤ *U*(*d~i~*)."),
    ]
    for key in methods:
        one = ARTEFACT.method(key)
        seed = f" The seed is {snapshot.seed}." * (key == "median")
        blocks.append(
            Paragraph((Span(f"{one.label}. ", bold=True), *plain(one.description + seed)))
        )
        blocks += map(formula, _FORMULAS.get(key, ()))
    written = "".join(source for key in methods for source in _FORMULAS.get(key, ()))
    conventions = {
        "∑": "Sums run over the results in the reference.",
        "∓": "The upper sign holds for a result in the reference, the lower for one outside it.",
        "w_i": "Outside the reference, *w~i~* = 0.",
        "MP": "In the power-moderated mean, *τ* and *u*~MP~ are those of the Mandel–Paule mean, "
        "and *s*(*x*) is the standard deviation of the values.",
    }
    if needed := [words for symbol, words in conventions.items() if symbol in written]:
        blocks.append(paragraph(" ".join(needed)))
    return tuple(blocks)
