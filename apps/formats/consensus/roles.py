"""The roles in a consensus table."""

from apps.formats.headings import HeadingParser
from apps.formats.mapped.roles import NOT_READ, NOT_USED, RESULTS, item_roles, measurement_roles
from apps.formats.mapping import Role, Vocabulary

PARSER = HeadingParser(lambda unit: False)
VOCABULARY = Vocabulary(
    kind="consensus",
    tables={RESULTS: Role("Results", "figure"), **NOT_USED},
    items=item_roles("name", "unit", "k"),
    fields={
        "lab": Role("Laboratory", "label"),
        **measurement_roles(),
        "dof": Role("Degrees of freedom", "factor"),
        "in_kcrv": Role("In the reference: yes or no", "factor"),
        "excluded": Role("Left out of the reference: yes or no", "factor"),
        **NOT_READ,
    },
)
