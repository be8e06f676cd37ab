"""A comparison on the site with the contents of a folder."""

from dataclasses import asdict

from apps.comparisons import setup
from apps.comparisons.designs import setup_of
from apps.comparisons.stages import Stage
from apps.evaluations.snapshot import adopt
from apps.planning import snapshot as planning
from apps.submissions import adoption
from tests.cast import Cast, person

_SETTINGS = ("identifier", "title", "method", "kind", "simulated", "require_budget", "seed")


class Case(Cast):
    """At the Evaluation stage, with a pilot only."""

    def __init__(self, folder):
        snapshot = folder.snapshot
        self.users = {"pilot": person("pilot", may_open_comparisons=True)}
        pilot = setup.open_comparison(
            self.users["pilot"],
            design=snapshot.design,
            pilot_laboratory=snapshot.pilot,
            pilot_measures=any(each.name == snapshot.pilot for each in snapshot.participants),
            **{name: getattr(snapshot, name) for name in _SETTINGS},
        )
        self.id, self.slug = pilot.comparison.pk, pilot.comparison.slug
        for each in snapshot.participants:
            known = pilot.comparison.participants.filter(name=each.name).first()
            setup.save_participant(pilot, known, **asdict(each))
        setup_of(pilot.comparison).adopt(pilot, snapshot)
        adoption.adopt(pilot, folder)
        planning.adopt(pilot, snapshot)
        adopt(pilot, snapshot)
        self.jump_to(Stage.EVALUATION)
