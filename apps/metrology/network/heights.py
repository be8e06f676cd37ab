"""Whether an operator's own transfer in height can be undone."""

import re
from decimal import Decimal

from apps.metrology.network.snapshot import Instrument, Observation

# m. The height at which a model's result does not depend on the gradient.
USUAL_HEIGHTS = {"FG5X": Decimal("1.27"), "FG5": Decimal("1.21"), "A10": Decimal("0.70")}
# Instruments of one model differ by about this much, and so do set-ups of one instrument.
SAME_HEIGHT = Decimal("0.025")
_MODEL = re.compile(r"(?<![A-Z0-9])(FG[ -]?5[ -]?X|FG[ -]?5(?![ -]?[LX]\b)|A[ -]?10(?!\d))")


def usual_height(instrument: Instrument) -> tuple[str, Decimal] | None:
    """Its model and that model's height. With no model stated, its name may tell."""
    if found := _MODEL.search((instrument.model or instrument.name).upper()):
        model = re.sub("[ -]", "", found[1])
        return model, USUAL_HEIGHTS[model]
    return None


def kept_transfer(instrument: Instrument, observation: Observation) -> str:
    """Why a result that seems to have been transferred cannot be brought back; "" if it can."""
    own, no_gradient = instrument.reference_height_m, observation.vgg is None
    if own is not None:
        if no_gradient and abs(own - observation.height_m) > SAME_HEIGHT:
            return f"the gravimeter's reference height is {own:f} m, and Annex B gives no gradient"
    elif (usual := usual_height(instrument)) and abs(usual[1] - observation.height_m) > SAME_HEIGHT:
        lacking = ", nor Annex B a gradient" if no_gradient else ""
        return (
            f"an {usual[0]} measures at about {usual[1]} m, and Annex A gives no reference "
            f"height{lacking}"
        )
    return ""
