"""The description of the network methods."""

from collections.abc import Sequence

from apps.metrology.network.design import NETWORK
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.reports.contents.design import Blocks
from apps.reports.document.blocks import Block, Paragraph, paragraph
from apps.reports.document.formula import formula
from apps.reports.document.text import Span, plain

_WEIGHTED = r"c_i = \frac{1/u_i^2}{∑_j 1/u_j^2}, \quad u_i^2 = \frac{1}{n_i} ∑_k u_{ik}^2"
_CONSTRAINT_WEIGHTS = {
    "unweighted": r"c_i = \frac{1}{N}",
    "weighted": _WEIGHTED,
    "correlated": _WEIGHTED,
}


def method(snapshot: NetworkSnapshot, methods: Sequence[str]) -> Blocks:
    outside = "" if snapshot.kind == "pilot-study" else " of NMIs and DIs"
    members = "the linking instruments" if snapshot.link else f"the instruments{outside}"
    level = 'd_"link".' if snapshot.link else "0."
    blocks: list[Block] = [
        paragraph(
            "Where an instrument's reference height and its operator's gradient are both known, "
            "the operator's transfer is undone first. A result at the height *z* is then "
            "transferred to *H* with the site's gradient, whose uncertainty is propagated:"
        ),
        formula(r"g(H) = g(z) + a p + b q, \quad p = H^2 − z^2, \quad q = H − z,"),
        formula('u^2(H) = u^2(z) + p^2 u_a^2 + q^2 u_b^2 + 2 p q "cov"(a, b).'),
        paragraph(
            "Where gravity is monitored, its variation about the mean over a reference period is "
            "removed. Where an operator has left out a correction, the pilot may add it, with a "
            "reason; its standard uncertainty *u*~c~ is added in quadrature."
        ),
        paragraph(
            "The reduced result of instrument *i* on site *k* is the sum of the site's value "
            "*g~k~*, the instrument's bias *δ~i~* and an error. One constraint fixes the level:"
        ),
        formula(r"g_{ik} = g_k + δ_i + ε_{ik}, \quad ∑_i c_i δ_i = " + level),
        paragraph(
            "The weights *c~i~* sum to 1 over the *N* instruments in the reference, which are {} "
            "less any that the pilot excludes. They are 0 for the other instruments, which still "
            "contribute their differences between sites. Instrument *i* has *n~i~* results.",
            members,
        ),
    ]
    for key in methods:
        one = NETWORK.method(key)
        blocks.append(Paragraph((Span(f"{one.label}. ", bold=True), *plain(one.description))))
        blocks.append(formula(_CONSTRAINT_WEIGHTS[key]))
    return (
        *blocks,
        paragraph(
            "Two results of one instrument have a covariance that follows from the submitted "
            "uncertainty *u* and long-term reproducibility *r*:"
        ),
        formula('s_i^2 = "min"_k "max"(0, u_{ik}^2 − r_{ik}^2).'),
        paragraph(
            "Where no reproducibility is stated, that term is *ρ* *u*^2^, with *ρ* = {}. A "
            "correction by the pilot to all of an instrument's results adds *u*~c~^2^ to it. An "
            "instrument's degree of equivalence is *d* = *δ~i~*, with the expanded uncertainty "
            "*U* = 2*u*(*δ~i~*); it is equivalent if |*d*| ≤ *U*. That of a pair is *δ~i~* − "
            "*δ~j~*, and its uncertainty allows for their covariance.",
            snapshot.correlation,
        ),
    )
