"""The computed figures that the pilot's text can cite, each as the tables print it."""

from collections.abc import Iterator

from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.quantity import Quantity as Quantity

MEANINGS = {
    "reference": "Reference value",
    "reference.u": "Standard uncertainty of the reference value",
    "reference.U": "Expanded uncertainty of the reference value",
    "doe": "Degree of equivalence, d ± U",
    "doe.d": "d of a degree of equivalence",
    "doe.U": "U of a degree of equivalence",
    "doe.En": "En of a degree of equivalence",
    "doe.sd": "Standard deviation of the degrees of equivalence",
    "linked": "Linked degree of equivalence, d ± U",
    "linked.d": "d of a linked degree of equivalence",
    "linked.U": "U of a linked degree of equivalence",
    "linked.En": "En of a linked degree of equivalence",
    "link": "Linking converter, d ± u",
    "tau": "Dark uncertainty",
    "chi-squared": "Chi-squared",
    "birge": "Birge ratio",
}


def quantities(snapshot: Snapshot, result: Evaluation) -> Iterator[Quantity]:
    return iter(CONTENTS[snapshot.design].quantities(snapshot, result))
