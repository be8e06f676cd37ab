from decimal import Decimal

import pytest

from apps.comparisons import setup
from apps.comparisons.models import Comparison, Site
from apps.examples import CASES
from apps.formats.folder import read_folder
from apps.metrology.errors import InputError

OPENING = {
    "identifier": "CCM.G-K9",
    "title": "A new one",
    "kind": "key",
    "design": "artefact",
    "pilot_laboratory": "PTB",
    "pilot_measures": "on",
}


def test_a_pilot_opens_a_comparison(cast):
    assert cast.client("alpha").post("/open/", OPENING).status_code == 404
    assert cast.client("pilot").post("/open/", OPENING).url == "/comparisons/ccm-g-k9/set-up/"
    comparison = Comparison.objects.get(slug="ccm-g-k9")
    assert [instrument.name for instrument in comparison.instruments.all()] == ["PTB"]
    again = cast.client("pilot").post("/open/", OPENING | {"identifier": "ccm.g-k9"})
    assert "exists already" in again.text
    assert 'value="A new one"' in again.text


def test_an_administrator_opens_one_for_a_pilot_and_gets_no_role(cast):
    cast.client("administrator").post("/open/", OPENING | {"pilot_email": "new@example.org"})
    comparison = Comparison.objects.get(slug="ccm-g-k9")
    assert not comparison.memberships.exists()
    assert comparison.invitations.get().role == "pilot"


def test_a_gradient_keeps_its_digits_and_its_change_is_recorded(cast):
    site = Site.objects.get(name="A")
    data = {"name": "A", "b": "−312,50", "u_b": "1.50"}
    cast.post("organiser", "comparisons:site", site.pk, data=data)
    site.refresh_from_db()
    assert (str(site.b), str(site.u_b)) == ("-312.50", "1.50")
    assert "-308.6 → -312.50" in cast.get("alpha", "comparisons:audit").text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"b": "-3.08"}, "µGal/m, with its sign"),
        ({"b": "308.6"}, "µGal/m, with its sign"),
        ({"b": "abc"}, "not a number"),
        ({"u_b": "-1"}, "cannot be negative"),
        ({"u_a": "1"}, "Give a, or leave"),
        ({"name": "a"}, "exists already"),
    ],
)
def test_a_bad_site_is_refused_and_the_form_keeps_it(cast, data, cause):
    page = cast.post("pilot", "comparisons:new_site", data={"name": "D", "b": "-300"} | data)
    assert cause in page.text
    assert f'value="{next(iter(data.values()))}"' in page.text
    assert Site.objects.count() == 3


def test_names_are_fixed_once_results_are_in_but_gradients_are_not(cast):
    cast.set(holds_results=True)
    site = Site.objects.get(name="A")
    renamed = cast.post("pilot", "comparisons:site", site.pk, data={"name": "Z", "b": "-300"})
    assert "cannot change now" in renamed.text
    assert "cannot be removed" in cast.post("pilot", "comparisons:remove_site", site.pk).text
    cast.post("pilot", "comparisons:site", site.pk, data={"name": "A", "b": "-300"})
    assert Site.objects.get(name="A").b == -300


def test_sites_are_uploaded_after_a_preview(cast):
    with (CASES / "simulated-tmgo/sites.csv").open("rb") as file:
        preview = cast.post("pilot", "comparisons:upload_sites", data={"file": file})
    assert Site.objects.count() == 3
    cast.post("pilot", "comparisons:upload_sites", data={"sites": preview.context["encoded"]})
    stored = setup.setup_snapshot(cast.viewer("pilot")).sites
    assert stored[3:] == read_folder(CASES / "simulated-tmgo").sites


def test_a_gradient_is_fitted_to_measured_differences(cast):
    def dg(low, high):
        return f"{low}\t{high}\t{5 * (high**2 - low**2) - 320 * (high - low):.4f}\t0.5"

    pasted = "\n".join(["from_m\tto_m\tdg_uGal\tu_uGal", dg(0.2, 0.8), dg(0.8, 1.3), dg(0.2, 1.3)])
    data = {"pasted": pasted, "degree": "2", "site": ""}
    assert "choose the site" in cast.post("pilot", "comparisons:fit_gradients", data=data).text
    preview = cast.post("pilot", "comparisons:fit_gradients", data=data | {"site": "B"})
    assert "Residuals at B" in preview.text
    cast.post("pilot", "comparisons:fit_gradients", data={"sites": preview.context["encoded"]})
    site = Site.objects.get(name="B")
    assert (site.a, site.b) == (5, -320)
    assert site.cov_ab < 0


def test_points_are_read_as_typed(artefact_cast):
    data = {"point_name": "frequency", "point_unit": "Hz", "points": "10; 12,5\n16, 20.0"}
    artefact_cast.post("pilot", "comparisons:points", data=data)
    points = setup.setup_snapshot(artefact_cast.viewer("pilot")).points
    assert points == tuple(map(Decimal, ["10", "12.5", "16", "20.0"]))
    for typed, cause in [("10; 10.0", "listed twice"), ("10; -", "not a number")]:
        page = artefact_cast.post("pilot", "comparisons:points", data=data | {"points": typed})
        assert cause in page.text
    artefact_cast.set(holds_results=True)
    page = artefact_cast.post("pilot", "comparisons:points", data=data | {"points": "10"})
    assert "must stay: 12.5, 16, 20.0" in page.text


def test_one_designs_pages_do_not_exist_in_the_other(cast, artefact_cast):
    assert cast.get("pilot", "comparisons:new_series").status_code == 404
    assert artefact_cast.get("pilot", "comparisons:new_site").status_code == 404


def test_an_institute_is_removed_with_its_people_but_the_pilot_laboratory_stays(cast):
    cast.post("pilot", "comparisons:remove_institute", cast.institute("beta").pk)
    assert not cast.viewer("beta").roles
    with pytest.raises(InputError, match="cannot be removed"):
        setup.remove_participant(cast.viewer("pilot"), cast.institute("pilot"))


def test_a_name_is_one_line(cast):
    with pytest.raises(InputError, match="one line"):
        setup.save_participant(cast.viewer("pilot"), name="Gamma\nBcc: x@example.org")
