"""A mail server on loopback that can be told to refuse."""

import socketserver
import threading
from contextlib import contextmanager


class _Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        if self.server.refusing:
            self.wfile.write(b"421 Not now\r\n")
            return
        self.wfile.write(b"220 Ready\r\n")
        for command in self.rfile:
            if command.upper().startswith(b"DATA"):
                self.wfile.write(b"354 Go on\r\n")
                lines = []
                for line in self.rfile:
                    if line == b".\r\n":
                        self.server.received.append(b"".join(lines).decode())
                        break
                    lines.append(line)
            self.wfile.write(b"221 Bye\r\n" if command.upper()[:4] == b"QUIT" else b"250 OK\r\n")


@contextmanager
def mail_server():
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Conversation) as server:
        server.daemon_threads, server.refusing, server.received = True, False, []
        server.url = f"smtp://127.0.0.1:{server.server_address[1]}"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
