"""Works out a printed formula as a reader would, from the tree that every format sets."""

import operator
from dataclasses import dataclass, field

import numpy as np

from apps.presentation.formula import Term

RELATIONS = ("=", "≤", "∝", "→")
_INDICES = set("ijk")
_FUNCTIONS = {"max": max, "min": min}


def written(term):
    """Such as "u_ref^2"."""
    if term.kind == "scripts":
        base, low, high = map(written, term.parts)
        return base + f"_{low}" * bool(low) + f"^{high}" * bool(high)
    inside = ("/" if term.kind == "fraction" else "").join(map(written, term.parts))
    return term.text[0] + inside + term.text[1] if term.kind == "fence" else term.text + inside


def split(terms, signs):
    """The runs between these operators, and the operators."""
    runs, found, barred = [[]], [], False
    for term in terms:
        barred ^= term.text == "|"
        if not barred and term.kind in ("operator", "space") and term.text in signs:
            runs.append([])
            found.append(term.text)
        else:
            runs[-1].append(term)
    return runs, found


def statements(formula):
    """Each as its sides and the relations between them."""
    runs, _ = split(formula.term.parts, ("", ",", "."))
    return [split(run, RELATIONS) for run in runs if run]


@dataclass
class Calculator:
    """`known` has each symbol by its name, less its indices, or a function by its whole text.

    `over` gives the values that a summed index takes, given those that are bound.
    """

    known: dict
    over: object
    bound: dict = field(default_factory=dict)

    def at(self, **indices):
        return Calculator(self.known, self.over, self.bound | indices)

    def __call__(self, terms):
        runs, signs = split(terms, ("+", "−", "∓"))
        total = self._product(runs[0]) if runs[0] else 0
        for sign, run in zip(signs, runs[1:], strict=True):
            minus = sign == "−" or (sign == "∓" and self.bound["i"] in self.over("i", self.bound))
            total = total + (-1 if minus else 1) * self._product(run)
        return total

    def _each(self, indices, terms):
        if not indices:
            return [self(terms)]
        values = self.over(indices[0], self.bound)
        return [v for n in values for v in self.at(**{indices[0]: n})._each(indices[1:], terms)]

    def _product(self, terms):
        value, terms = 1.0, list(terms)
        while terms:
            divide = terms[0].text == "/"
            if divide or terms[0].text == "·":
                terms.pop(0)
            # After a matrix, 1 is a column of ones.
            ones = written(terms[0]) == "1" and np.ndim(value) > 0
            factor = self._factor(terms)
            factor = np.ones(np.shape(value)[-1]) if ones else factor
            matrices = np.ndim(value) and np.ndim(factor)
            value = (operator.truediv if divide else np.dot if matrices else operator.mul)(
                value, factor
            )
        return value

    def _factor(self, terms):
        """Takes its terms off the front."""
        term = terms.pop(0)
        base, low, high = term.parts if term.kind == "scripts" else (term, Term("row"), Term("row"))
        indices = [letter for letter in written(low) if letter in _INDICES] * (low.kind != "word")
        name = base.text + f"_{written(low)}" * (bool(written(low)) and not indices)
        if base.text == "∑" or (base.text in _FUNCTIONS and indices):
            rest, terms[:] = terms[:], []
            return _FUNCTIONS.get(base.text, sum)(self._each(indices, rest))
        if base.text == "median":  # of what stands between bars
            inside, terms[:] = terms[1:-1], []
            return np.median(np.abs(self._each("i", inside)))
        argument = terms[0] if terms and terms[0].kind == "fence" else None
        if argument and (call := name + written(argument)) in self.known:
            terms.pop(0)
            value = self._indexed(self.known[call], ["i"] * ("_i" in written(argument)))
        elif base.text in _FUNCTIONS or base.text == "diag":
            fence = terms.pop(0)
            fence, _, high = fence.parts if fence.kind == "scripts" else (fence, None, high)
            inside = fence.parts[0].parts
            if base.text == "diag":
                value = np.diag(self._each("j", inside) if "_j" in written(fence) else self(inside))
            else:
                value = _FUNCTIONS[base.text](map(self, split(inside, (",",))[0]))
        elif base.kind in ("row", "fence"):
            value = self(base.parts if base.kind == "row" else base.parts[0].parts)
        elif base.kind == "fraction":
            value = self([base.parts[0]]) / self([base.parts[1]])
        elif base.text[0].isdigit():
            value = np.ones(len(self.known["Z"])) if written(high) == "T" else float(base.text)
        else:
            exact = f"{name}_{''.join(indices)}"
            value = self._indexed(self.known[exact if exact in self.known else name], indices)
        return self._raised(value, high)

    def _indexed(self, value, indices):
        places = tuple(self.bound[index] for index in indices)
        return value[places[0] if len(places) == 1 else places] if places else value

    def _raised(self, value, high):
        if written(high) in ("", "T"):
            return np.transpose(value) if written(high) else value
        power = self([high])
        return np.linalg.matrix_power(value, int(power)) if np.ndim(value) == 2 else value**power
