"""Who is calling, and how often they may."""

from django.core.cache.backends.locmem import LocMemCache
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.throttling import UserRateThrottle

from apps.accounts.models import User
from apps.accounts.tokens import user_of_token


class PersonalToken(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, None]:
        if (user := user_of_token(key)) is None:
            raise AuthenticationFailed("This token is unknown, or has been revoked.")
        return user, None


class Throttle(UserRateThrottle):
    """For each person, or for each address of the public."""

    scope = "api"
    # Not the database's cache: every read would then wait for SQLite's one writer.
    cache = LocMemCache("api", {"OPTIONS": {"MAX_ENTRIES": 2000}})
