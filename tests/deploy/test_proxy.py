"""What deploy/Caddyfile answers by itself."""

import os
import ssl
from http.client import HTTPSConnection
from json import loads

import pytest

from apps.formats.limits import MAX_FOLDER_ZIP_BYTES, MEGABYTE
from tests.deploy.stack import Stack
from tests.processes import _program, until

LIMIT = 1024 * MEGABYTE  # over HTTP/1.1. The site itself refuses what is smaller and too large.


@pytest.fixture(scope="module")
def announce(tmp_path_factory):
    """Begins an upload of a given size. No web process runs."""

    def announce(path, size):
        context = ssl.create_default_context(cafile=stack.certificate)
        connection = HTTPSConnection("localhost", stack.ports["proxy"], context=context, timeout=60)
        connection.request("POST", path, headers={"Content-Length": str(size)})
        answer = connection.getresponse()
        return answer.status, answer.getheader("Content-Type"), answer.read().decode()

    _program("caddy")
    stack = Stack(tmp_path_factory.mktemp("stack"), dict(os.environ))
    stack.start_proxy()
    try:
        until(lambda: stack.processes["proxy"].poll() or announce("/", 0))
        assert stack.processes["proxy"].poll() is None, stack.log("proxy")
        yield announce
    finally:
        stack.stop()


def test_an_upload_over_the_limit_is_told_so(announce):
    status, kind, text = announce("/import/", LIMIT + 1)
    assert (status, kind.partition(";")[0]) == (413, "text/plain")
    assert f"larger than {MAX_FOLDER_ZIP_BYTES // MEGABYTE} MB" in text
    assert announce("/import/", LIMIT)[0] != 413


@pytest.mark.parametrize(("size", "code"), [(LIMIT + 1, "too-large"), (0, "unavailable")])
def test_a_script_gets_the_usual_form_of_refusal(announce, size, code):
    status, kind, text = announce("/api/v1/imports/", size)
    assert (status >= 413, kind, loads(text)["code"]) == (True, "application/json", code)
    assert loads(text)["problems"][0]["cause"]
