"""Our lists of choices are the HTML that Django's own templates make."""

import pytest
from django import forms
from django.forms.renderers import DjangoTemplates
from django.test.html import parse_html

from apps.pages.forms import Renderer

MARKUP = "\"><script>alert('&')</script>"
CHOICES = [("", "None"), (MARKUP, MARKUP), (7, 7), (MARKUP, [("a", "A"), ("b", MARKUP)])]


@pytest.mark.parametrize("chosen", [None, [MARKUP], [7, "b"]])
@pytest.mark.parametrize("attrs", [{}, {"id": "x", "class": MARKUP, "disabled": True}])
@pytest.mark.parametrize("kind", [forms.Select, forms.SelectMultiple, forms.CheckboxSelectMultiple])
def test_the_same_html_as_djangos(kind, attrs, chosen):
    ours, djangos = (
        kind(choices=CHOICES).render("field", chosen, attrs, renderer)
        for renderer in (Renderer(), DjangoTemplates())
    )
    assert ours != djangos, "our templates are not in use"
    assert "<script>" not in ours
    assert parse_html(ours) == parse_html(djangos)
