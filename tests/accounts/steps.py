"""Signing in as a person does, with and without a code."""

import re
import time
from datetime import timedelta

import time_machine
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, hotp_value
from django.core.cache import cache
from django.test import Client
from django.utils import timezone

from tests.cast import PASSWORD

SECRET = "A" * 32


def code(secret=SECRET):
    cache.clear()  # allauth takes each code once
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def later(**delay):
    """At the start of a code's half minute, so that the code outlasts the test."""
    moment = (timezone.now() + timedelta(**delay)).replace(second=0) + timedelta(minutes=1)
    return time_machine.travel(moment)


def enrol(user):
    TOTP.activate(user, SECRET)


def signed_in(who):
    client, email = Client(), f"{who}@example.org"
    client.post("/accounts/login/", {"login": email, "password": PASSWORD})
    if Authenticator.objects.filter(user__email=email).exists():
        client.post("/accounts/2fa/authenticate/", {"code": code()})
    assert is_signed_in(client)
    return client


def is_signed_in(client):
    return client.get("/accounts/").status_code == 200


def script(client, **form):
    """A client with a token that this session makes."""
    secret = client.post("/accounts/tokens/", {"name": "script", **form}).context["secret"]
    return Client(headers={"Authorization": f"Token {secret}"})


def confirm(client, asked, with_code=None):
    """Answer the page that asks for a code, as a browser would."""
    assert "Confirm with a code" in asked.text
    kept = dict(re.findall(r'type="hidden" name="(\w+)" value="(.*?)"', asked.text))
    path = asked.request["PATH_INFO"]
    return client.post(path, kept | {"second_factor-code": with_code or code()})
