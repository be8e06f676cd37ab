import json

from apps.pages.filters import script_json


def test_text_in_a_graph_cannot_end_its_script():
    value = {"name": "</script><!-- & \u2028 µ"}
    assert not set("<>&\u2028") & set(script_json(value))
    assert json.loads(script_json(value)) == value
