"""The roles in Annex B. A table's `name` is its gravimeter, and the `unit` of a time its zone."""

from apps.formats.mapped.roles import NOT_READ, NOT_USED, RESULTS, VALUE_UNIT, item_roles
from apps.formats.mapping import Role, Vocabulary

APPLIED = "corrections"
CORRECTION, CORRECTION_U, CORRECTION_NAME = "correction", "correction-u", "correction-name"

VOCABULARY = Vocabulary(
    kind="annex-b",
    tables={
        RESULTS: Role("Results", "figure", ("name",)),
        APPLIED: Role("Corrections already applied", "factor", ("name",)),
        **NOT_USED,
    },
    items=item_roles(),
    fields={
        "date": Role("Date", "label"),
        "time": Role("Time, from and to", "label", ("unit",)),
        "start": Role("Start", "label", ("unit",)),
        "end": Role("End", "label"),
        "end_date": Role("End date", "label"),
        "zone": Role("Time zone", "label"),
        "instrument": Role("Gravimeter", "label"),
        "operators": Role("Operators", "label"),
        "site": Role("Site", "label"),
        "sets_and_drops": Role("Sets and drops", "label"),
        "g": Role("g at the measurement height", "figure", ("unit",)),
        "height_m": Role("Measurement height", "figure", ("unit",)),
        "vgg": Role("Vertical gravity gradient", "figure", ("unit",)),
        "reproducibility": Role("Long-term reproducibility", "figure", ("unit",)),
        "u": Role("Standard uncertainty u", "figure", ("unit",)),
        "U": Role("Expanded uncertainty U", "figure", ("unit", "k")),
        "k": Role("Coverage factor k", "factor"),
        "dof": Role("Degrees of freedom", "factor"),
        VALUE_UNIT: Role("Unit of the figures before it", "label"),
        CORRECTION: Role("Applied correction", "factor", ("name", "unit")),
        CORRECTION_U: Role("Uncertainty of a correction", "factor", ("name", "unit", "k")),
        CORRECTION_NAME: Role("Name of the correction", "label"),
        **NOT_READ,
    },
)
