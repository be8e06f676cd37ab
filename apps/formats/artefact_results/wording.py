"""The words in a laboratory's sheet that come from the protocol."""

import re

from apps.formats.artefact_results import clues
from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.headings import HeadingParser
from apps.formats.unit_symbols import is_number_unit, power_between

# In KeyComp's own headings, which a series of such a name must not disturb.
_OWN_WORDS = re.compile("series|point|value|u|k|date|unit|of|the|uncertainty", re.IGNORECASE)


def point_names(context: ArtefactContext) -> list[str]:
    points = (point for series in context.series for point in context.points_of(series.key))
    return [point for point in dict.fromkeys(points) if isinstance(point, str)]


def heading_parser(context: ArtefactContext) -> HeadingParser:
    units = {context.point_unit, *(series.unit for series in context.series)} - {""}
    kept = {word for text in (*units, context.point_name) for word in clues.words(text)}

    def expected(text: str) -> bool:
        if not text or text == "1":
            return text in units
        return is_number_unit(text) or any(power_between(text, u) is not None for u in units)

    names = [
        name for each in context.series for name in (*clues.spellings(each), *clues.synonyms(each))
    ]
    return HeadingParser(
        expected,
        (
            name
            for name in (*names, *point_names(context))
            if not all(word in kept or _OWN_WORDS.fullmatch(word) for word in clues.words(name))
        ),
    )
