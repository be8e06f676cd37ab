"""The artefact design and its methods."""

from apps.metrology.artefact.evaluation import evaluate_artefacts
from apps.metrology.artefact.facts import facts
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.design import Design, Method

ARTEFACT = Design(
    key="artefact",
    label="Travelling artefacts",
    snapshot_type=ArtefactSnapshot,
    result_type=ArtefactResult,
    default_method="weighted-mean",
    evaluate=evaluate_artefacts,
    facts=facts,
    methods=(
        Method(
            key="weighted-mean",
            label="Weighted mean",
            description="At each point the reference value is the mean of the results, each "
            "weighing 1/u². It takes the stated uncertainties at face value, and suits results "
            "that pass the chi-squared test.",
        ),
        Method(
            key="lcs",
            label="Largest consistent subset",
            description="At each point the reference value is the weighted mean of the largest "
            "set of results that passes the chi-squared test at 95 % (Cox, Metrologia 44, 2007). "
            "Of several such sets, the one with the least chi-squared is taken. The other results "
            "receive a degree of equivalence but no weight.",
        ),
        Method(
            key="dersimonian-laird",
            label="DerSimonian–Laird",
            description="A random-effects mean. Scatter beyond the stated uncertainties is "
            "ascribed to a dark uncertainty τ, estimated from the excess of chi-squared over its "
            "degrees of freedom. Each result weighs 1/(u² + τ²), and τ is part of the uncertainty "
            "of each degree of equivalence.",
        ),
        Method(
            key="mandel-paule",
            label="Mandel–Paule",
            description="A random-effects mean. The dark uncertainty τ is the one that brings "
            "chi-squared down to its degrees of freedom. Each result weighs 1/(u² + τ²), and τ is "
            "part of the uncertainty of each degree of equivalence.",
        ),
        Method(
            key="power-moderated",
            label="Power-moderated mean",
            description="The Mandel–Paule mean with its weights moderated by the power "
            "α = 2 − 3/n of the uncertainties, for n results. With few results it is close to the "
            "arithmetic mean, so that one very small uncertainty cannot dominate.",
        ),
        Method(
            key="mean",
            label="Arithmetic mean",
            description="At each point every result in the reference has the same weight. The "
            "uncertainty of the mean is propagated from the stated uncertainties.",
        ),
        Method(
            key="median",
            label="Median",
            description="At each point the reference value is the median of the results, which a "
            "few outliers do not move. Its uncertainty, and those of the degrees of equivalence, "
            "come from seeded Monte Carlo draws of every result from a normal distribution.",
        ),
    ),
)
