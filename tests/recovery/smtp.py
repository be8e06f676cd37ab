"""A mail server on loopback that can be told to refuse, to keep silent, and to offer TLS."""

import socketserver
import threading
from base64 import b64decode
from contextlib import contextmanager, suppress


class _Conversation(socketserver.StreamRequestHandler):
    is_encrypted = False

    def handle(self):
        if self.server.silent:
            self.server.kept_waiting += 1
            self.server.speak.wait()
        elif self.server.refusing:
            self.say("421 Not now")
        else:
            self.say("220 Ready")
            with suppress(OSError):  # a client that distrusts the certificate hangs up
                while line := self.rfile.readline():
                    verb, _, rest = line.strip().partition(b" ")
                    getattr(self, f"on_{verb.decode().lower()}", self.on_other)(rest)

    def say(self, *lines):
        self.connection.sendall("".join(f"{line}\r\n" for line in lines).encode())

    def on_ehlo(self, rest):
        offer = ["250-STARTTLS"] if self.server.tls and not self.is_encrypted else []
        self.say("250-Hello", *offer, f"250 AUTH {self.server.mechanism}")

    def on_starttls(self, rest):
        self.say("220 Go on")
        self.connection = self.server.tls.wrap_socket(self.connection, server_side=True)
        self.rfile, self.is_encrypted = self.connection.makefile("rb"), True

    def on_auth(self, rest):
        mechanism, *sent = rest.split()
        while mechanism == b"LOGIN" and len(sent) < 2:
            self.say("334 Pw==")
            sent.append(self.rfile.readline())
        password = b64decode(sent[-1]).decode().rpartition("\0")[2]
        self.server.passwords.append((password, self.is_encrypted))
        self.say("235 Welcome")

    def on_rcpt(self, rest):
        self.say(self.server.replies.get(rest.decode().partition("<")[2].rstrip(">"), "250 OK"))

    def on_data(self, rest):
        self.say("354 Go on")
        lines = []
        for line in self.rfile:
            if line == b".\r\n":
                self.server.received.append(b"".join(lines).decode())
                break
            lines.append(line)
        self.say("250 OK")

    def on_quit(self, rest):
        self.say("221 Bye")

    def on_other(self, rest):
        self.say("250 OK")


@contextmanager
def mail_server(tls=None):
    """`replies` maps a recipient to its refusal. `passwords` says of each if it was encrypted."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Conversation) as server:
        server.daemon_threads, server.refusing, server.received = True, False, []
        server.silent, server.kept_waiting, server.speak = False, 0, threading.Event()
        server.tls, server.mechanism, server.passwords, server.replies = tls, "PLAIN", [], {}
        server.port = server.server_address[1]
        server.url = f"smtp://127.0.0.1:{server.port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.speak.set()
            server.shutdown()
