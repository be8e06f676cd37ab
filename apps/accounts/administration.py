"""What a site administrator does with accounts."""

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import salted_hmac

from apps.accounts import log, second_factor, sessions, signals, tokens
from apps.accounts.models import User
from apps.mail import outbox
from apps.metrology.errors import InputError


def first_run_secret() -> str:
    """The key to the page that creates the first administrator; the launcher prints its link."""
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:32]


def needs_administrator() -> bool:
    return not User.objects.filter(is_administrator=True, is_active=True).exists()


@transaction.atomic
def create_account(
    email: str, name: str, *, may_open_comparisons: bool, by: User | None = None
) -> str:
    """Create an account with no password, and mail the link that sets one. Returns the link."""
    user = User.objects.create_user(email, name, None, may_open_comparisons=may_open_comparisons)
    place = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    link = settings.SITE_URL + reverse("account_reset_password_from_key", kwargs=place)
    context, sender = {"user": user, "link": link}, by.email if by else ""
    outbox.send([user.email], "accounts/mail/welcome.txt", context, return_to=sender)
    right = " It may open comparisons." if may_open_comparisons else ""
    log.record(user, f"The account was created.{right}", by=by)
    return link


_RIGHTS = {
    "is_active": "sign in",
    "is_administrator": "administer the site",
    "may_open_comparisons": "open comparisons",
}


@transaction.atomic
def change_account(administrator: User, user: User, **flags: bool) -> None:
    """Change what an account may do. Its address and password stay its owner's alone."""
    if user == administrator and not (flags["is_active"] and flags["is_administrator"]):
        raise InputError("You cannot lock yourself out. Ask another administrator to do this.")
    stored = User.objects.get(pk=user.pk)  # a form may have written to `user` already
    if flags["is_administrator"] and not stored.is_administrator:
        second_factor.require_recent(administrator)
    User.objects.filter(pk=user.pk).update(**flags)
    for name, allowed in flags.items():
        if allowed != getattr(stored, name):
            text = f"The account may {'now' if allowed else 'no longer'} {_RIGHTS[name]}."
            log.record(user, text, by=administrator)


@transaction.atomic
def reset_second_factor(user: User, reason: str, by: User | None) -> None:
    """Remove a lost authenticator. The password stays, so this alone lets nobody in.

    `by` is an administrator, or None on the command line.
    """
    if by == user:
        raise InputError(
            "You cannot reset your own two-factor sign-in. Another administrator must reset it."
        )
    if not (reason := " ".join(reason.split())):
        raise InputError("Say how you made sure that the owner asked for this.")
    if by:
        second_factor.require_recent(by)
    if not Authenticator.objects.filter(user=user).delete()[0]:
        raise InputError(f"{user.email} has no two-factor sign-in, so there is nothing to reset.")
    sessions.end_all(user)
    tokens.revoke_all(user, by)
    where = "" if by else " on the server's command line"
    text = f"Two-factor sign-in was reset{where}, which ended every session. Reason: {reason}"
    log.record(user, text, by=by, tell=True)
    if by:
        log.record(by, "Reset the two-factor sign-in of another account.")
    signals.second_factor_reset.send(User, user=user, by=by)
