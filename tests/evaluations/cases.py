"""A comparison on the site with the contents of a folder."""

from apps.comparisons.stages import Stage
from apps.evaluations.snapshot import adopt
from apps.imports.folders import set_up
from apps.planning import snapshot as planning
from apps.submissions import adoption
from tests.cast import Cast, person


class Case(Cast):
    """At the Evaluation stage, with a pilot only, and without the note that an import adds."""

    def __init__(self, folder):
        self.users = {"pilot": person("pilot", may_open_comparisons=True)}
        pilot = set_up(self.users["pilot"], folder.snapshot)
        self.id, self.slug = pilot.comparison.pk, pilot.comparison.slug
        adoption.adopt(pilot, folder)
        planning.adopt(pilot, folder.snapshot)
        adopt(pilot, folder.snapshot)
        self.jump_to(Stage.EVALUATION)
