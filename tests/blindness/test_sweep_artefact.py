from tests.blindness.promises import Promises


class TestArtefact(Promises):
    design = "artefact"
