"""The sites and their gradients, g(z) = a z² + b z."""

from collections.abc import Iterable, Sequence
from typing import Any

from apps.formats import cells
from apps.formats.annex_b.slips import check_gradient
from apps.formats.columns import SITE, Column, Layout
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import Record, read_records, require_rows
from apps.formats.tables import Table, write_csv
from apps.formats.units import COVARIANCE, CURVATURE, GRADIENT
from apps.metrology.network.snapshot import Site

_LAYOUT = Layout(
    "the sites",
    (
        Column("site", "site", SITE, required=True),
        Column("a", "a", "a", quantity=CURVATURE),
        Column("u_a", "u_a", "[uσ]a", quantity=CURVATURE),
        Column("b", "b", "b|vgg|(vertical)?(gravity)?gradient", required=True, quantity=GRADIENT),
        Column("u_b", "u_b", "[uσ](b|vgg|gradient)", quantity=GRADIENT),
        Column("cov_ab", "cov_ab", "(cov|covariance|σ|u)ab|cov|covariance", quantity=COVARIANCE),
    ),
)


def read_sites(tables: Sequence[Table]) -> Reading[Site]:
    reading: Reading[Site] = Reading()
    seen: dict[Any, Record] = {}
    for record in read_records(tables, reading, _LAYOUT):
        site = Site(
            name=record.name("site"),
            a=record.optional("a"),
            u_a=record.optional("u_a", cells.read_uncertainty),
            b=record.number("b"),
            u_b=record.optional("u_b", cells.read_uncertainty),
            cov_ab=record.optional("cov_ab"),
        )
        if site.b and "b" not in record.failed:
            check_gradient(record, "b", site.b)
        if site.a is None and (site.u_a or site.cov_ab):
            record.error("a", "a number is needed here, since u_a or cov_ab is given")
        record.unique("site", site.name, seen, quote(site.name))
        record.keep(site)
    return require_rows(tables, reading, "sites")


def write_sites(sites: Iterable[Site]) -> bytes:
    rows = ([site.name, site.a, site.u_a, site.b, site.u_b, site.cov_ab] for site in sites)
    return write_csv([_LAYOUT.headings, *rows])
