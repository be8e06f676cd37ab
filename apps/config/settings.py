"""Django's settings. docs/hosting.md lists the environment variables."""

import os
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from csp.constants import NONE, SELF, UNSAFE_INLINE

from apps.config import api_settings, environment, logs, production

django_stubs_ext.monkeypatch()

_package = Path(__file__).resolve().parents[1]
# A wheel carries docs/, templates/ and static/ inside the package; a checkout has them beside it.
_assets = _package if (_package / "templates").is_dir() else _package.parent

PRODUCTION = production.is_on()
if PRODUCTION:
    production.require_environment()

DATA_DIR = environment.data_dir()
DEMO = os.environ.get("KEYCOMP_DEMO") == "1"
DEBUG = False
SECRET_KEY = environment.secret_key(DATA_DIR)

SITE_URL = environment.site_url()
_site = urlsplit(SITE_URL)
ALLOWED_HOSTS = [_site.hostname or "", "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _site.scheme == "https"
CSRF_FAILURE_VIEW = "apps.pages.errors.expired_form"

# No server here speaks TLS, so an https address means that there is a proxy.
PROXIES = environment.whole_number("KEYCOMP_PROXIES", int(_site.scheme == "https"), int(PRODUCTION))
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
SECURE_SSL_HOST = _site.netloc
SECURE_REDIRECT_EXEMPT = [r"^(health|ready)/$"]
SECURE_HSTS_SECONDS = 365 * 86400 if PRODUCTION else 0

INSTALLED_APPS = [
    "apps.pages",
    "apps.records",
    "apps.mail",
    "apps.accounts",
    "apps.comparisons",
    "apps.jobs",
    "apps.planning",
    "apps.submissions",
    "apps.evaluations",
    "apps.reports",
    "apps.imports",
    "apps.api",
    "apps.examples",
    "apps.config",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_htmx",
    "apps.config.apps.SpectacularConfig",
    "rest_framework",
]

MIDDLEWARE = [
    "apps.config.middleware.request_log",
    "apps.config.middleware.client_address",
    "django.middleware.security.SecurityMiddleware",
    "apps.config.middleware.upload_limit",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "apps.accounts.second_factor.SecondFactorMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "apps.pages.routes.ClosedByDefault",
]

ROOT_URLCONF = "apps.config.urls"
FORM_RENDERER = "apps.pages.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "apps.pages.context.site",
                "apps.comparisons.pages.frame",
            ],
            "builtins": ["apps.pages.filters", "apps.pages.choices"],
        },
    }
]

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Rate limits count in the database, so that they hold across processes and without Redis.
# `evaluations.staleness` keeps a row for each comparison there too.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "rate_limits",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

# Stored files have no address of their own: there is no MEDIA_URL.
STORAGES = {
    "default": environment.files(DATA_DIR),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
STATIC_URL = "/static/"
STATICFILES_DIRS = [_assets / "static"]
MANUAL_DIR = _assets / "docs"
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "apps.pages.finders.PlotlyFinder",
]
WHITENOISE_USE_FINDERS = True
# A laboratory may type 100 points of several series into one form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF],
        "style-src": [SELF, UNSAFE_INLINE],  # plotly styles its graphs inline
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

USE_TZ = True
TIME_ZONE = "UTC"
USE_I18N = False
LANGUAGE_CODE = "en-gb"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "apps.accounts.adapter.AccountAdapter"
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_VERIFICATION = "none"  # an account starts from an invitation to its address
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_ISSUER = "KeyComp"
ADMINISTRATORS_NEED_SECOND_FACTOR = environment.flag("KEYCOMP_ADMINISTRATORS_NEED_SECOND_FACTOR")

REST_FRAMEWORK = api_settings.REST_FRAMEWORK
SPECTACULAR_SETTINGS = api_settings.SPECTACULAR_SETTINGS

DEFAULT_FROM_EMAIL = os.environ.get("KEYCOMP_MAIL_FROM") or "KeyComp <keycomp@localhost>"
MAIL_GOES_OUT = bool(os.environ.get("KEYCOMP_SMTP_URL"))
EMAIL_CA_FILE: str | None = None
EMAIL_STARTTLS = EMAIL_VERIFY = True
globals().update(environment.mail(DATA_DIR))

globals().update({f"CELERY_{k.upper()}": v for k, v in environment.broker(DATA_DIR).items()})
CELERY_TASK_DEFAULT_QUEUE = os.environ.get("KEYCOMP_QUEUE") or "keycomp"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # a page never waits for the broker; the sweeps send again
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 0
CELERY_WORKER_PROC_ALIVE_TIMEOUT = 30  # on a busy machine a new child needs more than 4 s
CELERY_BEAT_SCHEDULE = {
    "jobs": {"task": "apps.jobs.tasks.sweep", "schedule": 10, "options": {"expires": 10}},
    "reminders": {"task": "apps.planning.tasks.remind", "schedule": 300},
    "mail": {"task": "apps.mail.tasks.deliver", "schedule": 30, "options": {"expires": 30}},
    "uploads": {"task": "apps.submissions.tasks.forget_uploads", "schedule": 3600},
    "accounts": {"task": "apps.accounts.tasks.forget_old", "schedule": 3600},
    "previews": {"task": "apps.reports.tasks.delete_old_previews", "schedule": 3600},
    "staleness": {
        "task": "apps.evaluations.tasks.look_ahead",
        "schedule": 60,
        "options": {"expires": 60},
    },
    "originals": {
        "task": "apps.submissions.tasks.read_again",
        "schedule": 60,
        "options": {"expires": 60},
    },
}

LOGGING = logs.configuration(environment.logs_are_structured(default=PRODUCTION))
