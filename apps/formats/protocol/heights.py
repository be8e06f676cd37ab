"""Gravity differences measured between heights above a site, to which its gradient is fitted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from apps.formats import cells
from apps.formats.columns import SITE, Column, Layout
from apps.formats.names import Names
from apps.formats.reading import Reading
from apps.formats.records import read_records, require_rows
from apps.formats.tables import Table
from apps.formats.units import GRAVITY, LENGTH
from apps.metrology.network.gradient import HeightDifference

_LAYOUT = Layout(
    "gravity differences",
    (
        Column("site", "site", SITE, usual=False),
        Column(
            "from_m",
            "from_m",
            "(height)?(from|lower)(height)?|[hz]1",
            required=True,
            quantity=LENGTH,
            assumed_unit="m",
        ),
        Column(
            "to_m",
            "to_m",
            "(height)?(to|upper)(height)?|[hz]2",
            required=True,
            quantity=LENGTH,
            assumed_unit="m",
        ),
        Column(
            "dg",
            "dg_uGal",
            "(d|δ|delta)g|(gravity)?difference",
            required=True,
            quantity=GRAVITY,
            assumed_unit="µGal",
        ),
        Column(
            "u", "u_uGal", "u([dδ]g)?|(standard)?uncertainty", quantity=GRAVITY, assumed_unit="µGal"
        ),
    ),
)
HEADINGS = {column.key: column.heading for column in _LAYOUT.columns if column.usual}

_HIGHEST_M = 10
_USUAL_GRADIENT = (100, 600)  # µGal/m


@dataclass(frozen=True)
class SiteDifference:
    site: str  # empty where the table has no column for it
    difference: HeightDifference


def read_height_differences(
    tables: Sequence[Table], sites: Iterable[str] = ()
) -> Reading[SiteDifference]:
    """`[site,]from_m,to_m,dg_uGal[,u_uGal]`, where dg = g(to) − g(from)."""
    reading: Reading[SiteDifference] = Reading()
    known = Names("site", sites)
    for record in read_records(tables, reading, _LAYOUT):
        site = record.name("site", known) if "site" in record.section.positions else ""
        measured = HeightDifference(
            from_m=record.number("from_m"),
            to_m=record.number("to_m"),
            dg=record.number("dg"),
            u=record.optional("u", cells.read_positive),
        )
        for key in ("from_m", "to_m"):
            if abs(height := getattr(measured, key)) > _HIGHEST_M:
                record.error(key, f"a height of {height:f} m is impossible: check its unit")
        rise = measured.to_m - measured.from_m
        if record.failed:
            continue
        if rise == 0:
            record.error("to_m", "the two heights are the same")
        elif (gradient := measured.dg / rise) > 0:
            record.error("dg", "has the wrong sign: g(to) − g(from) is negative going up")
        elif not _USUAL_GRADIENT[0] <= -gradient <= _USUAL_GRADIENT[1]:
            record.warn("dg", f"means a gradient of {gradient:.0f} µGal/m, and about −300 is usual")
        record.keep(SiteDifference(site, measured))
    return require_rows(tables, reading, "differences")
