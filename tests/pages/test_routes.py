import pytest
from django.http import HttpResponse
from django.urls import path

from apps.comparisons.stages import Stage
from apps.config.urls import urlpatterns as site_urls
from apps.pages.filters import aligned

urlpatterns = [path("forgotten/", lambda request: HttpResponse("secret")), *site_urls]


@pytest.mark.urls(__name__)
def test_a_route_that_nobody_classified_is_served_to_nobody(cast):
    assert cast.client("pilot").get("/forgotten/").status_code == 404


def test_pages_forbid_inline_scripts_and_caching(cast):
    answer = cast.get("pilot", "comparisons:overview")
    policy = dict(
        part.strip().split(" ", 1) for part in answer["Content-Security-Policy"].split(";")
    )
    assert policy["script-src"] == "'self'"
    assert "no-store" in answer["Cache-Control"]


def test_a_form_sent_after_its_stage_ended_gives_back_what_was_typed(cast):
    cast.jump_to(Stage.FINAL)
    answer = cast.post("pilot", "comparisons:new_site", data={"name": "Typed <b>here</b>"})
    assert answer.status_code == 409
    assert "Typed &lt;b&gt;here" in answer.text


def test_plotly_is_served_from_its_wheel(client):
    assert b"plotly.js" in next(iter(client.get("/static/plotly/plotly.min.js")))


@pytest.mark.parametrize(
    ("text", "pad"), [("1.25", ""), ("1.2", "0"), ("12", ".00"), ("1.255", "")]
)
def test_numbers_are_padded_to_line_up_on_the_point(text, pad):
    assert aligned(text, 2) == f'{text}<span class="pad" data-pad="{pad}"></span>'
