"""What happens to a request before the site sees it."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from apps.api import refusals
from apps.formats.limits import MAX_FOLDER_ZIP_BYTES, MEGABYTE
from apps.pages import errors

MAX_REQUEST_BYTES = MAX_FOLDER_ZIP_BYTES + MEGABYTE
_MOST_TO_DISCARD = 1024 * MEGABYTE
_TOO_LARGE = f"The upload is larger than {MAX_FOLDER_ZIP_BYTES // MEGABYTE} MB. Nothing was stored."

Handler = Callable[[HttpRequest], HttpResponseBase]
logger = logging.getLogger("apps.requests")


def client_address(get_response: Handler) -> Handler:
    """Put the caller's address where the rate limits of sign-in and of the API look for it."""

    def handle(request: HttpRequest) -> HttpResponseBase:
        if settings.PROXIES:
            # Each proxy appends the address it heard from. Anything before those is hearsay.
            hops = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
            with suppress(IndexError, ValueError):
                request.META["REMOTE_ADDR"] = str(ip_address(hops[-settings.PROXIES].strip()))
        return get_response(request)

    return handle


def upload_limit(get_response: Handler) -> Handler:
    """Refuse what is too large, after reading it: many clients hear nothing while they send."""

    def handle(request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH", "")
        if not str(length).isdecimal() or int(length) <= MAX_REQUEST_BYTES:
            return get_response(request)
        with suppress(OSError):
            while int(length) <= _MOST_TO_DISCARD and request.read(MEGABYTE):
                pass
        is_for_a_script = request.path.startswith("/api/")
        return (refusals.too_large if is_for_a_script else errors.too_large)(_TOO_LARGE)

    return handle


def request_log(get_response: Handler) -> Handler:
    """Log the route, never the address, which may hold a secret.

    Nor the caller: who opened an anomaly notice is as blind as the notice.
    """

    def handle(request: HttpRequest) -> HttpResponseBase:
        start = time.perf_counter()
        response = get_response(request)
        match, status = request.resolver_match, response.status_code
        is_routine = match.namespace == "probes" if match else status < 400  # or a static file
        if status >= 500 or not is_routine:
            facts = {
                "method": request.method,
                "route": match and f"/{match.route}",
                "status": status,
                "ms": round(1000 * (time.perf_counter() - start)),
            }
            level = logging.ERROR if status >= 500 else logging.INFO
            logger.log(level, "%(method)s %(route)s %(status)s", facts, extra={"facts": facts})
        return response

    return handle
