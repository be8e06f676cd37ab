"""The manual's tutorials, followed in a fresh demo by a test and by `make screenshots`."""

from tests.tutorials import artefact, gravimeters
from tests.tutorials.reader import Reader

TUTORIALS = {"tutorial-gravimeters": gravimeters.PARTS, "tutorial-artefact": artefact.PARTS}


def follow(name, browser, demo, *, saves_pictures=False):
    reader = Reader(browser, demo, name, saves_pictures=saves_pictures)
    for part in TUTORIALS[name]:
        part(reader)
    reader.finish()
