"""The roles in a laboratory's sheet of results. The option `name` gives a point."""

from apps.formats.mapped.roles import NOT_READ, NOT_USED, RESULTS, item_roles, measurement_roles
from apps.formats.mapping import Role, Vocabulary

POINT_UNIT = "point-unit"

VOCABULARY = Vocabulary(
    kind="results",
    tables={RESULTS: Role("Results", "figure", ("series",)), **NOT_USED},
    items=item_roles("series", "name", "unit", "k"),
    fields={
        "series": Role("Series, artefact or quantity", "label"),
        "point": Role("Point", "label", ("unit", "series")),
        **measurement_roles("series", "name"),
        POINT_UNIT: Role("Unit of the point", "label", ("series",)),
        "dof": Role("Degrees of freedom", "factor", ("series", "name")),
        "date": Role("Date of measurement", "label", ("series",)),
        **NOT_READ,
    },
)
