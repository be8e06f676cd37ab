import re

from drf_spectacular.drainage import GENERATOR_STATS
from openapi_spec_validator import validate

from apps.api import reference, urls
from tests.api.calling import operations


def test_the_schema_is_complete_valid_and_made_without_warnings(client):
    reference.openapi.cache_clear()
    GENERATOR_STATS.reset()
    validate(client.get("/api/v1/schema/").json())
    assert not GENERATOR_STATS
    served = [getattr(route.callback, "actions", {}) for route in urls.urlpatterns]
    assert len(operations()) == sum(map(len, served))
    assert all(operation["summary"] for _, _, operation in operations().values())


def test_the_page_shows_every_operation_and_its_links_lead_somewhere(client):
    page = client.get("/api/v1/docs/").text
    ids = set(re.findall(r' id="([^"]+)"', page))
    assert operations().keys() <= ids
    assert set(re.findall(r'href="#([^"]+)"', page)) <= ids
    assert not re.search(r'<script(?![^>]*src="/static/)|(src|href)="https?:', page)
