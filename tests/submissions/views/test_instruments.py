from apps.comparisons.stages import Stage
from apps.submissions import contents
from apps.submissions.models import Kind, Submission
from tests.submissions import steps
from tests.submissions.browsing import press, text_of, upload

ANNEX_A = """Manufacturer;Micro-g;Exail
Model;FG5X;AQG
Serial number;216;B07
Reference height;127 cm;0,65 m
"""


def test_registering_twice_makes_one_instrument(cast):
    cast.jump_to(Stage.REGISTRATION)
    for _ in range(2):
        cast.post("alpha", "submissions:register", data={"name": "FG5X-1", **steps.GRAVIMETER})
    assert contents.answers_in(Submission.objects.get()) == steps.GRAVIMETER

    taken = cast.post("beta", "submissions:register", data={"name": "fg5x-1", **steps.GRAVIMETER})
    assert "registered already" in text_of(taken)
    assert 'value="Micro-g LaCoste"' in text_of(taken)


def test_an_impossible_height_is_refused_beside_its_field(cast):
    cast.jump_to(Stage.REGISTRATION)
    data = {"name": "AG", **steps.GRAVIMETER, "reference_height_m": "127"}
    response = cast.post("alpha", "submissions:register", data=data)
    assert "impossible" in response.context["form"].errors["reference_height_m"][0]
    assert not cast.comparison.instruments.exists()


def test_annex_a_is_filled_in_from_a_file_which_is_kept(cast):
    cast.jump_to(Stage.REGISTRATION)
    page = cast.post("alpha", "submissions:register", data={"file": upload(ANNEX_A), "column": 1})
    page = press(page, "2", {"column": "2"})
    assert not Submission.objects.exists()

    press(page, None)

    submission = Submission.objects.get()
    assert submission.instrument.name == "AQG-B07"
    assert contents.answers_in(submission)["reference_height_m"] == "0.65"
    assert submission.originals[0].read() == ANNEX_A.encode()


def test_renaming_ends_with_the_first_results(cast, gravimeter):
    cast.post("alpha", "submissions:rename", gravimeter.pk, data={"name": "AG-1"})
    steps.submit(cast, "beta")
    late = cast.post("alpha", "submissions:rename", gravimeter.pk, data={"name": "AG-2"})
    assert "cannot change" in text_of(late)
    assert steps.instrument(cast, "alpha").name == "AG-1"


def test_a_laboratory_has_one_system_and_attaches_its_report(artefact_cast):
    cast = artefact_cast
    cast.jump_to(Stage.MEASUREMENT)
    system = steps.instrument(cast, "alpha")
    assert cast.get("alpha", "submissions:register").status_code == 404

    cast.post("alpha", "submissions:annex_a", system.pk, data=steps.SYSTEM)
    cast.post("alpha", "submissions:report", system.pk, data={"uploads": upload("<b>", "r.html")})

    assert {each.kind for each in system.submissions.all()} == {Kind.ANNEX_A, Kind.REPORT}
    original = system.submissions.get(kind=Kind.REPORT).files.get()
    response = cast.get("alpha", "submissions:file", original.pk)
    assert response["Content-Disposition"].startswith("attachment")
    assert b"".join(response.streaming_content) == b"<b>"


def test_sealing_opens_the_others_results(cast):
    steps.submit_all(cast, seal=False)
    theirs = cast.comparison.submissions.get(participant__name="Alpha", kind=Kind.RESULTS)
    assert cast.get("pilot", "submissions:submission", theirs.pk).status_code == 404
    assert "Seal your results" in text_of(cast.get("pilot", "comparisons:overview"))
    cast.post("alpha", "submissions:seal")
    assert cast.institute("alpha").sealed_at is None

    cast.post("pilot", "submissions:seal")

    assert "979622701.50" in text_of(cast.get("pilot", "submissions:submission", theirs.pk))
