"""What one sweep through a comparison's life must show. Each design's file runs it."""

import pytest

from apps.comparisons import audit
from tests.blindness import letters, story
from tests.blindness.sweep import Sweep
from tests.blindness.turns import exists_in
from tests.blindness.who_sees import Sort
from tests.blindness.world import lasting_world

# Once there is an administrator, and outside the demo, these answer nobody.
CLOSED = {"accounts:first_run", "examples:roles"}


def nothing(faults):
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)


@pytest.mark.django_db
class Promises:
    design = ""

    @pytest.fixture(scope="class")
    @classmethod
    def sweep(cls, django_db_setup, django_db_blocker):
        with lasting_world(cls.design, django_db_blocker) as world:
            sweep = Sweep(world)
            with sweep.reading_the_log(), letters.written() as sweep.templates:
                for chapter in story.CHAPTERS:
                    chapter(world)
                    sweep.run()
                    if chapter is story.release_draft_a:
                        sweep.try_from_elsewhere()
            yield sweep

    def test_every_route_is_classified_and_can_be_filled(self, sweep):
        nothing(sweep.found("route"))

    def test_every_route_answers_somebody(self, sweep):
        """If a new one does not, give the story a row for it, or name its design in turns.py."""
        silent = {
            route.name
            for route in sweep.routes
            for method in route.methods
            if exists_in(self.design, route) and not sweep.is_answered(route, method)
        }
        nothing(sorted(silent ^ CLOSED))

    def test_every_letter_is_sent_and_read(self, sweep):
        """If a new one is not, let the story cause it, or name its design in letters.py."""
        nothing(sorted(letters.expected(self.design) - sweep.templates))

    def test_nobody_reads_what_is_not_theirs_to_see(self, sweep):
        nothing(sweep.found("leak"))

    def test_whoever_planted_a_value_reads_it(self, sweep):
        world = sweep.world
        nothing(
            [
                world.meanings[text]
                for text, label in world.planted.items()
                if text not in sweep.seen[label.owner] | sweep.seen[_READER.get(label.sort, "")]
            ]
        )

    @pytest.mark.parametrize("who", ["pilot", "receiver", "reviewer", "public"])
    def test_the_results_reach_the_others_in_the_end(self, sweep, who):
        assert sweep.world.current["beta", "results"][0] in sweep.seen[who]

    def test_a_hidden_row_answers_as_one_that_does_not_exist(self, sweep):
        nothing(sweep.found("existence"))

    def test_reading_changes_nothing_and_nor_do_those_who_may_not(self, sweep):
        nothing(sweep.found("change"))
        assert list(audit.verify(sweep.world.comparison)) == []

    def test_text_stays_text_and_uploads_stay_downloads(self, sweep):
        nothing(sweep.found("hazard"))

    def test_no_request_fails(self, sweep):
        nothing([f"{fault}\n{sweep.log}" for fault in sweep.found("error")])

    def test_there_were_links_letters_and_a_log_to_read(self, sweep):
        assert any("second=" in link.url or "run=" in link.url for link in sweep.links.values())
        assert any(": overdue: " in each or ": reminder: " in each for each in sweep.subjects)
        assert any(each.endswith(" is removed") for each in sweep.subjects) == (
            self.design == "network"
        )
        assert "valueerror" in sweep.log


# Of what no institute owns.
_READER = {
    **dict.fromkeys([Sort.REPORTED, Sort.SETUP, Sort.INPUT], "public"),
    **dict.fromkeys([Sort.UNRELEASED, Sort.PREPARED, Sort.MEMBERS, Sort.ADDRESS], "pilot"),
    **dict.fromkeys([Sort.DRAFT, Sort.REVIEW], "reviewer"),
    Sort.DISCUSSION: "alpha",
}
