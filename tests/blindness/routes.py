"""Every URL pattern of the site, and the addresses that it has in a world."""

import re
from dataclasses import dataclass
from functools import cache

from django.apps import apps
from django.urls import URLPattern, get_resolver

from apps.comparisons.policy import Action
from apps.pages.routes import Site
from tests.blindness.who_sees import Label, Sort

ABSENT = "00000000-0000-4000-8000-000000000000"
_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")
_GROUP = re.compile(r"\(\?P(<\w+>)[^)]*\)")

# What a row is, where the story gave it no label. A model with none is in no way hidden
# from members.
_SORTS = {
    "run": Sort.UNRELEASED,
    "input": Sort.PREPARED,
    "job": Sort.UNRELEASED,
    "comment": Sort.DISCUSSION,
    "application": Sort.PREPARED,
}
# Rows that agree in their label and in these are alike, and one stands for them all.
_TRAITS = (
    "kind",
    "format",
    "state",
    "occasion",
    "participant_id",
    "role",
    "field",
    "document",
    "place",
)
# How a row that has no `comparison` belongs to one.
_PARENTS = {"submittedfile": "submission__", "reportfile": "version__"}


class Unfillable(Exception):
    """The route has a parameter that the sweep does not know."""


@dataclass(frozen=True)
class Route:
    pattern: str
    name: str
    view: object

    def __str__(self):
        return f"{self.name} ({self.pattern})"

    @property
    def parameters(self):
        return _PARAMETER.findall(self.pattern)

    @property
    def is_classified(self):
        accesses = [getattr(self.view, "access", None), *getattr(self.view, "actions", {}).values()]
        # A route of a comparison that was open to a whole class of the site would skip the policy.
        kind = Action if "slug" in self.parameters else Site
        return all(isinstance(access, kind) for access in accesses)

    @property
    def methods(self):
        return [method.upper() for method in getattr(self.view, "actions", ("get", "post"))]


@dataclass(frozen=True)
class Address:
    route: Route
    url: str
    # The id that it names, and whose row that is.
    id: str = ""
    label: Label | None = None

    @property
    def absent(self):
        return Address(self.route, self.url.replace(self.id, ABSENT), ABSENT)


def all_routes(patterns=None, prefix="/", namespace=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + _GROUP.sub(r"\1", str(each.pattern)).strip("^$")
        if isinstance(each, URLPattern):
            yield Route(pattern, f"{namespace}{each.name}", each.callback)
        else:
            inner = f"{each.namespace}:" if each.namespace else ""
            yield from all_routes(each.url_patterns, pattern, namespace + inner)


class AddressBook:
    """The world's addresses at one moment."""

    def __init__(self, world):
        self.world = world
        self.rows = cache(self._rows)

    def of(self, route):
        """A calendar's address keeps `{calendar}`, for each person to fill with their own."""
        known = {"slug": self.world.slug, "uidb36": "1", "key": "set-password", "page": "start"}
        secret = {"planning:feed": "{calendar}", "accounts:first_run": "unknown"}
        secret["comparisons:invitation"] = self.world.secrets["invitation"]
        if route.name in secret:
            known["secret"] = secret[route.name]
        url = _PARAMETER.sub(lambda found: known.get(found[1], found[0]), route.pattern)
        match _PARAMETER.findall(url):
            case []:
                return [Address(route, url)]
            case [parameter] if parameter in _models():
                return [
                    Address(route, _PARAMETER.sub(pk, url), pk, label)
                    for pk, label in self.rows(_models()[parameter])
                ]
        raise Unfillable

    def _rows(self, model):
        name = model._meta.model_name
        rows = model.objects.all()
        if name in _PARENTS or hasattr(model, "comparison"):
            rows = rows.filter(**{f"{_PARENTS.get(name, '')}comparison": self.world.id})
        elif name == "user":
            rows = rows.filter(email="beta@example.org")
        elif name == "token":
            rows = rows.filter(user=self.world.users["beta"])
        chosen = {}
        for row in rows.order_by("created_at"):
            label = self._label(name, row)
            like = row.submission if name == "submittedfile" else row
            key = (label, *(getattr(like, trait, None) for trait in _TRAITS))
            chosen.setdefault(key, (str(row.pk), label))
        return list(chosen.values())

    def _label(self, name, row):
        if name == "job" and row.kind == "protocol-preview":
            return Label(Sort.PREPARED)
        if name == "reportfile":
            return self.world.rows[row.version_id]
        return self.world.rows.get(row.pk) or (Label(_SORTS[name]) if name in _SORTS else None)


@cache
def _models():
    return {f"{model._meta.model_name}_id": model for model in apps.get_models()}
