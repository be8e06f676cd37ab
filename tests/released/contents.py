"""What a version's fixtures hold: simulated comparisons, with a row in every table of ours."""

import io
from datetime import date, timedelta
from decimal import Decimal

import PIL.Image
from allauth.mfa.totp.internal.auth import TOTP

from apps.accounts.tokens import issue_token
from apps.comparisons import applications, invitations, protocol, teams
from apps.comparisons.models import Role
from apps.comparisons.stages import Stage
from apps.evaluations import decisions, inputs
from apps.evaluations.runs import start_evaluation
from apps.examples import CASES
from apps.formats.folder import open_folder
from apps.formats.protocol.people import ListedPerson
from apps.imports import folders
from apps.jobs import heartbeats, queue
from apps.metrology.artefact.snapshot import UncertaintyFloor
from apps.metrology.network.snapshot import Exclusion, PilotCorrection
from apps.planning import feeds, logistics
from apps.planning.circulation import shipments, visits
from apps.planning.due import today
from apps.planning.journey import journey
from apps.planning.timetable import availability, sessions
from apps.records.models import DiscardedFile
from apps.reports import amendments, appendices, citation_index, comments, layout, manuscript
from apps.reports.models import Document
from apps.submissions import holding, instruments, notices, proposals, results, versions
from apps.submissions.budgets import submitting
from apps.submissions.entry import Entry
from apps.submissions.models import Kind
from apps.submissions.tasks import read_again
from tests.cast import Cast, person
from tests.evaluations.steps import evaluate
from tests.planning import steps as planning
from tests.reports import steps as reports
from tests.reports.files import pdf
from tests.submissions import steps as submissions
from tests.submissions.rereading import stored


def fill():
    """Returns the published report of each design."""
    published = [_publish(_network()), _publish(_artefact())]
    _final()
    _imported()
    _still_blind()
    heartbeats.record("worker")
    DiscardedFile.objects.create(path="00/gone")
    return published


def _cast(design, identifier):
    return Cast(design, identifier, simulated=True, require_budget=True, open_to_applications=True)


def _network():
    cast = _cast("network", "SIMULATED-NETWORK")
    pilot, organiser, alpha = map(cast.viewer, ("pilot", "organiser", "alpha"))
    protocol.approve(alpha, protocol.issue(pilot, "protocol.txt", b"A simulated protocol.\n"))
    logistics.write_notes(organiser, "Use gate 2.")
    logistics.add_document(organiser, "Directions", "directions.txt", b"Turn left.\n")
    logistics.state_needs(alpha, remarks="A forklift")
    operator = ListedPerson("Operator 1", "operator@example.org")
    teams.set_operators(pilot, cast.institute("alpha"), [operator])
    submissions.submit_all(cast)
    planning.extend(cast, "alpha", "annex_b", planning.due_in(cast, "annex_b", 30) + timedelta(7))
    first = today(cast.comparison) + timedelta(1)
    planning.publish_timetable(cast, first)
    availability.say_weeks(alpha, availability.weeks_on_offer(organiser)[:1])
    sessions.set_entrant(organiser, submissions.instrument(cast, "beta"), occupations=3)
    later = first + timedelta(20)
    site = cast.comparison.sites.get(name="C")
    sessions.close_site(organiser, site, first=later, last=later, reason="Repairs")
    cast.jump_to(Stage.EVALUATION)
    left_out = Exclusion(instrument="AG-B", reason="Simulated doubt.")
    decisions.revoke(pilot, decisions.exclude(pilot, left_out), "The doubt is gone.")
    figures = {"value": Decimal("0.3"), "u": Decimal("0.1"), "reason": "Simulated."}
    decisions.correct(pilot, PilotCorrection(instrument="AG-A", name="Diffraction", **figures))
    return cast


