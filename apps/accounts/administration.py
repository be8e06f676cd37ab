"""What a site administrator does with accounts."""

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import salted_hmac

from apps.accounts.models import User
from apps.mail import outbox
from apps.metrology.errors import InputError


def first_run_secret() -> str:
    """The key to the page that creates the first administrator; the launcher prints its link."""
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:32]


def needs_administrator() -> bool:
    return not User.objects.filter(is_administrator=True, is_active=True).exists()


@transaction.atomic
def create_account(email: str, name: str, *, may_open_comparisons: bool) -> str:
    """Create an account with no password, and mail the link that sets one. Returns the link."""
    user = User.objects.create_user(email, name, None, may_open_comparisons=may_open_comparisons)
    place = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    link = settings.SITE_URL + reverse("account_reset_password_from_key", kwargs=place)
    outbox.send([user.email], "accounts/mail/welcome.txt", {"user": user, "link": link})
    return link


def change_account(administrator: User, user: User, **flags: bool) -> None:
    """Change what an account may do. Its address and password stay its owner's alone."""
    if user == administrator and not (flags["is_active"] and flags["is_administrator"]):
        raise InputError("You cannot lock yourself out. Ask another administrator to do this.")
    User.objects.filter(pk=user.pk).update(**flags)
