"""Error pages. None repeats the address or the error, so hidden and absent look alike."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from apps.pages import manual


def error_page(
    request: HttpRequest, status: int, title: str, *causes: str, **offers: bool
) -> HttpResponse:
    """`offers` are the ways on that error.html can show: `sign_in` and `sign_out`."""
    # The route's own help would tell a hidden page from an absent one.
    context = {
        "title": title,
        "causes": causes,
        "offers": offers,
        "help_url": manual.address("start"),
    }
    return render(request, "error.html", context, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _without_session(
        400,
        "The request could not be read",
        "It was too large, or came through an address that this site does not know. "
        "Nothing was stored.",
    )


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(
        request,
        403,
        "Not allowed",
        "Your account may not do this. If it should, ask the site's administrator.",
    )


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    vars(request).pop("viewer", None)  # a comparison's frame would tell hidden from absent
    return error_page(
        request,
        404,
        "No such page",
        "The page does not exist, or your role does not let you see it at this stage.",
        "If you followed a link in an e-mail, check that you are signed in with the address "
        "that received it.",
    )


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return error_page(
        request,
        403,
        "The form has expired",
        "Nothing was stored. Go back, copy what you typed, reload the page and send it again. "
        "This site needs cookies.",
    )


def server_error(request: HttpRequest) -> HttpResponse:
    return _without_session(
        500,
        "Something went wrong on the site",
        "What you had submitted before is safe. If this step gave you no confirmation, check "
        "whether it took effect, and try again. If it fails again, tell the site's "
        "administrator the time and what you were doing.",
    )


def too_large(cause: str) -> HttpResponse:
    return _without_session(413, "The upload is too large", cause)


def _without_session(status: int, title: str, cause: str) -> HttpResponse:
    page = render_to_string("error.html", {"title": title, "causes": [cause], "bare": True})
    return HttpResponse(page, status=status)
