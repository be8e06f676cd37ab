"""Why a letter was not sent, in words that quote neither the letter nor the server."""

import re
import smtplib
import ssl

from django.conf import settings

from apps.mail.smtp import NoTLS

# Many servers refuse the site itself only when it names a recipient. That can be mended.
_ABOUT_THE_SITE = re.compile(rb"relay|authenticat|sender|starttls|client host", re.IGNORECASE)
_CAUSES: list[tuple[type[Exception], str]] = [
    (NoTLS, "it offers no encryption"),
    (ssl.SSLCertVerificationError, "its certificate is not trusted, or is for another host"),
    (ssl.SSLError, "no encrypted connection could be agreed"),
    (smtplib.SMTPAuthenticationError, "it refuses the user name or password"),
    (smtplib.SMTPSenderRefused, "it refuses the sender's address"),
    (smtplib.SMTPNotSupportedError, "it does not take a user name and password"),
    (smtplib.SMTPServerDisconnected, "it does not answer, or hangs up"),
    (TimeoutError, "it does not answer"),
    (ConnectionError, "it refuses the connection"),
    (ValueError, "an address or the host's name is malformed"),
]


def is_permanent(error: Exception) -> bool:
    """Whether the fault lies with this letter or its address, so that no retry can help."""
    if isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError):
        code, reply = _reply(error)
        return code >= 500 and code != 530 and not _ABOUT_THE_SITE.search(reply)
    # Django refuses an address that it cannot encode. The sender's would fail every letter.
    is_address = not isinstance(error, OSError) and "Invalid address" in str(error)
    return is_address and settings.DEFAULT_FROM_EMAIL not in str(error)


def cause(error: Exception) -> str:
    code, _ = _reply(error)
    words = next((words for kind, words in _CAUSES if isinstance(error, kind)), "")
    if code:
        return f"{words}, with code {code}" if words else f"it answers with code {code}"
    return words or f"it cannot be reached: {type(error).__name__}"


def _reply(error: Exception) -> tuple[int, bytes]:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return next(iter(error.recipients.values()), (0, b""))
    if isinstance(error, smtplib.SMTPResponseException):
        reply = error.smtp_error
        return error.smtp_code, reply.encode() if isinstance(reply, str) else reply
    return 0, b""
