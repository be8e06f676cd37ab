"""Registering an instrument, describing it in Annex A, and withdrawing or removing it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from uuid import UUID

from apps.comparisons import audit, changes
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Audience, Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.formats import cells
from apps.formats.annex_a import Field, read_reference_height
from apps.formats.annex_a.fields import HEIGHT
from apps.formats.problems import quote
from apps.metrology.errors import InputError
from apps.planning.timetable import removal
from apps.submissions import contents, versions
from apps.submissions.designs import annexes_of
from apps.submissions.entry import File
from apps.submissions.models import Kind, Submission
from apps.submissions.requirements import is_required
from apps.submissions.versions import Delivery

MAX_ANSWER_LENGTH = 10_000
REMOVAL_RULE = (
    "A gravimeter can be removed until it has results, a budget, a report or a place in a "
    "published timetable, and until its institute seals its results. Otherwise, withdraw it."
)


def own_instruments(viewer: Viewer) -> list[Instrument]:
    return list(Instrument.objects.visible_to(viewer).filter(participant=viewer.institute))


def register(
    viewer: Viewer,
    name: str,
    answers: Mapping[str, str],
    *,
    files: Sequence[File] = (),
    reason: str = "",
) -> Instrument:
    """Add an instrument with its Annex A. Registering the same one again changes nothing."""
    with writing(viewer, Action.REGISTER) as viewer:
        if not setup_of(viewer.comparison).participants_name_instruments:
            raise Hidden
        name = _clean_name(name)
        instrument = next((each for each in own_instruments(viewer) if each.name == name), None)
        known = instrument and versions.current(viewer, instrument, Kind.ANNEX_A)
        if not instrument or (known and contents.answers_in(known) != _clean(viewer, answers)):
            instrument = Instrument(comparison=viewer.comparison, participant=viewer.institute)
            changes.save(viewer, instrument, {"name": name}, f"an instrument of {viewer.institute}")
        describe(viewer, instrument, answers, files=files, reason=reason)
    return instrument


def describe(
    viewer: Viewer,
    instrument: Instrument,
    answers: Mapping[str, str],
    *,
    files: Sequence[File] = (),
    reason: str = "",
) -> Submission:
    """Submit Annex A: the answers by the fields' keys, and the files that they came from."""
    with versions.submitting(viewer, instrument, Kind.ANNEX_A) as (viewer, instrument):
        delivery = Delivery(Kind.ANNEX_A, _clean(viewer, answers), files)
        return versions.submit(viewer, instrument, delivery, reason=reason)


def rename(viewer: Viewer, instrument: Instrument, name: str) -> None:
    """Possible until the comparison holds results, which name their instruments."""
    with writing(viewer, Action.REGISTER) as viewer:
        named = setup_of(viewer.comparison).participants_name_instruments
        if not named or instrument not in own_instruments(viewer):
            raise Hidden
        values = {"name": _clean_name(name)}
        changes.save(viewer, instrument, values, f"instrument {instrument}", fixed={"name"})


def removable(viewer: Viewer) -> set[UUID]:
    """The institute's instruments on which nothing rests but their Annex A."""
    named = setup_of(viewer.comparison).participants_name_instruments
    if not named or not viewer.can(Action.REGISTER) or viewer.institute.sealed_at:
        return set()
    used = Submission.objects.history_for(viewer).exclude(kind__in=[Kind.ANNEX_A, Kind.WITHDRAWAL])
    own = Instrument.objects.visible_to(viewer).filter(participant=viewer.institute)
    unused = own.exclude(pk__in=used.values("instrument"))
    return set(removal.never_published(viewer, unused).values_list("pk", flat=True))


def remove(viewer: Viewer, instrument: Instrument) -> None:
    """Take an instrument that was registered by mistake off every list, and free its name."""
    with versions.submitting(viewer, instrument, Kind.ANNEX_A) as (viewer, instrument):
        viewer.require(Action.REGISTER)
        if instrument.pk not in removable(viewer):
            raise InputError(f"{instrument} cannot be removed. {REMOVAL_RULE}")
        removal.clear_draft_of(viewer, instrument)
        instrument.removed = True
        instrument.save(update_fields=["removed"])
        text = f"Removed instrument {instrument}, which {viewer.institute} registered by mistake."
        audit.record(viewer, "set-up", text, Audience.MEMBERS)


def withdraw(viewer: Viewer, instrument: Instrument, reason: str = "") -> Submission:
    """Take the instrument's results out. After Draft A this is only a proposal."""
    with versions.submitting(viewer, instrument, Kind.WITHDRAWAL) as (viewer, instrument):
        return versions.submit(viewer, instrument, Delivery(Kind.WITHDRAWAL, True), reason=reason)


def enter_again(viewer: Viewer, instrument: Instrument, reason: str = "") -> Submission:
    with versions.submitting(viewer, instrument, Kind.WITHDRAWAL) as (viewer, instrument):
        if versions.current(viewer, instrument, Kind.WITHDRAWAL) is None:
            raise InputError(f"{instrument} is not withdrawn, so it need not be entered again.")
        return versions.submit(viewer, instrument, Delivery(Kind.WITHDRAWAL, False), reason=reason)


def attach_report(
    viewer: Viewer, instrument: Instrument, files: Sequence[File], *, reason: str = ""
) -> Submission:
    """Submit the signed report, with whatever goes with it. The files are kept, not read."""
    if not files:
        raise InputError("Choose a file.")
    if empty := [f"{name}: the file is empty" for name, data in files if not data]:
        raise InputError(*empty)
    with versions.submitting(viewer, instrument, Kind.REPORT) as (viewer, instrument):
        return versions.submit(
            viewer, instrument, Delivery(Kind.REPORT, None, files), reason=reason
        )


def _clean_name(name: str) -> str:
    try:
        return cells.read_name(name)
    except cells.CellError as error:
        raise InputError(f"Name: {error}") from None


def questions_for(viewer: Viewer) -> Sequence[Field]:
    """Those of Annex A. An institute of which it is not required may leave them all open."""
    fields = annexes_of(viewer.comparison).annex_a_fields
    if is_required(Kind.ANNEX_A, viewer.comparison, viewer.institute):
        return fields
    return [replace(field, required=False) for field in fields]


def _clean(viewer: Viewer, answers: Mapping[str, str]) -> dict[str, str]:
    fields = questions_for(viewer)
    keys = {field.key for field in fields}
    problems = [f"Annex A has no field {quote(key)}." for key in answers if key not in keys]
    cleaned = {}
    for field in fields:
        try:
            text = clean_answer(field.key, answers.get(field.key, ""))
        except cells.CellError as error:
            problems.append(f"{field.label}: {error}")
            continue
        if text:
            cleaned[field.key] = text
        elif field.required:
            problems.append(f"{field.label}: an answer is needed")
    if problems:
        raise InputError(*problems)
    return cleaned


def clean_answer(key: str, text: str) -> str:
    """Raises `CellError`."""
    text = cells.read_text(text.replace("\r\n", "\n"))
    if len(text) > MAX_ANSWER_LENGTH:
        raise cells.CellError(f"the answer is longer than {MAX_ANSWER_LENGTH:,} characters")
    if key != HEIGHT:
        return text
    height = read_reference_height(text)
    return "" if height is None else f"{height:f}"
