from apps.formats import annex_b
from apps.formats.tables import typed_table

HEADINGS = list(annex_b.HEADINGS.values())
ROW = [
    "2016-10-03",
    "18:00 - 09:00",
    "AG-1",
    "",
    "AG",
    "22, 100",
    "979622761.2",
    "127.0",
    "-310.6",
    "1.3",
    "2.4",
    "57",
]


def row(**changes):
    return list((dict(zip(annex_b.HEADINGS, ROW, strict=True)) | changes).values())


def read(*rows, headings=None, **context):
    table = typed_table(list((annex_b.HEADINGS | (headings or {})).values()), rows)
    return annex_b.read_annex_b([table], annex_b.NetworkContext(**context))
