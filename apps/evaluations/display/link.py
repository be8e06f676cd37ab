"""An artefact comparison's link, as the pilot entered it."""

from collections import defaultdict
from collections.abc import Sequence

from apps.evaluations.display.tables import DOUBTFUL, Column, Row, Table, quantity
from apps.metrology.artefact.snapshot import ArtefactSnapshot, EarlierEquivalence, Link
from apps.metrology.rounding import format_number


def summary(setup: ArtefactSnapshot, link: Link) -> Table:
    relative = {each.key for each in setup.series if each.relative}
    groups = defaultdict(list)
    for each in link.equivalences:
        groups[each.participant, each.series].append(each)
    rows = []
    for (name, key), own in groups.items():
        unscaled = key in relative and any(each.reference is None for each in own)
        how = "As absolute figures" if unscaled or key not in relative else "As relative figures"
        r = " to ".join(map(format_number, sorted({f(e.r for e in own) for f in (min, max)})))
        rows.append(Row([name, key, str(len(own)), r, how], DOUBTFUL * unscaled))
    columns = [Column("Laboratory"), Column("Series"), quantity("Results")]
    columns += [quantity("Correlation [r]"), Column("They carry over")]
    return Table("Earlier results", columns, rows, f"Earlier results in {link.earlier_comparison}")


def figures(setup: ArtefactSnapshot, equivalences: Sequence[EarlierEquivalence]) -> Table:
    columns = [Column("Laboratory"), Column("Of"), quantity("[d]"), quantity("[U]")]
    columns += [quantity("Earlier reference value"), quantity("[r]")]
    rows = [
        Row(
            [
                each.participant,
                setup.place(each.series, each.point),
                *map(format_number, (each.d, each.U, each.reference, each.r)),
            ]
        )
        for each in equivalences
    ]
    caption = "In the unit of the earlier series. U is expanded with k = 2."
    return Table("Earlier figures", columns, rows, caption)
