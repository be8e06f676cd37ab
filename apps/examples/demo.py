"""The demo: three published comparisons, one at Draft A, one still blind, one open to register."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta
from typing import cast

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import User
from apps.comparisons import sealing, transitions
from apps.comparisons.designs import dependence
from apps.comparisons.models import Role
from apps.comparisons.stages import Stage
from apps.evaluations import inputs
from apps.examples import CASES, side_by_side, simulation, steps
from apps.examples.company import ADMINISTRATOR, Account, Company, accounts_file, write_accounts
from apps.formats.folder import open_folder, read_folder
from apps.imports import folders
from apps.mail.models import Letter
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.planning import deadlines, logistics
from apps.planning import snapshot as planning
from apps.planning.timetable import availability, sessions
from apps.reports import answers, comments
from apps.reports.models import Kind
from apps.submissions import instruments

# Its results are left in the data directory, for the visitor to submit.
LATECOMER = "AG-19"


def is_loaded() -> bool:
    return accounts_file().exists() and User.objects.filter(email=ADMINISTRATOR).exists()


def load() -> None:
    """All or nothing, so that an interrupted start can simply be repeated."""
    if User.objects.exists():
        raise InputError(
            "This database holds accounts that are not the demo's, and the demo lets anybody sign "
            "in. Give the demo a --data-dir of its own, and unset DATABASE_URL."
        )
    reverse("home")  # imports every view and renderer now, and not once on each core
    with side_by_side.started(_largest) as finish, transaction.atomic():
        User.objects.create_superuser(ADMINISTRATOR, "Site administrator")
        companies = [
            _published("coomet-m-g-s1"),
            _drifting_and_linked(),
            _at_draft_a(),
            _still_blind(),
            _open_for_registration(),
        ]
        accounts = [*finish(), *(each for company in companies for each in company.accounts)]
        Letter.objects.all().delete()  # the visitor's own mail should not drown in the demo's past
        write_accounts(accounts)


@transaction.atomic
def _largest() -> list[Account]:
    """Its report takes as long as all the other examples together."""
    return _published("ccauv-v-k5").accounts


def _published(case: str) -> Company:
    folder = open_folder(CASES / case)
    company = Company(folder.snapshot.identifier)
    folders.import_folder(company.staff[Role.PILOT], folder)
    company.gather()
    steps.publish(company, folder.snapshot.method)
    return company


def _drifting_and_linked() -> Company:
    """Its first run is made without the correction, to show what drift does then."""
    folder = open_folder(CASES / "simulated-drift")
    snapshot = cast(ArtefactSnapshot, folder.snapshot)
    company = Company(snapshot.identifier)
    uncorrected = replace(snapshot, drift=None)
    folders.import_folder(company.staff[Role.PILOT], replace(folder, snapshot=uncorrected))
    company.gather()
    steps.evaluate(company, [snapshot.method])
    dependence.set_drift(company.viewer(Role.PILOT), snapshot.drift)
    steps.publish(company, snapshot.method)
    return company


def _at_draft_a() -> Company:
    snapshot = _simulated("simulated-tmgo", "draft_a_comments", days_from_now=28)
    company = _measured(snapshot)
    pilot = company.viewer(Role.PILOT)
    transitions.change_stage(pilot, Stage.EVALUATION)
    runs = steps.evaluate(company, ["weighted", "unweighted", "correlated"])
    draft = steps.release(company, Kind.DRAFT_A, runs)
    for number, method in [(2, "weighted"), (3, "correlated"), (5, "weighted")]:
        answers.vote(company.viewer(f"Laboratory {number}"), draft, method)
    question = "AG-4 lies far from the others. Should it stay in the reference?"
    thread = comments.comment(company.viewer("Laboratory 12"), draft, "", question)
    answer = "If the participants agree, I will take it out in the next version."
    comments.reply(company.viewer(Role.PILOT), thread, answer)
    return company


def _still_blind() -> Company:
    snapshot = _simulated("simulated-onsala", "annex_b", days_from_now=14)
    (settings.DATA_DIR / f"{LATECOMER}.csv").write_bytes(simulation.annex_b(snapshot, LATECOMER))
    return _measured(snapshot)


def _open_for_registration() -> Company:
    layout = _simulated("simulated-tmgo", "annex_a", days_from_now=21)
    snapshot = replace(
        layout,
        identifier="SIMULATED-OPEN",
        title="A simulated comparison that is open for registration",
        require_budget=True,
        participants=layout.participants[:6],
        instruments=layout.instruments[:4],
        sites=layout.sites[:4],
        schedule=(),
    )
    company = _registered(snapshot, still_to_approve=["Laboratory 6"], open_to_applications=True)
    organiser = company.viewer(Role.ORGANISER)
    start = snapshot.deadlines["measurements_start"]
    for week in range(2):
        nights = sessions.nights_from(start + timedelta(weeks=week), 4)
        sessions.save_session(organiser, None, f"Week {week + 1}", nights)
    weeks = availability.weeks_on_offer(organiser)
    for institute, possible in [("Laboratory 2", weeks[:1]), ("Laboratory 3", weeks[1:])]:
        availability.say_weeks(company.viewer(institute), possible)
    logistics.write_notes(organiser, "Ship your instrument to arrive a week before your session.")
    return company


def _simulated(case: str, milestone: str, days_from_now: int) -> NetworkSnapshot:
    snapshot = read_folder(CASES / case)
    if not isinstance(snapshot, NetworkSnapshot):
        raise TypeError(case)
    day = timezone.now().date() + timedelta(days=days_from_now)
    return simulation.moved(snapshot, milestone, day)


def _not_yet_missed(snapshot: NetworkSnapshot) -> dict[str, date]:
    """Without past delivery dates, which are set afterwards: all that is loaded would be late."""
    today = timezone.now().date()
    return {
        milestone: day
        for milestone, day in snapshot.deadlines.items()
        if day >= today or milestone not in ("annex_a", "annex_b")
    }


def _registered(
    snapshot: NetworkSnapshot, still_to_approve: Collection[str] = (), **options: bool
) -> Company:
    company = Company(snapshot.identifier)
    pilot = folders.set_up(company.staff[Role.PILOT], snapshot, **options)
    company.gather()
    deadlines.set_dates(pilot, _not_yet_missed(snapshot), tell=False)
    steps.agree_on_protocol(company, but=still_to_approve)
    transitions.change_stage(pilot, Stage.REGISTRATION)
    for gravimeter in snapshot.instruments:
        simulation.register(company.viewer(gravimeter.institute), gravimeter)
    return company


def _measured(snapshot: NetworkSnapshot) -> Company:
    company = _registered(snapshot)
    pilot = company.viewer(Role.PILOT)
    organiser = company.viewer(Role.ORGANISER)
    planning.adopt(organiser, replace(snapshot, deadlines=_not_yet_missed(snapshot)))
    transitions.change_stage(pilot, Stage.MEASUREMENT)
    for institute in company.institutes:
        viewer = company.viewer(institute)
        for instrument in instruments.own_instruments(viewer):
            if instrument.name != LATECOMER:
                simulation.submit(viewer, instrument, snapshot)
    # Adopted dates make nothing late that is in by then.
    planning.adopt(organiser, replace(snapshot, schedule=()))
    sealing.seal(pilot)
    inputs.set_link(pilot, snapshot.link)
    inputs.set_gravity_variation(pilot, snapshot.gravity_variation)
    return company
