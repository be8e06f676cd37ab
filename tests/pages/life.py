"""A comparison's life with `size` of everything that a page lists, and so no empty list."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from io import BytesIO
from itertools import pairwise

from PIL import Image

from apps.accounts import tokens
from apps.comparisons import applications, invitations, protocol, sealing, setup, transitions
from apps.comparisons.designs import artefact, dependence, network
from apps.comparisons.models import Role
from apps.comparisons.stages import Stage
from apps.evaluations import decisions, inputs
from apps.evaluations.assigned import set_assigned
from apps.metrology.artefact import snapshot as artefacts
from apps.metrology.network import snapshot as networks
from apps.planning import deadlines, feeds, logistics
from apps.planning.circulation import shipments, visits
from apps.planning.models import Visit
from apps.planning.timetable import availability, editing, sessions
from apps.reports import appendices, comments, manuscript
from apps.reports import protocol as generated
from apps.reports.models import Document, Kind, ReportVersion
from apps.submissions import instruments, notices, proposals, results
from apps.submissions.entry import Entry
from tests.cast import INSTITUTES, Cast, person
from tests.evaluations.steps import evaluate
from tests.planning import steps as planning
from tests.reports import steps as reports
from tests.reports.files import pdf
from tests.submissions import steps as submissions
from tests.submissions.rereading import stored

# Live it at this time.
NOW = datetime(2026, 4, 1, 15, tzinfo=UTC)
_FIRST_NIGHT = date(2026, 4, 6)
_FILE = ("notes.txt", b"Notes")


class Life(Cast):
    def __init__(self, design, size):
        super().__init__(design, design.upper(), open_to_applications=True, require_budget=True)
        self.design, self.each = design, range(size)
        self.is_network = design == "network"
        self.names = INSTITUTES | {f"extra{n}": f"Extra {n}" for n in self.each[1:]}
        # For `AddressBook`: labels that tell one route's rows apart, and the invitation's secret.
        self.rows, self.secrets = {}, {}

    def institute(self, name):
        return self.comparison.participants.get(name=self.names[name])

    def stages(self):
        """Lives on, and pauses at the fullest moment of each stage."""
        for live in (self._register, self._measure, self._evaluate, self._discuss, self._publish):
            live()
            yield Stage(self.comparison.stage)
        self.jump_to(Stage.FINAL)
        yield Stage.FINAL

    def _register(self):
        self._set_up()
        pilot = self.viewer("pilot")
        for n in self.each:
            version = protocol.issue(pilot, "protocol.txt", b"Version %d" % n, "A change.")
            self.secrets["invitation"] = invitations.invite(
                pilot, f"{n}@example.org", Role.REVIEWER
            )
            self.users["applicant"] = person(f"applicant{n}")
            applications.apply(self.viewer("applicant"), name=f"Applicant {n}")
            for who in ("pilot", "beta"):
                tokens.issue_token(self.users[who], f"Script {n}")
            self._illustrate(Document.PROTOCOL)
            Cast(self.design, f"{self.design}-{n}").jump_to(Stage.MEASUREMENT)
        self.users["applicant"] = person("newcomer")
        for who in self.names:
            protocol.approve(self.viewer(who), version)
        transitions.change_stage(pilot, Stage.REGISTRATION)
        for who in self.names:
            submissions.register(self, who, f"AG-{who}")
        self._plan()

    def _set_up(self):
        pilot = self.viewer("pilot")
        for n in self.each[1:]:
            self.join(
                f"extra{n}", Role.PARTICIPANT, setup.save_participant(pilot, name=f"Extra {n}")
            )
            if self.is_network:
                network.save_site(pilot, name=f"S{n}", b=Decimal("-308.6"))
            else:
                artefact.save_series(
                    pilot, key=f"s{n}", artefact="Spare", quantity=f"q{n}", unit="V"
                )
        if not self.is_network:
            points = [Decimal(10) ** power for power in range(1, len(self.each) + 2)]
            artefact.change_points(pilot, point_name="frequency", point_unit="Hz", points=points)

    def _plan(self):
        organiser = self.viewer("organiser")
        planning.due_in(self, "annex_b", -2)
        logistics.write_notes(organiser, "Come by train.")
        self.calendar = feeds.issue(self.users["pilot"])
        for who in self.names:
            logistics.state_needs(self.viewer(who), remarks="A socket.")
        for n, who in zip(self.each, self.names, strict=False):
            deadlines.extend(
                organiser, self.institute(who), "annex_b", date(2026, 4, 4), "Customs."
            )
            logistics.add_document(organiser, f"Map {n}", *_FILE)
        (self._plan_timetable if self.is_network else self._plan_circulation)(organiser)

    def _plan_timetable(self, organiser):
        sites = list(self.comparison.sites.all())
        for n in self.each:
            planning.add_session(self, f"Week {n}", _FIRST_NIGHT + timedelta(weeks=n))
            day = _FIRST_NIGHT + timedelta(weeks=n, days=2)
            sessions.close_site(organiser, sites[n], first=day, last=day, reason="Repairs.")
        for who in self.names:
            availability.say_weeks(self.viewer(who), [_FIRST_NIGHT])
        for n, (site, who) in enumerate(zip(sites, self.names, strict=True)):
            editing.set_slot(organiser, _FIRST_NIGHT, site.name, f"AG-{who}")
            if n < len(sites) - 1:
                editing.publish(organiser)

    def _plan_circulation(self, organiser):
        stops = [planning.Stop(participant=name) for name in self.names.values()]
        visits.generate(organiser, stops, date(2026, 3, 2))
        handovers = shipments.handovers(shipments.journey(self.comparison))
        for n, handover in zip(self.each, list(handovers), strict=False):
            day = _FIRST_NIGHT + timedelta(weeks=n)
            visits.block(organiser, self.institute("beta"), first=day, last=day, reason="Holiday.")
            visit = Visit.objects.get(pk=handover.stay.visit.pk)
            shipments.confirm(organiser, visit, handover.step, NOW.date())

    def _measure(self):
        pilot = self.viewer("pilot")
        transitions.change_stage(pilot, Stage.MEASUREMENT)
        for who in self.names:
            for n in self.each if who in ("pilot", "beta") else [0]:
                self.rows[self._submit(who, n).pk] = "results"
            self.rows[stored.in_doubt(self, who).pk] = "budget"
            instruments.attach_report(self.viewer(who), submissions.instrument(self, who), [_FILE])
        (self._add_network_inputs if self.is_network else self._add_artefact_inputs)(pilot)
        reports.finish(generated.preview(pilot, "A change."))
        self.rows |= dict.fromkeys(self._reports(), "protocol")

    def _submit(self, who, step, reason=""):
        instrument = submissions.instrument(self, who)
        shift = list(self.names).index(who) + step / 10
        if self.is_network:
            like = submissions.rows(self, "alpha", shift)[0] | {"instrument": instrument.name}
            sites = enumerate(self.comparison.sites.all())
            rows = [like | {"site": site.name, "date": f"2026-03-{10 + n}"} for n, site in sites]
        else:
            rows = [
                {"series": key, "point": str(point), "value": f"{127 + shift / 10:.2f}", "U": "0.4"}
                for key, point in self._points()
            ]
        entry = Entry(rows=rows, files=[(f"{n}.txt", b"Notes") for n in self.each])
        return results.submit_results(
            self.viewer(who), instrument, entry, acknowledged=True, reason=reason
        )

    def _points(self):
        points = setup.setup_snapshot(self.viewer("pilot")).points
        return [(series.key, point) for series in self.comparison.series.all() for point in points]

    def _add_network_inputs(self, pilot):
        times = tuple(datetime(2026, 3, 9, tzinfo=UTC) + timedelta(hours=n) for n in range(200))
        for n in self.each:
            residuals = (0.1 * n,) * len(times)
            other = networks.MonitoredSeries(name="Second", times=times, values=residuals)
            pressure = networks.MonitoredSeries(name="Air pressure", times=times, values=residuals)
            variation = networks.GravityVariation(
                times=times,
                residuals=residuals,
                u=Decimal("0.1"),
                others=(other,),
                pressure=pressure,
            )
            inputs.set_gravity_variation(pilot, variation, _FILE)
        earlier = {"earlier_comparison": "EARLIER", "d": Decimal(1), "U": Decimal(4)}
        linking = [
            networks.LinkingInstrument(instrument=f"AG-{who}", **earlier) for who in self.names
        ]
        inputs.set_link(pilot, networks.Link(instruments=tuple(linking)))

    def _add_artefact_inputs(self, pilot):
        for n in self.each:
            measured = {"measured_on": date(2026, 3, 9 + n), "value": Decimal(127)}
            monitoring = [
                artefacts.MonitoringResult(series=key, point=point, **measured)
                for key, point in self._points()
            ]
            inputs.add_monitoring(pilot, monitoring, _FILE)
        pairs = list(pairwise(self.names.values()))[: len(self.each)]
        dependence.set_correlations(
            pilot, [artefacts.Correlation(first=a, second=b, r=Decimal("0.2")) for a, b in pairs]
        )
        earlier = {"participant": "Alpha", "d": Decimal(0), "U": Decimal("0.4")}
        equivalences = tuple(
            artefacts.EarlierEquivalence(series=key, point=point, **earlier)
            for key, point in self._points()
        )
        inputs.set_link(
            pilot, artefacts.Link(earlier_comparison="EARLIER", equivalences=equivalences)
        )

    def _evaluate(self):
        pilot = self.viewer("pilot")
        sealing.seal(pilot)
        transitions.change_stage(pilot, Stage.EVALUATION)
        if not self.is_network:
            figures = {"value": Decimal(127), "U": Decimal("0.1")}
            values = [
                artefacts.AssignedValue(series=s, point=p, **figures) for s, p in self._points()
            ]
            set_assigned(pilot, values)
        evaluate(self)
        for n, who in zip(self.each, reversed(self.names), strict=False):
            exclusion = (
                networks.Exclusion(instrument=f"AG-{who}", site="C", reason="A tremor.")
                if self.is_network
                else artefacts.Exclusion(participant=self.names[who], series="phase", reason="Hum.")
            )
            decisions.exclude(pilot, exclusion)
            notices.confirm(self.viewer("beta"), submissions.send_notice(self, "beta", 14 + n))
            self._illustrate(Document.REPORT)
        submissions.send_notice(self, "beta", 20)
        self._submit("beta", 5, "A slip.")
        for _ in self.each:
            appendix = appendices.prepare(self.viewer("beta"), "report", ("a.pdf", pdf("Signed")))
            appendices.agree(self.viewer("beta"), appendix)
        methods = ("weighted", "unweighted", "correlated")
        if not self.is_network:
            methods = ("lcs", "weighted-mean", "mean")
        self.runs = evaluate(self, *methods[: len(self.each) + 1])
        self.rows[reports.preview(self, Kind.DRAFT_A, self.runs[:1]).pk] = "preview"

    def _discuss(self):
        for n in self.each:
            draft = reports.release(self, Kind.DRAFT_A, self.runs, note=f"Attempt {n}.")
        self.rows |= {pk: "superseded" for pk in self._reports() if pk not in self.rows}
        self.rows[draft.pk] = "draft"
        for who in self.names:
            thread = comments.comment(self.viewer(who), draft, "", "A question.")
            for _ in self.each:
                comments.reply(self.viewer("pilot"), thread, "An answer.")
        reports.answer_all(self, self.names)
        for n in self.each:
            self.proposal = self._submit("alpha", 6 + n, "Another slip.")
            self.rows[self.proposal.pk] = "proposal"
            for who in list(self.names)[2:]:
                proposals.answer(self.viewer(who), self.proposal, agrees=True)
            if n != self.each[-1]:
                self.rows[self.proposal.pk] = "retracted"
                proposals.retract(self.viewer("alpha"), self.proposal)

    def _publish(self):
        proposals.retract(self.viewer("alpha"), self.proposal)
        self.rows[reports.release(self, Kind.FOR_APPROVAL, self.runs[:1]).pk] = "draft"
        reports.answer_all(self, self.names)
        draft_b = reports.release(self, Kind.DRAFT_B)
        self.rows[draft_b.pk] = "published"
        comments.comment(self.viewer("reviewer"), draft_b, "", "A request.")

    def _reports(self):
        return ReportVersion.objects.filter(comparison=self.id).values_list("pk", flat=True)

    def _illustrate(self, document):
        Image.new("RGB", (40, 30)).save(picture := BytesIO(), "PNG")
        manuscript.add_figure(
            self.viewer("pilot"), document, "introduction", "A room.", "a.png", picture.getvalue()
        )
