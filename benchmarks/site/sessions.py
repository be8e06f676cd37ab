"""HTTP to the launched site, and the CPU time of its web processes."""

import os
from pathlib import Path

import requests
from django.conf import settings
from django.test import Client

from apps.accounts.models import User


def signed_in(user: User | None) -> requests.Session:
    session = requests.Session()
    session.trust_env = False  # no proxy stands between us and loopback
    session.verify = os.environ["BENCHMARK_CERTIFICATE"] or True
    session.headers["Origin"] = settings.SITE_URL  # as a browser says with each form
    if user:
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        session.cookies[name] = client.cookies[name].value
    return session


def web_cpu_seconds() -> float:
    ticks = 0
    for pid in os.environ["BENCHMARK_WEB_PROCESSES"].split():
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        ticks += int(fields[11]) + int(fields[12])
    return ticks / os.sysconf("SC_CLK_TCK")
