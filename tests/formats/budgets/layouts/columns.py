"""The columns of a sheet, and what each holds for a component in a band."""

import math

from tests.formats.budgets.layouts.known import COMPONENTS, combined

BY_BAND = ("limit", "expanded", "u", "contribution", "variance", "share")
_IN_THE_UNIT = ("limit", "expanded", "u", "contribution")
_ROOTS = {"rectangular": "√3", "triangular": "√6", "arcsine": "√2"}
# The ways from an input to its contribution.
_CHAINS = (
    "contribution",
    "u",
    "distribution contribution",
    "distribution divisor u",
    "u sensitivity",
    "u sensitivity contribution",
    "u distribution sensitivity contribution",
    "limit distribution divisor",
    "limit distribution divisor u",
    "limit distribution contribution",
    "limit distribution divisor sensitivity",
    "limit distribution divisor sensitivity contribution",
    "limit distribution divisor u sensitivity contribution",
    "limit distribution u sensitivity variance",
    "expanded k",
    "expanded k u",
    "expanded k sensitivity contribution",
)


class Columns:
    """Also keeps the least and the greatest contribution that each row's rounded figures give."""

    def __init__(self, style, chains=_CHAINS):
        self.style, maybe = style, style.maybe
        chain = style.chance.choice(chains).split()
        # Each input has its own unit only where a contribution shows the result's.
        self.own_units = {"sensitivity", "contribution"} <= set(chain) and not style.power
        self.own_units &= bool(style.unit) and maybe(0.7)
        self._unit_column = self.own_units and maybe(0.6)
        self._signed = maybe(0.4)
        self._infinite = style.chance.choice(("∞", "inf", "", "1000"))
        self._readings = {}
        wanted = {
            **{"number": maybe(0.35), "name": True, "symbol": maybe(0.25)},
            **{"estimate": self.own_units and maybe(0.6), "unit": self._unit_column},
            **{"type": maybe(0.3), **dict.fromkeys(chain, True)},
            "variance": "variance" in chain or (chain[-1] == "contribution" and maybe(0.15)),
            **{"share": maybe(0.2), "dof": maybe(0.3), "remark": maybe(0.1)},
        }
        self.keys = [key for key, is_wanted in wanted.items() if is_wanted]
        # The column under which totals stand.
        self.result = [key for key in self.keys if key in _IN_THE_UNIT][-1]
        self.is_complete = self.result == chain[-1] and self.result in ("u", "contribution")

    def unit(self, key):
        style = self.style
        if key == "variance":
            unit = style.full_unit
            return (
                (f"{unit}²" if unit.isalpha() or len(unit) == 1 else f"({unit})²") if unit else ""
            )
        if key == "share":
            return "%"
        has_it = key == "contribution" or (key in _IN_THE_UNIT and not self.own_units)
        return style.full_unit if has_it else ""

    def heading(self, key):
        style, word = self.style, self.style.words[key]
        if key == "share" and word == "Contribution" and "%" in style.unit:
            word = "Relative contribution to the variance"
        if key in ("share", "variance") and style.unit_place != "row":
            return style.with_unit(word, self.unit(key))
        return style.heading(word) if self.unit(key) else word

    def cell(self, key, component, band):
        style, words, distribution = self.style, self.style.words, component.distribution
        contribution = component.contributions[band]
        if key in ("limit", "expanded", "u"):
            return self._input(key, component, band)
        match key:
            case "number":
                return COMPONENTS.index(component) + 1
            case "name":
                return words[component.name]
            case "symbol":
                return component.symbol
            case "estimate":
                return style.figure(component.estimate, self._own_unit(component), 4)
            case "unit":
                return component.unit or style.unit
            case "type":
                return "A" if distribution == "normal" else "B"
            case "distribution" if distribution == "k2":
                return words["normal"] + ("" if "divisor" in self.keys else " (k=2)")
            case "distribution":
                return words[distribution]
            case "divisor" if distribution in _ROOTS:
                root = style.figure(component.divisor, digits=max(3, style.digits))
                return _ROOTS[distribution] if style.root_signs else root
            case "divisor":
                return component.divisor
            case "k":
                return _coverage_factor(component)
            case "sensitivity":
                return style.figure(self._sensitivity(component), digits=2)
            case "contribution":
                signed = self._signed and "sensitivity" in self.keys and component.sensitivity < 0
                figure = style.amount(-contribution if signed else contribution)
                self._note(component, band, style.known(figure))
                return figure
            case "variance":
                figure = self.variance(contribution)
                self._note(component, band, float(figure.value) ** 0.5 / self._scale)
                return figure
            case "share":
                return style.figure(100 * (contribution / combined(band)) ** 2, digits=3)
            case "dof":
                return component.dof if component.dof < math.inf else self._infinite
        return words["certificate"] if distribution == "k2" else ""

    @property
    def _scale(self):
        return 10.0 ** (self.style.size - self.style.power)

    def variance(self, known):
        return self.style.figure((known * self._scale) ** 2)

    def _sensitivity(self, component):
        if "sensitivity" not in self.keys:
            return 1
        return component.sensitivity * (self._scale if self.own_units and component.unit else 1)

    def _own_unit(self, component):
        return "" if self._unit_column else component.unit or self.style.unit

    def _input(self, key, component, band):
        factor = {"limit": component.divisor, "expanded": _coverage_factor(component), "u": 1}[key]
        factor /= abs(self._sensitivity(component))
        known = component.contributions[band] * factor
        figure = self.style.amount(known)
        if self.own_units:
            figure = self.style.figure(known * self._scale, self._own_unit(component))
        self._note(component, band, self.style.known(figure) / factor)
        return figure

    def _note(self, component, band, contribution):
        self._readings.setdefault((component, band), []).append(contribution)

    def bounds(self, band):
        """Between which u lies, whichever of each row's figures it is computed from."""
        rows = [
            [each.contributions[band], *self._readings.get((each, band), ())] for each in COMPONENTS
        ]
        return math.hypot(*map(min, rows)), math.hypot(*map(max, rows))


def _coverage_factor(component):
    return {"normal": 1, "triangular": 3}.get(component.distribution, 2)
