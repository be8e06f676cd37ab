"""The station and its sites."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, fields
from typing import Any

from apps.comparisons import changes
from apps.comparisons.models import Comparison, Instrument, Site, Station
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as frozen
from apps.metrology.network.findings import covariance_warnings

_NO_HEIGHT = "The station has no reference height yet. Enter it on the Set-up tab."


def station_of(viewer: Viewer) -> Station:
    if (station := Station.objects.visible_to(viewer).first()) is None:
        raise Hidden
    return station


def change_station(viewer: Viewer, **values: Any) -> None:
    with writing(viewer, Action.EDIT_STATION) as viewer:
        changes.save(viewer, station_of(viewer), values, "the station")


def save_site(viewer: Viewer, site: Site | None = None, **values: Any) -> Site:
    with writing(viewer, Action.EDIT_STATION) as viewer:
        site = site or Site(comparison=station_of(viewer).comparison)
        what = f"site {values.get('name', site.name)}"
        changes.save(viewer, site, values, what, fixed={"name"})
    return site


def save_sites(viewer: Viewer, sites: Iterable[frozen.Site]) -> None:
    """Add these sites, or give their gradients to the sites of the same names."""
    with writing(viewer, Action.EDIT_STATION) as viewer:
        known = {site.name.lower(): site for site in Site.objects.visible_to(viewer)}
        for site in sites:
            try:
                save_site(viewer, known.get(site.name.lower()), **asdict(site))
            except InputError as error:
                raise InputError(*(f"Site {site.name}: {m}" for m in error.messages)) from None


def remove_site(viewer: Viewer, site: Site) -> None:
    with writing(viewer, Action.EDIT_STATION) as viewer:
        changes.remove(viewer, site, f"site {site}")


def _frozen(site: Site) -> frozen.Site:
    return frozen.Site(**changes.values_of(site, fields(frozen.Site)))


class NetworkSetup:
    description = "Absolute gravimeters meet at one station, and each occupies several sites."
    template = "comparisons/setup/network.html"
    participants_name_instruments = True
    offers_gravimetry_influences = True
    measurand_label = "The station, and its sites with their gradients"

    def create(self, comparison: Comparison) -> None:
        Station.objects.create(comparison=comparison)

    def missing(self, viewer: Viewer) -> Iterator[str]:
        if station_of(viewer).reference_height_m is None:
            yield _NO_HEIGHT
        if not Site.objects.visible_to(viewer).exists():
            yield "The station has no sites yet. Add them on the Set-up tab."

    def context(self, viewer: Viewer) -> dict[str, object]:
        sites = Site.objects.visible_to(viewer)
        warnings = list(covariance_warnings(map(_frozen, sites)))
        return {"station": station_of(viewer), "sites": sites, "covariance_warnings": warnings}

    def snapshot(self, viewer: Viewer, **common: Any) -> frozen.NetworkSnapshot:
        station = station_of(viewer)
        if station.reference_height_m is None:
            raise InputError(_NO_HEIGHT)
        sites = Site.objects.visible_to(viewer)
        instruments = Instrument.objects.visible_to(viewer).select_related("participant")
        return frozen.NetworkSnapshot(
            **common,
            reference_height_m=station.reference_height_m,
            correlation=station.correlation,
            station=frozen.Station(**changes.values_of(station, fields(frozen.Station))),
            sites=tuple(map(_frozen, sites)),
            instruments=tuple(
                frozen.Instrument(name=instrument.name, institute=instrument.participant.name)
                for instrument in instruments
            ),
        )

    def take_over(self, viewer: Viewer, earlier: frozen.NetworkSnapshot) -> str:
        self.adopt(viewer, earlier)
        return "The gradients are the earlier ones. Replace them if they are measured again."

    def adopt(self, viewer: Viewer, snapshot: frozen.NetworkSnapshot) -> None:
        change_station(
            viewer,
            **asdict(snapshot.station),
            reference_height_m=snapshot.reference_height_m,
            correlation=snapshot.correlation,
        )
        save_sites(viewer, snapshot.sites)
