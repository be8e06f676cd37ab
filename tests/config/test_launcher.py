import os
import re
import signal
import socket
import subprocess

import requests

from tests.processes import KEYCOMP, Launched, keycomp, launched, own_services, until

NAMES = ("web", "web-2", "worker", "beat")
AS_BY_DEFAULT = {"KEYCOMP_WEB_PROCESSES": ""}


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


def test_the_launcher_starts_restarts_and_stops_its_processes(tmp_path):
    behind_a_proxy = {"KEYCOMP_PROXIES": "1", "KEYCOMP_API_REQUESTS_PER_MINUTE": "1"}
    with launched("serve", tmp_path, **behind_a_proxy, **AS_BY_DEFAULT) as site:
        first_run = site.wait_for(r"administrator's account: (\S+)")[1]
        assert "Create the administrator" in requests.get(first_run).text
        assert requests.get(f"{site.url}/demo/").status_code == 404
        callers = [{"X-Forwarded-For": f"192.0.2.{n}"} for n in (1, 1, 2)]
        with requests.Session() as session:  # one connection, since each process counts for itself
            answers = [session.get(f"{site.url}/api/v1/", headers=caller) for caller in callers]
        assert [answer.status_code for answer in answers] == [200, 429, 200]

        second = keycomp(site, "serve", "--port", "0")
        assert (second.returncode, "already running" in second.stderr) == (2, True)

        killed = until(lambda: [site.pid(name) for name in NAMES])
        for pid in killed:
            os.kill(pid, signal.SIGKILL)
        until(lambda: not {site.pid(name) for name in NAMES} & set(killed))
        assert requests.get(site.url).status_code == 200

        restarted = [site.pid(name) for name in NAMES]
        assert site.stop() == 0
        assert not any(map(is_running, restarted))
        assert not re.search("superuser|Warm shutdown", "".join(site.output))


def test_no_process_outlives_a_launcher_that_is_killed(tmp_path):
    with launched("serve", tmp_path, **AS_BY_DEFAULT) as site:
        children = until(lambda: [site.pid(name) for name in NAMES])
        site.process.kill()
        assert until(lambda: not any(map(is_running, children)))


def test_nothing_goes_on_loading_the_demo_once_its_launcher_is_killed(tmp_path):
    with own_services() as environment:
        site = Launched("demo", tmp_path, environment)
        site.wait_for("Loading")
        asked = ["ps", "-o", "pid=", "--ppid", str(site.process.pid)]
        children = subprocess.run(asked, capture_output=True, text=True).stdout.split()
        site.process.kill()
        site.process.wait()
        assert len(children) == 2  # the web process, and the one that loads
        assert until(lambda: not any(map(is_running, children)))
    assert not (tmp_path / "demo-accounts.json").exists()


def test_a_setting_that_cannot_be_used_is_explained_once(tmp_path):
    command = [KEYCOMP, "serve", "--port", "0", "--data-dir", str(tmp_path)]
    environment = os.environ | {"KEYCOMP_LOGS": "loud"}
    answer = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert answer.returncode == 2
    assert answer.stderr == "keycomp serve: KEYCOMP_LOGS must be json or plain, not “loud”.\n"


def test_a_port_in_use_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        command = [KEYCOMP, "serve", "--port", port, "--data-dir", str(tmp_path)]
        answer = subprocess.run(command, capture_output=True, text=True)
    assert answer.returncode == 2
    assert f"Port {port} cannot be used" in answer.stderr
    assert "Traceback" not in answer.stderr
