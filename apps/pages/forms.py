"""Forms: their rendering, and how a refusal gets back onto the form that caused it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.contrib import messages
from django.forms import BaseForm, Form
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.metrology.errors import InputError

_F = TypeVar("_F", bound=BaseForm)


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def bound(form: type[_F], request: HttpRequest, **options: Any) -> _F:
    """The form with the request's data if it is a POST, else blank."""
    if request.method == "POST":
        return form(data=request.POST, files=request.FILES, **options)
    return form(**options)


@contextmanager
def refusals_on(form: BaseForm) -> Iterator[None]:
    """Show a refusal on the form, which keeps what was typed."""
    try:
        yield
    except InputError as error:
        for message in error.messages:
            form.add_error(None, message)


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a button with no form: show a refusal at the top of the next page."""
    try:
        yield
    except InputError as error:
        for message in error.messages:
            messages.error(request, message)


def link_to_pass_on(request: HttpRequest, text: str, link: str) -> None:
    """A message whose last line is a link, which the page sets apart for copying."""
    messages.info(request, f"{text}\n{link}", extra_tags="link")


def form_page(
    request: HttpRequest,
    form: BaseForm,
    act: Callable[[dict[str, Any]], object],
    *,
    title: str,
    button: str,
    back: str,
    done: str = "",
    template: str = "form_page.html",
    **context: object,
) -> HttpResponse:
    """A page with one form.

    `act` gets the cleaned data. The user then goes to the address that it returns, if it returns
    a string, or else `back`. The template also shows `intro` and `danger` from the context.
    """
    if form.is_valid():
        with refusals_on(form):
            outcome = act(form.cleaned_data)
            if done:
                messages.success(request, done)
            return redirect(outcome if isinstance(outcome, str) else back)
    context |= {"form": form, "title": title, "button": button, "back": back}
    return render(request, template, context)


def confirmation_page(
    request: HttpRequest, act: Callable[[], object], **options: Any
) -> HttpResponse:
    """A `form_page` with no fields, for a step that cannot be undone."""
    return form_page(request, bound(Form, request), lambda data: act(), danger=True, **options)
