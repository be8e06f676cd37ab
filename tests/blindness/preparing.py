"""The story's beginning: all that happens before Beta delivers its results."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from io import BytesIO

from PIL import Image

from apps.comparisons import applications, invitations, protocol, setup, teams, transitions
from apps.comparisons.designs import artefact, dependence, network
from apps.comparisons.models import Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import writing
from apps.evaluations import inputs
from apps.evaluations.assigned import adopt_assigned
from apps.evaluations.models import Input
from apps.formats.protocol.people import ListedPerson
from apps.metrology.artefact import snapshot as artefacts
from apps.metrology.network import snapshot as networks
from apps.metrology.timetable.circulation import Stop
from apps.planning import deadlines, logistics, reminders
from apps.planning.circulation import shipments, visits
from apps.planning.journey import journey
from apps.planning.timetable import availability, editing, sessions
from apps.reports import manuscript
from apps.reports.models import Document
from tests.blindness import deliveries, gravimetry
from tests.blindness.who_sees import Sort
from tests.blindness.world import HOSTILE, NOW
from tests.planning import steps as planning
from tests.submissions import steps as submissions

FIRST_NIGHT = date(2026, 4, 6)


def prepare(world):
    pilot, organiser = world.viewer("pilot"), world.viewer("organiser")
    setup.change_settings(pilot, identifier=HOSTILE, title=HOSTILE)
    for who in submissions.MEASURING:
        names = {"name": f"{HOSTILE} {who}", "full_name": HOSTILE, "country": HOSTILE}
        setup.save_participant(pilot, world.institute(who), **names)
    if world.design == "network":
        network.change_station(pilot, name=world.line("station", Sort.SETUP))
        network.save_site(pilot, name=HOSTILE, b=Decimal("-308.6"))
    else:
        name = world.line("artefact", Sort.SETUP)
        for series in world.comparison.series.all():
            artefact.save_series(pilot, series, artefact=name, quantity=HOSTILE + series.key)
        artefact.save_series(pilot, key=HOSTILE, artefact=HOSTILE, quantity=HOSTILE, unit=HOSTILE)
        named = {"key": "named", "artefact": HOSTILE, "quantity": "mass", "points": [HOSTILE]}
        artefact.save_series(pilot, **named)
        first, second = (world.institute(who).name for who in ("alpha", "beta"))
        shared = artefacts.Correlation(first=first, second=second, r=Decimal("0.1"), series=HOSTILE)
        dependence.set_correlations(pilot, [shared])
    issued = protocol.issue(pilot, *world.file("protocol", Sort.MEMBERS), HOSTILE)
    world.label(issued, Sort.MEMBERS)
    beta = world.institute("beta")
    address = world.plant("operator@example.org", "operator's address", Sort.ADDRESS)
    teams.set_operators(pilot, beta, [ListedPerson(world.line("operator", Sort.ADDRESS), address)])
    world.secrets["invitation"] = invitations.invite(
        pilot, "new@example.org", Role.PARTICIPANT, beta
    )
    declined = applications.apply(world.viewer("applicant"), name=HOSTILE)
    applications.decline(pilot, declined, HOSTILE)
    applications.apply(world.viewer("applicant"), name=HOSTILE, message=HOSTILE)
    planning.due_in(world, "annex_b", -2)
    deadlines.set_dates(organiser, {"annex_a": date(2026, 3, 2)})
    reason = world.line("extension", Sort.EXTENSION, "beta")
    deadlines.extend(organiser, beta, "annex_b", date(2026, 4, 4), reason)
    logistics.write_notes(organiser, world.text("travel notes", Sort.MEMBERS))
    logistics.add_document(organiser, HOSTILE, *world.file("travel document", Sort.MEMBERS))
    logistics.state_needs(world.viewer("beta"), remarks=world.text("needs", Sort.NEEDS, "beta"))
    text = world.text("protocol in the making", Sort.PREPARED)
    manuscript.write(pilot, Document.PROTOCOL, "introduction", text)
    world.label(add_figure(pilot, Document.PROTOCOL, HOSTILE), Sort.PREPARED)


def register(world):
    transitions.change_stage(world.viewer("pilot"), Stage.REGISTRATION)
    for who in submissions.MEASURING:
        deliveries.describe(world, who)
    organiser = world.viewer("organiser")
    if world.design == "network":
        deliveries.mistake(world, "beta")
        planning.add_session(world, HOSTILE, FIRST_NIGHT)
        weeks = world.line("weeks", Sort.NEEDS, "beta")
        availability.say_weeks(world.viewer("beta"), [FIRST_NIGHT], weeks)
        site = world.comparison.sites.get(name=HOSTILE)
        sessions.close_site(organiser, site, reason=HOSTILE)
        for site, who in zip("ABC", submissions.MEASURING, strict=True):
            editing.set_slot(organiser, FIRST_NIGHT, site, submissions.instrument(world, who).name)
        editing.publish(organiser, world.text("timetable's note", Sort.MEMBERS))
        availability.say_weeks(world.viewer("alpha"), [FIRST_NIGHT])
    else:
        stops = [Stop(participant=one.name) for one in world.comparison.participants.all()]
        visits.generate(organiser, stops, date(2026, 3, 2))
        visits.block(organiser, None, first=FIRST_NIGHT, last=FIRST_NIGHT, reason=HOSTILE)
        first = next(shipments.handovers(journey(world.comparison)))
        details = {"tracking": HOSTILE, "remarks": world.text("shipment", Sort.MEMBERS)}
        shipments.confirm(organiser, first.stay.visit, first.step, NOW.date(), **details)


def open_submissions(world):
    """Everybody but Beta delivers."""
    pilot = world.viewer("pilot")
    transitions.change_stage(pilot, Stage.MEASUREMENT)
    reminders.send_due()
    reminders.nudge(world.viewer("organiser"), world.institute("beta"))
    deliveries.results(world, "pilot")
    deliveries.results(world, "alpha")
    file = world.file("monitoring's file", Sort.PREPARED)
    if world.design == "network":
        times = tuple(datetime(2026, 3, 9, tzinfo=UTC) + timedelta(hours=n) for n in range(150))
        u = Decimal(world.plant("0.13579", "gravity variation", Sort.INPUT))
        variation = networks.GravityVariation(times=times, residuals=(0.5,) * len(times), u=u)
        inputs.set_gravity_variation(pilot, variation, file)
    else:
        value = Decimal(world.plant("179.4713", "monitoring", Sort.INPUT))
        where = {"series": "phase", "point": Decimal(10), "measured_on": date(2026, 3, 9)}
        inputs.set_monitoring(pilot, [artefacts.MonitoringResult(**where, value=value)], file)
        _import_assigned_value(world)
    earlier = {"earlier_comparison": world.line("link", Sort.INPUT)}
    figures, name = {"d": Decimal(1), "U": Decimal(4)}, submissions.instrument(world, "alpha").name
    if world.design == "network":
        linking = networks.LinkingInstrument(instrument=name, **earlier, **figures)
        inputs.set_link(pilot, networks.Link(instruments=(linking,), minimum_instruments=1))
    else:
        where = {"participant": name, "series": "phase", "point": Decimal(10)}
        linking = artefacts.EarlierEquivalence(**where, **figures)
        inputs.set_link(pilot, artefacts.Link(equivalences=(linking,), **earlier))
    gravimetry.prepare_inputs(world)


def _import_assigned_value(world):
    """As an import does, while the pilot has not sealed its own results."""
    value = Decimal(world.plant("179.5318", "assigned value", Sort.REPORTED))
    assigned = artefacts.AssignedValue(series="phase", point=Decimal(10), value=value, U=Decimal(1))
    with writing(world.viewer("pilot"), Action.PREPARE_EVALUATION) as pilot:
        adopt_assigned(pilot, [assigned], world.file("assigned file", Sort.UNRELEASED))
    world.label(Input.objects.get(field="assigned"), Sort.UNRELEASED)


def add_figure(pilot, document, caption):
    Image.new("RGB", (40, 30)).save(picture := BytesIO(), "PNG")
    return manuscript.add_figure(
        pilot, document, "introduction", caption, "a.png", picture.getvalue()
    )
