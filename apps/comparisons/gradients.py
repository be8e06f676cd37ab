"""The sites' gradients from a table: as stated, or fitted to measured differences."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from apps.comparisons.models import Site
from apps.comparisons.viewer import Viewer
from apps.formats.protocol.heights import read_height_differences
from apps.formats.protocol.sites import read_sites
from apps.formats.tables import Table
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as frozen
from apps.metrology.network.findings import covariance_warnings
from apps.metrology.network.gradient import GradientFit, HeightDifference, fit_gradient


@dataclass(frozen=True)
class Fitted:
    fit: GradientFit
    differences: Sequence[HeightDifference]

    @property
    def rows(self) -> list[tuple[HeightDifference, float]]:
        return list(zip(self.differences, self.fit.residuals, strict=True))


@dataclass(frozen=True)
class Gradients:
    """For a preview; `designs.network.save_sites` stores the sites."""

    sites: Sequence[frozen.Site]
    warnings: Sequence[str]
    fits: Sequence[Fitted] = ()


def stated(tables: Sequence[Table]) -> Gradients:
    reading = read_sites(tables)
    sites = reading.checked()
    return Gradients(sites, [*map(str, reading.warnings), *covariance_warnings(sites)])


def fitted(viewer: Viewer, tables: Sequence[Table], degree: int, site: str = "") -> Gradients:
    """Fit each site that the table names, or `site` if it has no column for that."""
    known = Site.objects.visible_to(viewer).values_list("name", flat=True)
    reading = read_height_differences(tables, known)
    by_site: dict[str, list[HeightDifference]] = defaultdict(list)
    for row in reading.checked():
        by_site[row.site or site].append(row.difference)
    if "" in by_site:
        raise InputError("The table has no site column, so choose the site that it belongs to.")
    fits = [Fitted(fit_gradient(name, rows, degree), rows) for name, rows in by_site.items()]
    warnings = [str(warning) for warning in reading.warnings]
    return Gradients([each.fit.site for each in fits], warnings, fits)
