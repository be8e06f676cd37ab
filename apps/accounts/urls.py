from collections.abc import Iterator
from typing import Any

from allauth.account.urls import urlpatterns as sign_in_urls
from allauth.account.views import LoginView
from allauth.mfa.urls import urlpatterns as second_factor_urls
from django.urls import URLPattern, include, path

from apps.accounts.administration import needs_administrator
from apps.accounts.second_factor import asks_first
from apps.accounts.views import administration, profile
from apps.pages.routes import Site, classify

# Left out of allauth's routes: signing up, and changing the address that invitations are bound to.
_KEPT = {
    "account_change_password",
    "account_inactive",
    "account_logout",
    "account_reauthenticate",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
    "account_set_password",
}


def _routes(patterns: list[Any]) -> Iterator[URLPattern]:
    for pattern in patterns:
        yield from [pattern] if isinstance(pattern, URLPattern) else _routes(pattern.url_patterns)


_login = LoginView.as_view(extra_context={"needs_administrator": needs_administrator})
_allauth = [
    path("login/", _login, name="account_login"),
    *(route for route in sign_in_urls if route.name in _KEPT),
    path("2fa/", include(second_factor_urls)),
]
# allauth would take the password for these, which a stolen session's thief may know.
_GUARDED = {
    "account_change_password",
    "account_set_password",
    "mfa_deactivate_totp",
    "mfa_download_recovery_codes",
    "mfa_generate_recovery_codes",
    "mfa_view_recovery_codes",
}
for _route in _routes(_allauth):
    if _route.name in _GUARDED:
        _route.callback = asks_first(_route.callback)
    classify(_route.callback, Site.PUBLIC)  # allauth asks for a sign-in where it needs one

_own = [
    path("accounts/", profile.profile, name="profile"),
    path("accounts/tokens/", profile.tokens, name="tokens"),
    path("accounts/tokens/<uuid:token_id>/revoke/", profile.revoke_token, name="revoke_token"),
    path("accounts/log/", profile.account_log, name="log"),
    path("accounts/erase/", profile.erase, name="erase"),
    path("accounts/second-factor/", profile.pass_second_factor, name="second_factor"),
    path("administration/", administration.accounts, name="list"),
    path("administration/new/", administration.new_account, name="new"),
    path("administration/<uuid:user_id>/", administration.account, name="account"),
    path("administration/<uuid:user_id>/reset/", administration.reset, name="reset"),
    path("administration/<uuid:user_id>/erase/", administration.erase, name="erase_other"),
    path("first-run/<str:secret>/", administration.first_run, name="first_run"),
]

urlpatterns = [path("accounts/", include(_allauth)), path("", include((_own, "accounts")))]
