"""Who is calling, and how often they may."""

from django.core.cache.backends.locmem import LocMemCache
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import UserRateThrottle

from apps.accounts.models import Token, User
from apps.accounts.tokens import find_token


class PersonalToken(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        if (token := find_token(key)) is None:
            raise AuthenticationFailed(
                "This token is unknown, or has been revoked. Make a new one on the site, under "
                "API tokens."
            )
        if token.has_expired:
            raise AuthenticationFailed(
                f"This token expired on {token.expires_at:%Y-%m-%d}. Make a new one on the site, "
                "under API tokens."
            )
        return token.user, token


class WithinTheToken(BasePermission):
    message = "This token is read-only. To change anything, make one that is not."

    def has_permission(self, request: Request, view: object) -> bool:
        is_read_only = isinstance(request.auth, Token) and request.auth.read_only
        return request.method in SAFE_METHODS or not is_read_only


class Throttle(UserRateThrottle):
    """For each person, or for each address of the public."""

    scope = "api"
    # Not the database's cache: every read would then wait for SQLite's one writer.
    cache = LocMemCache("api", {"OPTIONS": {"MAX_ENTRIES": 2000}})
