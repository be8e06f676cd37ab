"""The people of one demo comparison, named by role, and the file that lists their accounts."""

import json
import secrets
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.utils.text import slugify

from apps.accounts.models import User
from apps.accounts.tokens import issue_token
from apps.comparisons import invitations
from apps.comparisons.models import Comparison, Participant, Role
from apps.comparisons.viewer import Viewer, viewer_of

ADMINISTRATOR = "administrator@example.org"


@dataclass(frozen=True)
class Account:
    email: str
    password: str
    token: str
    comparison: str
    role: str
    participant: str | None


class Company:
    def __init__(self, identifier: str) -> None:
        self.identifier = identifier
        self.accounts: list[Account] = []
        self.institutes: dict[str, User] = {}
        self.staff = {Role.PILOT: self._account(Role.PILOT, may_open_comparisons=True)}

    def gather(self) -> None:
        """The pilot invites an organiser, a reviewer and somebody at each institute."""
        pilot = self.viewer(Role.PILOT)
        for role in (Role.ORGANISER, Role.REVIEWER):
            user = self.staff[role] = self._account(role)
            invitations.accept(invitations.invite(pilot, user.email, role), user)
        for institute in Participant.objects.visible_to(pilot).filter(measures=True):
            user = self.institutes[institute.name] = self._account(Role.PARTICIPANT, institute.name)
            secret = invitations.invite(pilot, user.email, Role.PARTICIPANT, institute)
            invitations.accept(secret, user)

    def viewer(self, who: Role | str) -> Viewer:
        """By role, or by the name of an institute."""
        user = self.staff[who] if isinstance(who, Role) else self.institutes[who]
        return viewer_of(user, Comparison.objects.get(identifier=self.identifier))

    def _account(self, role: Role, institute: str | None = None, **flags: bool) -> User:
        place = slugify(self.identifier.replace(".", "-"))
        email = f"{slugify(institute or role)}.{place}@example.org"
        name = f"Participant at {institute}" if institute else f"{role.label} of {self.identifier}"
        user = User.objects.create_user(email, name, None, **flags)
        password = secrets.token_urlsafe(18)
        # 144 random bits need no slow hash, which would take half a minute for all the accounts.
        hasher = PBKDF2PasswordHasher()
        user.password = hasher.encode(password, hasher.salt(), iterations=1000)
        user.save(update_fields=["password"])
        token = issue_token(user, "Demo")
        self.accounts.append(Account(email, password, token, self.identifier, role, institute))
        return user


def accounts_file() -> Path:
    return Path(settings.DATA_DIR) / "demo-accounts.json"


def write_accounts(accounts: Iterable[Account]) -> None:
    accounts_file().touch(mode=0o600)
    accounts_file().write_text(json.dumps([asdict(each) for each in accounts], indent=2) + "\n")


def read_accounts() -> list[Account]:
    return [Account(**each) for each in json.loads(accounts_file().read_text())]
