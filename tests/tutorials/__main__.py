"""Makes the manual's pictures again: static/manual/ and docs/screenshot.png."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.processes import chromium, launched
from tests.tutorials import TUTORIALS, follow

with TemporaryDirectory() as folder, launched("demo", Path(folder)) as demo, chromium() as browser:
    for name in TUTORIALS:
        follow(name, browser, demo, saves_pictures=True)
        print(f"Made the pictures of docs/{name}.md")
