from tests.blindness.promises import Promises


class TestNetwork(Promises):
    design = "network"