def _artefact():
    cast = _cast("artefact", "SIMULATED-ARTEFACT")
    submissions.submit_all(cast)
    pilot = cast.viewer("pilot")
    planning.plan_circulation(cast, date(2026, 1, 5))
    shipments.confirm(pilot, journey(cast.comparison)[1].visit, "sent", date(2026, 1, 19))
    closed = {"first": date(2026, 8, 1), "last": date(2026, 8, 31), "reason": "Closed"}
    visits.block(cast.viewer("organiser"), cast.institute("beta"), **closed)
    signed = [("rapport signé.txt", b"A simulated signed report.\n")]
    instruments.attach_report(cast.viewer("alpha"), submissions.instrument(cast, "alpha"), signed)
    cast.jump_to(Stage.EVALUATION)
    budget = versions.current(pilot, submissions.instrument(cast, "beta"), Kind.BUDGET)
    submitting.accept_as_document(pilot, budget, "It is complete on paper.")
    inputs.set_max_ties(pilot, 7)
    floor = UncertaintyFloor(series="magnitude", u=Decimal("0.10"), reason="Simulated drift.")
    decisions.set_floor(pilot, floor)
    return cast


def _publish(cast):
    pilot = cast.viewer("pilot")
    notices.confirm(cast.viewer("beta"), submissions.send_notice(cast, "beta"), "Checked.")
    manuscript.write(pilot, Document.REPORT, "introduction", "All figures are *simulated*: ±1 µ.")
    picture = io.BytesIO()
    PIL.Image.new("RGB", (40, 30), "teal").save(picture, "PNG")
    figure = ("introduction", "A rectangle", "figure.png", picture.getvalue())
    manuscript.add_figure(pilot, Document.REPORT, *figure)
    manuscript.write(pilot, Document.REPORT, "discussion", "$u^2$ is small.[^1]\n\n[^1]: A note.")
    layout.set_logo(pilot, Document.REPORT, ("logo.png", picture.getvalue()))
    layout.arrange(pilot, left_out=["timetable"])
    beta = cast.viewer("beta")
    appendices.agree(beta, appendices.prepare(beta, "report", ("a.pdf", pdf("Simulated."))))
    draft = reports.release_draft_a(cast)
    thread = comments.comment(cast.viewer("alpha"), draft, "", "Why this method?")
    comments.reply(pilot, thread, "The protocol names it.")
    proposal = submissions.submit(cast, "alpha", 2, reason="A simulated slip.")
    for who in ("beta", "pilot"):
        proposals.answer(cast.viewer(who), proposal, agrees=True)
    reports.circulate(cast, *evaluate(cast))
    citation_index.store(cast.viewer("pilot"))
    return reports.publish(cast)


def _final():
    cast = _cast("artefact", "SIMULATED-FINAL")
    final = reports.finalise(cast, "")
    amendments.add_doi(cast.viewer("pilot"), final, reports.DOI)
    reports.correct(cast, "A simulated corrigendum.")


def _imported():
    """With runs: drift and a link, loops, correlations, and assigned values."""
    for case in ("drift", "loops", "masses", "cylinders"):
        pilot = folders.import_folder(person("pilot"), open_folder(CASES / f"simulated-{case}"))
        assert queue.run_now(start_evaluation(pilot)).state == "done"


def _still_blind():
    """With what is under way: an invitation, an application, an upload and a job."""
    cast = _cast("network", "SIMULATED-BLIND")
    applications.apply(cast.viewer("outsider"), name="Gamma")
    invitations.invite(cast.viewer("pilot"), "invited@example.org", Role.REVIEWER)
    issue_token(cast.users["alpha"], "A script")
    TOTP.activate(cast.users["reviewer"], "A" * 32)
    feeds.issue(cast.users["alpha"])
    cast.jump_to(Stage.MEASUREMENT)
    stored.misread_budget(cast, "beta")
    read_again()
    submissions.submit_all(cast)
    entry = Entry(files=[("annex.csv", stored.ANNEX_B)])
    own = submissions.instrument(cast, "alpha")
    results.submit_results(cast.viewer("alpha"), own, entry, acknowledged=True)
    holding.hold(cast.viewer("alpha"), [("held.bin", bytes(range(256)))])
    cast.jump_to(Stage.EVALUATION)
    start_evaluation(cast.viewer("pilot"))
