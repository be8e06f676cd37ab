"""What the pilot prepares for the evaluation. Every version is kept.

`file` is the name and the bytes of the upload that a value was read from.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import msgspec
from django.db.models import Max

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.evaluations import encoding
from apps.evaluations.designs import RULES
from apps.evaluations.models import Input
from apps.evaluations.models.inputs import BLIND_INPUTS
from apps.formats.problems import quote
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.checks import refuse
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as network
from apps.metrology.network.variation import period_text
from apps.records.models import StoredFile

LONGEST_IDENTIFIER = 100
LONGEST_REASON = 2000
MOST_LINKING = 100

Upload = tuple[str, bytes]


def set_gravity_variation(
    viewer: Viewer, variation: network.GravityVariation | None, file: Upload | None = None
) -> None:
    summary = ""
    if variation and (times := variation.times):
        summary = f"{len(times)} samples, from {times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}"
        if more := len(variation.others):
            summary += f", and {more} more gravimeter{'s' * (more > 1)}"
        summary += ", with the air pressure" * bool(variation.pressure)
        if variation.has_reference_period and all(each.times for each in variation.others):
            summary += f"; reference period {period_text(*variation.reference_period)}"
        if hours := variation.mean_time_hours:
            summary += f"; {hours} h around a mean time"
    store(viewer, "gravity_variation", variation, summary, file)


def set_variation_uncertainty(viewer: Viewer, u: Decimal) -> None:
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        if (variation := value_of(viewer, "gravity_variation")) is None:
            raise InputError("Upload the gravity variation first.")
        set_gravity_variation(viewer, replace(variation, u=u))


def set_link(
    viewer: Viewer, link: network.Link | artefact.Link | None, file: Upload | None = None
) -> None:
    summary = ""
    if isinstance(link, network.Link):
        if not link.instruments and link.agreed_d is None:
            raise InputError("Give the linking instruments' earlier results, or an agreed d.")
        if not 0 <= link.minimum_instruments <= MOST_LINKING:
            raise InputError(
                f"The minimum number of linking instruments must be from 0 to {MOST_LINKING}."
            )
        for each in link.instruments:
            _check_identifier(each.earlier_comparison)
        through = ", ".join(each.instrument for each in link.instruments)
        agreed = "by an agreed converter" if link.agreed_d is not None else ""
        if len(link.non_nmi_reason) > LONGEST_REASON:
            raise InputError(f"The reason is longer than {LONGEST_REASON} characters. Shorten it.")
        reasoned = "with a reason for other institutes" if link.non_nmi_reason else ""
        summary = ", ".join(filter(None, [through and f"through {through}", agreed, reasoned]))
    elif link:
        _check_identifier(link.earlier_comparison)
        through = ", ".join(dict.fromkeys(each.participant for each in link.equivalences))
        summary = f"to {link.earlier_comparison}, through {through or 'no laboratory'}"
    store(viewer, "link", link, summary, file)


def _check_identifier(name: str) -> None:
    if len(name) > LONGEST_IDENTIFIER or not name.isprintable():
        raise InputError(
            f"The earlier comparison {quote(name)}: name it on one line, "
            f"in at most {LONGEST_IDENTIFIER} characters."
        )


def set_monitoring(
    viewer: Viewer, results: Sequence[artefact.MonitoringResult], file: Upload | None = None
) -> None:
    days = len({result.measured_on for result in results})
    summary = f"{len(results)} values on {days} day{'s' * (days != 1)}" if results else ""
    store(viewer, "monitoring", tuple(results), summary, file)


def add_monitoring(
    viewer: Viewer, results: Sequence[artefact.MonitoringResult], file: Upload | None = None
) -> None:
    """Keep what is there. Sending the same measurements again adds nothing but their u."""
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        earlier = value_of(viewer, "monitoring")
        known = {replace(each, u=None) for each in earlier}
        with_u = {replace(each, u=None): each for each in results if each.u is not None}
        kept = [with_u.get(replace(each, u=None), each) for each in earlier]
        added = [each for each in results if replace(each, u=None) not in known]
        set_monitoring(viewer, [*kept, *added], file)


def set_stability_term(viewer: Viewer, added: bool) -> None:
    store(viewer, "stability_term", added, "added" if added else "")


def set_max_ties(viewer: Viewer, ties: int) -> None:
    store(viewer, "max_ties", ties, str(ties))


def set_bootstrap_replicates(viewer: Viewer, replicates: int) -> None:
    store(viewer, "bootstrap_replicates", replicates, str(replicates))


SETTERS: dict[str, Callable[[Viewer, Any], None]] = {
    "gravity_variation": set_gravity_variation,
    "link": set_link,
    "monitoring": set_monitoring,
    "stability_term": set_stability_term,
    "max_ties": set_max_ties,
    "bootstrap_replicates": set_bootstrap_replicates,
}


def store(
    viewer: Viewer, field: str, value: object, summary: str, file: Upload | None = None
) -> None:
    """Check a value, and keep it as a new version unless it is the one in force."""
    content, value_digest = encoding.pack(value), encoding.digest(value)
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        comparison = viewer.comparison
        if field not in RULES[comparison.design].inputs:
            raise Hidden
        if current_digests(viewer)[field] == value_digest:
            return
        check(viewer, **{field: value})
        version = Input.objects.create(
            comparison=comparison,
            number=Input.objects.filter(comparison=comparison).count() + 1,
            field=field,
            content=content,
            value_digest=value_digest,
            layout=encoding.layout(comparison.design),
            summary=summary,
            file=StoredFile.store(*file) if file else None,
            author=viewer.person,
        )
        name = "assigned values" if field == "assigned" else field.replace("_", " ")
        text = f"Set the {name}: {summary}." if summary else f"Removed the {name}."
        audit.record(
            viewer, "evaluation-input", text, Audience.PILOT, subject=(version.pk, version.digest())
        )


def check(viewer: Viewer, **fields: Any) -> None:
    """Refuse now what an evaluation would refuse. Reads nobody's results."""
    faults, setup = RULES[viewer.comparison.design].faults, setup_snapshot(viewer)
    of_the_setup = set(faults(setup))  # its own page tells of those
    refuse(fault for fault in faults(replace(setup, **fields)) if fault not in of_the_setup)


