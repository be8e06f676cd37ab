"""The site's settings, with scratch data, a quick password hash and a broker that nobody reads."""

import atexit
import os
import shutil
import tempfile

_scratch = tempfile.mkdtemp(prefix="keycomp-test-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
os.environ["KEYCOMP_DATA_DIR"] = _scratch

from apps.config.settings import *  # noqa: E402, F403
from apps.config.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = [
    "django.contrib.auth.hashers.MD5PasswordHasher",
    "django.contrib.auth.hashers.PBKDF2PasswordHasher",
]
CELERY_BROKER_URL = "memory://"
CELERY_BROKER_TRANSPORT = "memory"
CELERY_BROKER_TRANSPORT_OPTIONS = {}
WHITENOISE_AUTOREFRESH = True  # or each test client would scan every static file

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, not memory: threads must meet SQLite's real locks.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
else:
    DATABASES["default"]["TEST"] = {"NAME": f"keycomp_test_{os.getpid()}"}
