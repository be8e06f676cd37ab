"""What a reader of a network's figures must know. Warnings stand before the figures."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal

from apps.metrology.admission import admit, institutes_outside_reference
from apps.metrology.network.checks import name_of
from apps.metrology.network.corrections import operator_applied
from apps.metrology.network.heights import kept_transfer
from apps.metrology.network.snapshot import NetworkSnapshot, Observation, Site
from apps.metrology.network.variation import Monitoring, period_text

# µGal. A smaller shift of the reference values does not show in their printed digits.
_SHOWS = 0.1
_MOST_SINGLY = 5


def warnings(snapshot: NetworkSnapshot) -> tuple[str, ...]:
    """Of a snapshot that can be evaluated. They say nothing of results that are left out."""
    names = [instrument.name for instrument in snapshot.instruments]
    admitted = admit(snapshot, names, {one.instrument for one in snapshot.observations}).admitted
    used = [
        one
        for one in snapshot.observations
        if one.instrument in admitted and not any(each.drops(one) for each in snapshot.exclusions)
    ]
    return warnings_of(snapshot, used)


def warnings_of(snapshot: NetworkSnapshot, used: Sequence[Observation]) -> tuple[str, ...]:
    """`used` are the observations in the adjustment."""
    variation = snapshot.gravity_variation
    return (
        *_link(snapshot, used),
        *(variation_warnings(Monitoring(variation), used) if variation else ()),
        *height_warnings(snapshot, used),
        *_corrections(snapshot, used),
        *covariance_warnings(snapshot.sites),
    )


def notes(snapshot: NetworkSnapshot, used: Sequence[Observation]) -> Iterator[str]:
    for site in snapshot.sites:
        if _exceeds(site) and _is_rounding(site):
            yield f"{_exceeds(site)}, which rounding explains. It is used as given."
    with_gradient = {one.instrument for one in used if one.vgg is not None}
    unknown = [each.name for each in snapshot.instruments if each.reference_height_m is None]
    if kept := [name for name in unknown if name in with_gradient]:
        yield (
            f"Annex A gives no reference height for {', '.join(kept)}, so any transfer that the "
            "operator made to the submitted height is kept."
        )


def covariance_warnings(sites: Iterable[Site]) -> Iterator[str]:
    positive = []
    for site in sites:
        if _exceeds(site) and not _is_rounding(site):
            yield (
                f"{_exceeds(site)}, by more than rounding explains: no fit gives these three "
                "figures. It is used as given."
            )
        if site.cov_ab and site.cov_ab > 0:
            positive.append(site.name)
    if positive:
        yield (
            f"The covariance of a and b is positive on site{'s' * (len(positive) > 1)} "
            f"{', '.join(positive)}. A fit at heights above the floor gives a negative one, so it "
            "may have lost its sign. It is used as given, which makes the uncertainty of a height "
            "transfer larger than the negative one would."
        )


def _exceeds(site: Site) -> str:
    limit = (site.u_a or Decimal(0)) * (site.u_b or Decimal(0))
    if not site.cov_ab or abs(site.cov_ab) <= limit:
        return ""
    return (
        f"Site {site.name}: the covariance of a and b, {site.cov_ab:f}, exceeds "
        f"u(a)·u(b) = {limit:f} in size"
    )


def _is_rounding(site: Site) -> bool:
    """Whether figures that round to the printed ones could keep |cov| ≤ u(a)·u(b)."""
    if site.cov_ab is None or site.u_a is None or site.u_b is None:
        return False
    cov, u_a, u_b = (
        abs(figure) + sign * Decimal(5).scaleb(int(figure.as_tuple().exponent) - 1)
        for figure, sign in ((site.cov_ab, -1), (site.u_a, 1), (site.u_b, 1))
    )
    return cov <= u_a * u_b


def not_of_nmi_or_di(snapshot: NetworkSnapshot, names: Iterable[str]) -> list[str]:
    """Those of these instruments whose institutes cannot set the reference value."""
    outside = institutes_outside_reference(snapshot)
    others = {each.name for each in snapshot.instruments if each.institute in outside}
    return [name for name in names if name in others]


def _link(snapshot: NetworkSnapshot, used: Sequence[Observation]) -> Iterator[str]:
    able = {one.instrument for one in used}
    able -= {each.instrument for each in snapshot.exclusions if not each.site}
    return link_warnings(snapshot, able)


def link_warnings(snapshot: NetworkSnapshot, able: Collection[str]) -> Iterator[str]:
    """`able` are the instruments that are adjusted, and not excluded from the reference."""
    if (link := snapshot.link) is None:
        return
    listed = [each.instrument for each in link.instruments]
    if others := not_of_nmi_or_di(snapshot, (name for name in listed if name in able)):
        which = "which is not of an NMI or a DI" if len(others) == 1 else "not of NMIs or DIs"
        reason = link.non_nmi_reason.strip().removesuffix(".")
        reason = reason and f" The pilot's reason: {reason}."
        names = ", ".join(others)
        yield f"The link, and so every reference value, rests on {names}, {which}.{reason}"
    for name in listed:
        if name not in able:
            yield f"{name} does not carry the link, since it is excluded or was not evaluated."


def variation_warnings(monitoring: Monitoring, used: Sequence[Observation]) -> Iterator[str]:
    variation = monitoring.variation
    period = period_text(*variation.reference_period)
    if variation.has_reference_period or variation.others:
        for phrase in monitoring.thin(list(monitoring.references.values())):
            yield f"The reference period of the gravity variation, {period}, has only {phrase}."
    if used and not variation.has_reference_period:
        windows = [monitoring.window(one) for one in used]
        measuring = monitoring.during(min(w[0] for w in windows), max(w[1] for w in windows))
        if measuring and abs(shift := monitoring.correction(measuring)) >= _SHOWS:
            yield (
                f"No reference period is set, so the reference values hold for the whole record of "
                f"the gravity variation, {period}. They are {abs(shift):.1f} µGal "
                f"{'higher' if shift > 0 else 'lower'} than for the time of the measurements."
            )
    thin = []
    for one in used:
        start, end = monitoring.window(one)
        if samples := " and ".join(monitoring.thin(monitoring.during(start, end))):
            hours = f"{(end - start).total_seconds() / 3600:.1f}".removesuffix(".0")
            thin.append((name_of(one), hours, samples))
    if len(thin) > _MOST_SINGLY:
        listed = "; ".join(f"{name} ({samples})" for name, _, samples in thin)
        yield f"The gravity variation covers under half of {len(thin)} occupations: {listed}."
        return
    for name, hours, samples in thin:
        yield f"{name}: over its {hours} hours, the gravity variation has only {samples}."


def height_warnings(snapshot: NetworkSnapshot, used: Sequence[Observation]) -> Iterator[str]:
    instruments = {each.name: each for each in snapshot.instruments}
    found: dict[tuple[str, str], list[Observation]] = defaultdict(list)
    for one in used:
        if why := kept_transfer(instruments[one.instrument], one):
            found[one.instrument, why].append(one)
    for (name, why), own in found.items():
        sites = ", ".join(dict.fromkeys(one.site for one in own))
        heights = ", ".join(f"{height:f}" for height in dict.fromkeys(o.height_m for o in own))
        yield (
            f"{name} on {sites}: g is given at {heights} m, but {why}. The operator's own height "
            "transfer cannot be undone, and any error of its gradient stays in the result."
        )


def _corrections(snapshot: NetworkSnapshot, used: Sequence[Observation]) -> Iterator[str]:
    evaluated = {one.instrument for one in used}
    for each in snapshot.corrections:
        what = f"The pilot's correction “{each.name}” of {each.instrument}"
        corrected = [one for one in used if each.applies_to(one)]
        if twice := [one.site for one in corrected if operator_applied(one, each.name)]:
            yield (
                f"{what} comes on top of the operator's own, which Annex B states for "
                f"{', '.join(dict.fromkeys(twice))}. Check that it is not applied twice."
            )
        elif each.instrument in evaluated and not corrected:
            yield f"{what} on site {each.site} matches no evaluated observation, and has no effect."
