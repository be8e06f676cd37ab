"""HTTP to the launched site, and the CPU time of its web process."""

import os
from pathlib import Path

import requests
from django.conf import settings
from django.test import Client

from apps.accounts.models import User


def signed_in(user: User | None) -> requests.Session:
    session = requests.Session()
    session.trust_env = False  # no proxy stands between us and loopback
    if user:
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        session.cookies[name] = client.cookies[name].value
    return session


def web_cpu_seconds() -> float:
    pid = (settings.DATA_DIR / "web.pid").read_text()
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
