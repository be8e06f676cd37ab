"""Django's SMTP backend, with TLS wherever the server offers it, and passwords in any script."""

import smtplib
import ssl
from base64 import b64encode
from functools import cached_property

from django.conf import settings
from django.core.mail.backends import smtp
from django.core.mail.utils import DNS_NAME


class NoTLS(smtplib.SMTPException):
    """The server offers no STARTTLS, and the settings or a password call for it."""


class EmailBackend(smtp.EmailBackend):
    @cached_property
    def ssl_context(self) -> ssl.SSLContext:
        context = ssl.create_default_context(cafile=settings.EMAIL_CA_FILE)
        if not settings.EMAIL_VERIFY:
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        return context

    def open(self) -> bool:
        if self.connection:
            return False
        place, name, wait = (self.host, self.port), DNS_NAME.get_fqdn(), self.timeout or 20
        if self.use_ssl:
            server: smtplib.SMTP = smtplib.SMTP_SSL(
                *place, name, timeout=wait, context=self.ssl_context
            )
        else:
            server = smtplib.SMTP(*place, name, timeout=wait)
        try:
            if not self.use_ssl and settings.EMAIL_STARTTLS:
                self._start_tls(server)
            if self.username and self.password:
                _log_in(server, self.username, self.password)
        except BaseException:
            server.close()
            raise
        self.connection = server
        return True

    def _start_tls(self, server: smtplib.SMTP) -> None:
        server.ehlo_or_helo_if_needed()
        if server.has_extn("starttls"):
            server.starttls(context=self.ssl_context)
        elif self.use_tls or self.password:
            raise NoTLS


def _log_in(server: smtplib.SMTP, user: str, password: str) -> None:
    if (user + password).isascii():
        server.login(user, password)
        return
    # smtplib sends only ASCII, where RFC 4616 asks for UTF-8.
    server.ehlo_or_helo_if_needed()
    if "PLAIN" in server.esmtp_features.get("auth", "").upper().split():
        code, reply = server.docmd("AUTH", "PLAIN " + _encoded(f"\0{user}\0{password}"))
    else:
        code, reply = server.docmd("AUTH", "LOGIN")
        for text in (user, password):
            if code == 334:
                code, reply = server.docmd(_encoded(text))
    if code != 235:
        raise smtplib.SMTPAuthenticationError(code, reply)


def _encoded(text: str) -> str:
    return b64encode(text.encode()).decode()
