"""Settings of Django REST framework and of its schema. `apps.api.view` names the rest."""

import os
from typing import Any

from django.core.exceptions import ImproperlyConfigured

_LIMIT = "KEYCOMP_API_REQUESTS_PER_MINUTE"
_limit = os.environ.get(_LIMIT) or "3000"
if not _limit.isdecimal() or not int(_limit):
    raise ImproperlyConfigured(f"{_LIMIT} must be a whole number above zero, not “{_limit}”.")

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_SCHEMA_CLASS": "apps.api.schema.OperationSchema",
    "DEFAULT_THROTTLE_RATES": {"api": f"{_limit}/minute"},
    "EXCEPTION_HANDLER": "apps.api.refusals.answer_refusal",
    "NUM_PROXIES": 0,  # a caller could write any X-Forwarded-For
}

SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "KeyComp API",
    "DESCRIPTION": "Runs metrology comparisons from protocol to published report, under the same "
    "rules as the pages. What a caller may not see answers 404, as if it did not exist.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": [
        "apps.api.schema.allow_either_design",
        "apps.api.schema.share_refusals",
    ],
}
