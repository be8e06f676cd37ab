"""The services of compose.yaml, run as plain processes on loopback."""

import os
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
SERVICES = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Stack:
    """Each process has a folder of its own, as if it were on a machine of its own."""

    def __init__(self, folder, environment):
        self.folder, self.processes = folder, {}
        self.ports = {name: free_port() for name in ("proxy", "redirect", "web", "web-2")}
        self.url = f"https://localhost:{self.ports['proxy']}"
        self.certificate = folder / "proxy/caddy/pki/authorities/local/root.crt"
        self._environment = environment | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "KEYCOMP_URL": self.url,
            "KEYCOMP_SECRET_KEY": os.urandom(32).hex(),
        }

    def environment(self, name):
        """Compose's own, but for the places, which are containers there."""
        (home := self.folder / name).mkdir(exist_ok=True)
        places = {
            "KEYCOMP_DATA_DIR": str(home),
            "KEYCOMP_ALIVE_FILE": str(home / "alive"),
            "KEYCOMP_LISTEN": f"127.0.0.1:{self.ports.get(name, 0)}",
            "KEYCOMP_UPSTREAMS": f"127.0.0.1:{self.ports['web']} 127.0.0.1:{self.ports['web-2']}",
            "XDG_CONFIG_HOME": str(home),
            "XDG_DATA_HOME": str(home),
        }
        return _service(name)["environment"] | self._environment | places

    def start(self, name, command=None, **environment):
        with (self.folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                command or _service(name)["command"],
                env=self.environment(name) | environment,
                cwd=self.folder,
                stdout=log,
                stderr=log,
            )
        return self.processes[name]

    def start_proxy(self, **environment):
        """deploy/Caddyfile, kept to loopback and out of this machine's trusted certificates."""
        local = ["admin off", "skip_install_trust", f"http_port {self.ports['redirect']}"]
        text = (ROOT / "deploy/Caddyfile").read_text()
        text = text.replace("{", "\n".join(["{", *local, "default_bind 127.0.0.1"]), 1)
        (self.folder / "Caddyfile").write_text(text)
        self.start("proxy", ["caddy", "run", "--config", "Caddyfile"], **environment)

    def run(self, *command):
        environment = self.environment("migrate")
        return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)

    def is_healthy(self, name):
        """By the service's own health check."""
        assert self.processes[name].poll() is None, self.log(name)
        kind, *words = _service(name)["healthcheck"]["test"]
        if kind == "CMD-SHELL":
            words = ["sh", "-c", words[0].replace("$$", "$")]
        words = [word.replace(":8000", f":{self.ports.get(name)}") for word in words]
        return not subprocess.run(words, env=self.environment(name), capture_output=True).returncode

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def stop(self, *names):
        processes = [self.processes[name] for name in names or self.processes]
        for process in processes:
            process.terminate()
        for process in processes:
            with suppress(subprocess.TimeoutExpired):
                process.wait(60)
            process.kill()
        return [process.wait() for process in processes]


def _service(name):
    return SERVICES[name.partition("-")[0]]
