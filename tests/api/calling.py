"""Calls operations by their ids, and holds every answer to the schema."""

import json
import re
from functools import cache

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from openapi_schema_validator import OAS31Validator

from apps.accounts.tokens import issue_token
from apps.api.reference import openapi
from tests.cast import run_jobs


@cache
def operations():
    return {
        operation["operationId"]: (method, path, operation)
        for path, by_method in openapi()["paths"].items()
        for method, operation in by_method.items()
    }


def upload(name, content):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def causes(refusal):
    return " ".join(problem["cause"] for problem in refusal["problems"])


class Caller:
    """`caller.add_site(name="A", b=-308.6)`. Positional arguments are the address's ids."""

    def __init__(self, user, slug=""):
        self.user, self.slug = user, slug
        headers = {"Authorization": f"Token {issue_token(user, 'tests')}"} if user else {}
        self.client = Client(headers=headers)

    @classmethod
    def of(cls, cast, *names):
        callers = [cls(cast.users.get(name), cast.slug) for name in names]
        return callers if len(callers) > 1 else callers[0]

    def __getattr__(self, name):
        return lambda *ids, **data: self.call(name, *ids, **data)

    def address(self, name, *ids):
        given = (each["id"] if isinstance(each, dict) else each for each in ids)
        path = operations()[name][1].replace("{slug}", self.slug)
        return re.sub(r"\{\w+\}", lambda match: str(next(given)), path)

    def send(self, name, /, *ids, **data):
        method, address = operations()[name][0], self.address(name, *ids)
        values = [v for each in data.values() for v in (each if isinstance(each, list) else [each])]
        if method == "get" or any(isinstance(each, SimpleUploadedFile) for each in values):
            return getattr(self.client, method)(address, data)
        return self.client.generic(method, address, json.dumps(data), "application/json")

    def call(self, name, /, *ids, expect=None, **data):
        """The answer's JSON, a page's rows, or a file's bytes."""
        response, answers = self.send(name, *ids, **data), operations()[name][2]["responses"]
        body = b"".join(response) if response.streaming else response.content
        assert response.status_code == (expect or int(next(iter(answers)))), body
        described = openapi()["components"]["responses"].get(f"Refusal{expect}")
        content = (described or answers[str(response.status_code)]).get("content", {})
        if "application/json" not in content:
            return body
        schema, found = content["application/json"]["schema"], json.loads(body)
        OAS31Validator({**schema, "components": openapi()["components"]}).validate(found)
        return found["results"] if "Paginated" in schema["$ref"] else found

    def finish(self, job):
        run_jobs()
        done = self.get_job(job)
        assert (done["state"], done["causes"]) == ("done", [])
        return done
