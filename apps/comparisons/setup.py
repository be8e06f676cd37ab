"""Opening a comparison, its settings and its institutes."""

from dataclasses import fields
from itertools import count
from typing import Any

from allauth.mfa.utils import is_mfa_enabled
from django.db import transaction
from django.utils.text import slugify

from apps.accounts.models import User
from apps.comparisons import audit, changes, extensions, people, teams
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Audience, Comparison, Instrument, Participant, Role
from apps.comparisons.once import once_a_page
from apps.comparisons.policy import Action
from apps.comparisons.stages import PUBLISHED
from apps.comparisons.viewer import Hidden, Viewer, viewer_of, writing
from apps.formats.protocol.lists import read_list
from apps.metrology import snapshot as frozen
from apps.metrology.budget.presets import GRAVIMETRY
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.pages.routes import Site


@transaction.atomic
def open_comparison(
    user: User,
    *,
    design: str,
    pilot_laboratory: str,
    pilot_measures: bool = True,
    as_pilot: bool = True,
    **settings: Any,
) -> Viewer:
    """Open a comparison. An administrator may open it for a pilot whom it then invites."""
    if not Site.OPENERS.admits(user) or not (as_pilot or user.is_administrator):
        raise Hidden
    settings.setdefault("method", DESIGNS[design].default_method)
    comparison = Comparison(design=design, slug=_free_slug(settings["identifier"]), **settings)
    comparison.save_valid()
    setup_of(comparison).create(comparison)
    opener = viewer_of(user, comparison)
    audit.record(opener, "opened-comparison", f"Opened {comparison}.", Audience.PEOPLE)
    laboratory = Participant(comparison=comparison, is_pilot=True)
    _save_participant(opener, laboratory, {"name": pilot_laboratory, "measures": pilot_measures})
    if as_pilot:
        people.grant(opener, user, Role.PILOT, laboratory, by_administrator=user.is_administrator)
    for hook in extensions.ON_OPENING:
        hook(comparison)
    return viewer_of(user, comparison)


def _free_slug(identifier: str) -> str:
    stem = slugify(identifier.replace(".", "-"))[:80] or "comparison"
    taken = set(Comparison.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    slugs = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(slug for slug in slugs if slug not in taken)


def change_settings(
    viewer: Viewer, *, add_gravimetry_influences: bool = False, **values: Any
) -> None:
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        comparison = viewer.comparison
        DESIGNS[comparison.design].method(values.get("method", comparison.method))
        if values.get("pilot_needs_second_factor") and not is_mfa_enabled(viewer.person):
            raise InputError("First turn on two-factor sign-in for your own account.")
        if "required_influences" in values:
            values["required_influences"] = "\n".join(read_list(values["required_influences"]))
        if add_gravimetry_influences:
            own = values.get("required_influences", comparison.required_influences).splitlines()
            values["required_influences"] = "\n".join(dict.fromkeys([*own, *GRAVIMETRY]))
        _check_publication(comparison, values)
        fixed = {"organiser_receives_results", "simulated"}
        changes.save(viewer, comparison, values, "the settings", fixed)


def _check_publication(comparison: Comparison, values: dict[str, Any]) -> None:
    """Laboratories submit on these promises, and the public index prints the names."""
    changed = {name for name, value in values.items() if getattr(comparison, name) != value}
    if comparison.stage in PUBLISHED and changed & {"identifier", "kind"}:
        raise InputError("The identifier and the kind cannot change now that Draft B is out.")
    if "keep_draft_b_to_members" not in changed:
        return
    if comparison.is_published:
        raise InputError("Draft B is public already, so it can no longer be kept to members.")
    if comparison.keep_draft_b_to_members and (
        comparison.holds_results or comparison.stage in PUBLISHED
    ):
        raise InputError(
            "Results are in, and laboratories were promised that Draft B stays with the members. "
            "That setting can no longer be switched off."
        )


def save_participant(
    viewer: Viewer, participant: Participant | None = None, **values: Any
) -> Participant:
    with writing(viewer, Action.MANAGE_INSTITUTES) as viewer:
        participant = participant or Participant(comparison=viewer.comparison)
        if not participant.is_pilot and not values.get("measures", True):
            raise InputError("Only the pilot laboratory can take part without measuring.")
        _save_participant(viewer, participant, values)
    return participant


def _save_participant(viewer: Viewer, participant: Participant, values: dict[str, Any]) -> None:
    what = f"institute {values.get('name', participant.name)}"
    changes.save(viewer, participant, values, what, fixed={"name", "measures"})
    if not participant.measures:
        for instrument in participant.instruments.all():
            teams.release_from_plans(viewer, instrument)
            changes.remove(viewer, instrument, f"instrument {instrument}")
    elif not setup_of(viewer.comparison).participants_name_instruments:
        Instrument.objects.update_or_create(
            comparison=viewer.comparison,
            participant=participant,
            defaults={"name": participant.name},
        )


def remove_participant(viewer: Viewer, participant: Participant) -> None:
    with writing(viewer, Action.MANAGE_INSTITUTES) as viewer:
        if participant.is_pilot:
            raise InputError(
                "The pilot laboratory cannot be removed. If it will submit no results, edit it "
                "to say that it does not measure."
            )
        for instrument in teams.instruments_of(viewer, participant):
            teams.release_from_plans(viewer, instrument)
        changes.remove(viewer, participant, f"institute {participant}")


@once_a_page
def setup_snapshot(viewer: Viewer) -> frozen.Snapshot:
    """The comparison's set-up, with no results. The apps further down fill in the rest."""
    viewer.require(Action.SEE_SETUP)
    comparison = viewer.comparison
    names = [field.name for field in fields(frozen.Participant)]
    institutes = Participant.objects.visible_to(viewer).values_list("is_pilot", "measures", *names)
    described = [
        (is_pilot, measures, frozen.Participant(**dict(zip(names, values, strict=True))))
        for is_pilot, measures, *values in institutes
    ]
    return setup_of(comparison).snapshot(
        viewer,
        identifier=comparison.identifier,
        title=comparison.title,
        pilot=next(institute.name for is_pilot, _, institute in described if is_pilot),
        method=comparison.method,
        kind=comparison.kind,
        simulated=comparison.simulated,
        require_budget=comparison.require_budget,
        budget_nmi_or_di_only=comparison.budget_nmi_or_di_only,
        annex_a_nmi_or_di_only=comparison.annex_a_nmi_or_di_only,
        required_influences=comparison.influences,
        seed=comparison.seed,
        notes=tuple(comparison.import_notes),
        participants=tuple(institute for _, measures, institute in described if measures),
    )
