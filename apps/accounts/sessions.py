from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.models import Session
from django.http import HttpRequest

from apps.accounts.models import User


def signed_in_user(request: HttpRequest) -> User:
    """The person behind a route that only admits those who are signed in."""
    if not isinstance(request.user, User):
        raise TypeError("This route must be classified as one for signed-in users.")
    return request.user


def sign_in(request: HttpRequest, user: User) -> None:
    """Start a session with no further proof: for an account just created, or the demo's."""
    auth.login(request, user, backend=settings.AUTHENTICATION_BACKENDS[0])


def end_all(user: User) -> None:
    sessions = Session.objects.iterator()
    own = [one.pk for one in sessions if one.get_decoded().get(auth.SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()
