"""The roles that all sheets of results share: Annex B, artefact results and consensus tables."""

from apps.formats.mapping import HEADING, NOTE, UNUSED, Role
from apps.formats.mapping.model import Option

RESULTS, RESULT, SUMMARY, REMARK = "results", "result", "summary", "remark"
VALUE_UNIT, UNCERTAINTY_UNIT, PAIR = "unit", "uncertainty-unit", "value-and-U"

NOT_USED = {UNUSED: Role("Not used", "unused")}
NOT_READ = {REMARK: Role("Remark or condition", "unused"), **NOT_USED}


def item_roles(*options: Option) -> dict[str, Role]:
    return {
        HEADING: Role("Heading", "label"),
        RESULT: Role("Result", "figure", options),
        SUMMARY: Role("Mean or other summary, left out", "total"),
        NOTE: Role("Title or note", "unused"),
        **NOT_USED,
    }


def measurement_roles(*scope: Option) -> dict[str, Role]:
    """A value and its uncertainty. `scope` holds the options that say of what."""
    return {
        "value": Role("Value", "figure", ("unit", *scope)),
        "U": Role("Expanded uncertainty U", "figure", ("unit", "k", *scope)),
        "u": Role("Standard uncertainty u", "figure", ("unit", *scope)),
        PAIR: Role("Value ± uncertainty", "figure", ("unit", "k", *scope)),
        "k": Role("Coverage factor k", "factor", scope),
        VALUE_UNIT: Role("Unit of the value", "label", scope),
        UNCERTAINTY_UNIT: Role("Unit of the uncertainty", "label", scope),
    }
