"""One cast of people for every test of the site."""

from decimal import Decimal

from django.core import mail
from django.test import Client

from apps.accounts.models import User
from apps.comparisons import sealing, setup
from apps.comparisons.designs import artefact, network
from apps.comparisons.models import Comparison, Membership, Role
from apps.comparisons.stages import BLIND, Stage
from apps.comparisons.trail.chain import recording
from apps.comparisons.viewer import viewer_of
from apps.jobs import queue
from apps.jobs.models import Job
from apps.mail import outbox

PASSWORD = "a password for tests"
INSTITUTES = {"pilot": "Pilot Lab", "alpha": "Alpha", "beta": "Beta"}
PEOPLE = ("pilot", "alpha", "beta", "organiser", "reviewer", "administrator", "outsider")
EVERYONE = (*PEOPLE, "public")


def person(name, **flags):
    email = f"{name}@example.org"
    known = User.objects.filter(email=email).first()
    return known or User.objects.create_user(
        email, f"{name.capitalize()} account", PASSWORD, **flags
    )


class Cast:
    """A comparison in preparation, with a pilot that measures and two other institutes.

    Network: sites A, B and C, and a reference height of 1.25 m.
    Artefact: the series "magnitude" (relative) and "phase", at 10, 100 and 1000 Hz.
    Budgets are not required unless `require_budget=True` is given.
    """

    def __init__(self, design="network", identifier="TEST-K1", **settings):
        self.users = {
            "pilot": person("pilot", may_open_comparisons=True),
            "administrator": person("administrator", is_administrator=True),
        }
        self.users |= {name: person(name) for name in PEOPLE}
        pilot = setup.open_comparison(
            self.users["pilot"],
            identifier=identifier,
            title="A comparison for tests",
            design=design,
            pilot_laboratory=INSTITUTES["pilot"],
            **{"require_budget": False, **settings},
        )
        self.id, self.slug = pilot.comparison.pk, pilot.comparison.slug
        for name in ("alpha", "beta"):
            self.join(name, Role.PARTICIPANT, setup.save_participant(pilot, name=INSTITUTES[name]))
        self.join("organiser", Role.ORGANISER)
        self.join("reviewer", Role.REVIEWER)
        {"network": _station, "artefact": _artefacts}[design](pilot)

    def join(self, name, role, participant=None):
        self.users[name] = person(name)
        with self.recording():
            return Membership.objects.create(
                comparison_id=self.id, user=self.users[name], role=role, participant=participant
            )

    def recording(self):
        """For a test's own changes to rows, which the audit would take for tampering."""
        return recording(Comparison(pk=self.id))

    @property
    def comparison(self):
        return Comparison.objects.get(pk=self.id)

    def institute(self, name):
        return self.comparison.participants.get(name=INSTITUTES[name])

    def viewer(self, name):
        return viewer_of(None if name == "public" else self.users[name], self.comparison)

    def client(self, name):
        client = Client()
        if name != "public":
            client.force_login(self.users[name])
        return client

    def url(self, name, *arguments):
        return Comparison(slug=self.slug).url(name, *arguments)

    def get(self, who, name, *arguments, **options):
        return self.client(who).get(self.url(name, *arguments), **options)

    def post(self, who, name, *arguments, data=None, **options):
        return self.client(who).post(self.url(name, *arguments), data or {}, **options)

    def set(self, **values):
        """Change the comparison's row directly, past every rule."""
        with self.recording():
            Comparison.objects.filter(pk=self.id).update(**values)

    def jump_to(self, stage):
        """Put the comparison at a stage with no checks; past the closing, the pilot is sealed."""
        self.set(stage=stage)
        if stage == Stage.EVALUATION or stage not in BLIND:
            with self.recording():
                sealing.seal_at_closing(self.viewer("pilot"))


def _station(pilot):
    network.change_station(pilot, name="Test station", reference_height_m=Decimal("1.25"))
    for name in "ABC":
        network.save_site(pilot, name=name, b=Decimal("-308.6"))


def _artefacts(pilot):
    points = [Decimal(10), Decimal(100), Decimal(1000)]
    artefact.change_points(pilot, point_name="frequency", point_unit="Hz", points=points)
    common = {"artefact": "Accelerometer 1"}
    artefact.save_series(
        pilot, key="magnitude", quantity="magnitude", unit="pC/(m/s²)", relative=True, **common
    )
    artefact.save_series(
        pilot, key="phase", quantity="phase", unit="°", period=Decimal(360), **common
    )


def run_jobs():
    """Do the queued jobs as a worker would, and return them."""
    waiting = Job.objects.filter(state=Job.State.QUEUED).order_by("created_at")
    return [queue.run_now(job) for job in waiting]


def sent_mail():
    """Deliver the outbox, and return what went out since the last call."""
    outbox.deliver_due()
    sent = list(mail.outbox)
    mail.outbox.clear()
    return sent
