from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models

from apps.records.base import Record
from apps.records.fields import one_line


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


class Token(Record):
    """A personal API token. Only its hash is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=80, validators=[one_line])
    sha256 = models.CharField(max_length=64, unique=True)
    last_used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.name
