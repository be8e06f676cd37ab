from dataclasses import dataclass
from datetime import datetime
from typing import Any, ClassVar

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone

from apps.records.base import Record
from apps.records.fields import one_line


@dataclass(frozen=True)
class Credential:
    """The session or token that a request came with."""

    # When it passed the second factor, if it ever did.
    second_factor_at: datetime | None
    is_token: bool = False


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())

    def create_user(self, email: str, name: str, password: str | None, **flags: Any) -> "User":
        user = self.model(email=email.strip().lower(), name=name, **flags)
        user.set_password(password)
        user.save_valid()
        return user

    def create_superuser(self, email: str, name: str, password: str | None = None) -> "User":
        """For `manage.py createsuperuser`. The account is an administrator and nothing more."""
        return self.create_user(email, name, password, is_administrator=True)


class User(AbstractBaseUser, Record):
    """A person. There is no superuser: only a role in a comparison opens its data."""

    email = models.EmailField(
        "e-mail address",
        unique=True,
        error_messages={"unique": "An account with this address exists already."},
    )
    name = models.CharField(max_length=120, validators=[one_line])
    is_active = models.BooleanField("may sign in", default=True)
    is_administrator = models.BooleanField(
        "site administrator",
        default=False,
        help_text="Manages accounts and opens comparisons. Sees no results.",
    )
    may_open_comparisons = models.BooleanField(
        default=False, help_text="May open or import a comparison, and becomes its pilot."
    )
    erased_at = models.DateTimeField(null=True, blank=True, editable=False)

    # Not stored. None outside a request, as in a job, which an admitted request has started.
    credential: Credential | None = None

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        ordering = ["name", "email"]

    def __str__(self) -> str:
        return self.name

    @property
    def name_and_address(self) -> str:
        return f"{self.name} <{self.email}>"

    def has_second_factor(self) -> bool:
        """Whether the credential passed the authenticator that the account has now."""
        enrolled = Authenticator.objects.filter(user=self, type=Authenticator.Type.TOTP)
        if self.credential is None:
            return bool(enrolled.exists())
        passed_at = self.credential.second_factor_at
        return passed_at is not None and enrolled.filter(created_at__lte=passed_at).exists()

    @property
    def administration_is_suspended(self) -> bool:
        """An administrator whose rights wait for the second factor that the site requires."""
        required = self.is_administrator and settings.ADMINISTRATORS_NEED_SECOND_FACTOR
        return required and not self.has_second_factor()

    @property
    def administers(self) -> bool:
        return self.is_administrator and not self.administration_is_suspended


class Token(Record):
    """A personal API token. Only its hash is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=80, validators=[one_line])
    sha256 = models.CharField(max_length=64, unique=True)
    last_used_at = models.DateTimeField(null=True, blank=True)
    # None for one that was made by release 0.1.0.
    expires_at = models.DateTimeField(null=True, blank=True)
    read_only = models.BooleanField(default=False)
    # When the session that made it had passed the second factor.
    second_factor_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class AccountEvent(Record):
    """A line of the account log."""

    user = models.ForeignKey(User, models.CASCADE, related_name="events")
    text = models.TextField()
    # Who did it, if that was not the owner.
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # Where it came from, if it was not `by` somebody else.
    address = models.CharField(max_length=45, blank=True)
    browser = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.text

    @property
    def browser_name(self) -> str:
        """Each browser also names those that it descends from, so the order matters."""
        known = {"Edg/": "Edge", "Firefox/": "Firefox", "Chrome/": "Chrome", "Safari/": "Safari"}
        named = (name for mark, name in known.items() if mark in self.browser)
        return next(named, self.browser[:30])
