"""The account log: sign-ins, tokens and changes of rights. Only its owner reads it."""

from datetime import timedelta

from allauth.core import context
from django.utils import timezone

from apps.accounts.models import AccountEvent, User
from apps.mail import outbox

KEPT_FOR = timedelta(days=365)


def record(user: User, text: str, *, by: User | None = None, tell: bool = False) -> None:
    """`by` is whoever did it, if that was not the owner. `tell` mails the owner too."""
    event = AccountEvent(user=user, text=text, by=None if by == user else by)
    if (request := context.request) and event.by is None:
        event.address = request.META.get("REMOTE_ADDR", "")[:45]
        event.browser = _printable(request.headers.get("User-Agent", ""))[:200]
    event.save()
    if tell:
        outbox.send([user.email], "accounts/mail/changed.txt", {"event": event})


def forget_old() -> None:
    AccountEvent.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))