def in_force(viewer: Viewer) -> dict[str, Input]:
    """The latest version of each input that was ever set, without its content."""
    viewer.require(Action.SEE_EVALUATION_INPUTS)
    versions = Input.objects.visible_to(viewer)
    latest = versions.order_by().values("field").annotate(last=Max("number")).values("last")
    rows = versions.filter(number__in=latest).defer("content").select_related("author")
    return {version.field: version for version in rows}


def value_of(viewer: Viewer, field: str) -> Any:
    viewer.require(Action.SEE_EVALUATION if field in BLIND_INPUTS else Action.SEE_EVALUATION_INPUTS)
    design = viewer.comparison.design
    if field not in RULES[design].inputs:
        raise Hidden
    if (version := Input.objects.visible_to(viewer).filter(field=field).first()) is None:
        return encoding.field_default(design, field)
    return encoding.unpack(version.content, encoding.field_type(design, field))


def monitoring_of(viewer: Viewer, series: str) -> list[artefact.MonitoringResult]:
    version = Input.objects.visible_to(viewer).filter(field="monitoring").first()
    rows = encoding.unpack(version.content, list[msgspec.Raw]) if version else []
    return encoding.of_series(rows, series, artefact.MonitoringResult)


def current_digests(viewer: Viewer) -> dict[str, str]:
    design = viewer.comparison.design
    unset = {
        field: encoding.digest(encoding.field_default(design, field))
        for field in RULES[design].inputs
    }
    return unset | {field: _digest_of(design, each) for field, each in in_force(viewer).items()}


def _digest_of(design: str, version: Input) -> str:
    """Of its value, read into today's types."""
    if version.layout == encoding.layout(design):
        return version.value_digest
    kind = encoding.field_type(design, version.field)
    return encoding.remembered(
        version.pk, lambda: encoding.digest(encoding.unpack(version.content, kind))
    )
