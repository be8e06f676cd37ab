"""Whether published figures agree with recomputed ones, beyond the noise of floating point."""

import math
from dataclasses import dataclass, field

# Sentences, which a later version may word differently.
_WORDING = {"suspects", "left_out", "notes", "warnings", "description", "reason", "problem"}
_NAMES = ("series", "point", "instrument", "participant", "site", "first", "second")
# Figures with no unit, for which the uncertainty beside them is no yardstick.
_PURE = {
    "weight",
    "chi_squared",
    "p_value",
    "standardised_residual",
    "dof",
    "correlations",
    "share",
    "scale",
    "r",
}

_TOLERANCE = 1e-6  # of the uncertainty
_ROUNDING_STEPS = 8


@dataclass
class Comparison:
    figures: int = 0
    discrepancies: list[str] = field(default_factory=list)

    def compare(
        self, published: object, again: object, place: str, u: float = 1.0, exactly: bool = False
    ) -> None:
        """Unless `exactly`, `again` may have keys that a later version has added."""
        if isinstance(published, dict) and isinstance(again, dict):
            names = ", ".join(str(again[key]) for key in _NAMES if key in again)
            place += f" ({names})" if names else ""
            u = again.get("u") or again.get("U") or u
            for key in published | again if exactly else published:
                if key not in _WORDING:
                    scale = 1.0 if key in _PURE else u
                    self.compare(published.get(key), again.get(key), f"{place} {key}", scale)
        elif isinstance(published, list) and isinstance(again, list):
            if len(published) != len(again):
                self._differ(place, f"{len(published)} entries", len(again))
                return
            for ours, theirs in zip(published, again, strict=True):
                self.compare(ours, theirs, place, u, exactly)
        elif isinstance(again, float) and type(published) in (int, float):
            self.figures += 1
            slack = _TOLERANCE * u + _ROUNDING_STEPS * math.ulp(again)
            if not again - slack <= published <= again + slack:  # type: ignore[operator]
                self._differ(place, published, again)
        elif published != again:
            self._differ(place, published, again)

    def _differ(self, place: str, published: object, again: object) -> None:
        self.discrepancies.append(
            f"{place} is published as {published!s:.80}, and the inputs give {again!s:.80}."
        )
