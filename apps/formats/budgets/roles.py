"""The roles in a budget's sheet."""

from apps.formats.mapping import HEADING, NOTE, UNUSED, Role, Vocabulary
from apps.formats.mapping.model import Option

_SCOPE: tuple[Option, ...] = ("band", "series")
_FIGURES: tuple[Option, ...] = ("unit", *_SCOPE)

VOCABULARY = Vocabulary(
    kind="budget",
    tables={
        "instrument": Role("Budget", "figure", ("name", "unit")),
        "site": Role("Site-dependent budget", "figure", ("name", "unit")),
        "band": Role("Budget for a band or a series", "figure", ("name", "unit", *_SCOPE)),
        "exported": Role("Budget, as KeyComp exports it", "figure"),
        "continued": Role("Continues the budget above", "figure"),
        "correlations": Role("Correlations, for the budget above", "factor"),
        UNUSED: Role("Not used", "unused"),
    },
    items={
        HEADING: Role("Heading", "label"),
        "component": Role("Component", "figure", ("name", "unit", "k", *_SCOPE)),
        "part": Role("Part of a component", "unused"),
        "covariance": Role("Covariance term", "figure", _FIGURES),
        "subtotal": Role("Subtotal", "unused"),
        "total-variance": Role("Total: sum of variances", "total", _FIGURES),
        "total-u": Role("Total: standard uncertainty u", "total", _FIGURES),
        "total-dof": Role("Total: degrees of freedom", "total", _SCOPE),
        "total-k": Role("Total: coverage factor k", "total", _SCOPE),
        "total-U": Role("Total: expanded uncertainty U", "total", ("unit", "k", *_SCOPE)),
        "total-U-relative": Role("Total: relative U", "total", _FIGURES),
        "total-U-uncorrected": Role("Total: U, corrections not applied", "total", _FIGURES),
        "total-correction": Role("Total: correction", "total", _FIGURES),
        NOTE: Role("Title or note", "unused"),
        UNUSED: Role("Not used", "unused"),
    },
    fields={
        "name": Role("Name", "label", _SCOPE),
        "contribution": Role("Contribution |c|·u", "figure", ("unit", "k", *_SCOPE)),
        "variance-contribution": Role("Contribution to the variance", "figure", _FIGURES),
        "standard": Role("Standard uncertainty u(x)", "figure", _FIGURES),
        "input": Role("Uncertainty, to be divided", "figure", ("unit", "k", *_SCOPE)),
        "type-a": Role("Type A: standard deviation", "figure", _FIGURES),
        "type-b": Role("Type B: half-width", "figure", ("unit", "k", *_SCOPE)),
        "variance": Role("Variance u²(x)", "figure", _FIGURES),
        "divisor": Role("Divisor or coverage factor", "factor", _SCOPE),
        "multiplier": Role("Multiplier, such as 0.58", "factor", _SCOPE),
        "distribution": Role("Distribution", "factor", _SCOPE),
        "sensitivity": Role("Sensitivity coefficient", "factor", _SCOPE),
        "dof": Role("Degrees of freedom", "factor", _SCOPE),
        "correction": Role("Correction", "factor", _FIGURES),
        "covariance": Role("Covariance term (exported budgets)", "figure"),
        "correlated-with": Role("Correlated with", "label"),
        "correlation": Role("Correlation coefficient", "factor"),
        "unit": Role("Unit of the input", "label", _SCOPE),
        "contribution-unit": Role("Unit of the contribution", "label", _SCOPE),
        "sensitivity-unit": Role("Unit of the coefficient", "label", _SCOPE),
        "band": Role("Band", "label", ("unit",)),
        "series": Role("Series", "label"),
        "evaluation": Role("Type, A or B", "label", _SCOPE),
        "estimate": Role("Estimate of the quantity", "unused", _SCOPE),
        "share": Role("Share of the total", "unused"),
        "remark": Role("Remark", "unused"),
        "unread": Role("Not read (exported budgets)", "unused"),
        UNUSED: Role("Not used", "unused"),
    },
)
