from django.core.files.uploadedfile import SimpleUploadedFile

from apps.planning.models import LogisticsDocument
from tests.cast import sent_mail


def test_notes_and_documents_reach_the_participants(cast):
    cast.post("organiser", "planning:notes", data={"text": "Gate <b>2</b>"})
    upload = SimpleUploadedFile("map.pdf", b"a map")
    cast.post("organiser", "planning:add_document", data={"file": upload})
    document = LogisticsDocument.objects.get()
    assert "Gate &lt;b&gt;2" in cast.get("alpha", "planning:logistics").text
    assert cast.get("alpha", "planning:document", document.pk).getvalue() == b"a map"
    assert cast.get("outsider", "planning:document", document.pk).status_code == 404
    cast.post("organiser", "planning:remove_document", document.pk)
    assert cast.get("alpha", "planning:document", document.pk).status_code == 404


def test_needs_stay_between_the_institute_the_organiser_and_the_pilot(cast):
    sent_mail()
    cast.post("alpha", "planning:needs", data={"laser_calibration": "on", "remarks": "A forklift"})
    (letter,) = sent_mail()
    assert letter.to == ["organiser@example.org"]
    assert "forklift" not in letter.body
    for who in ("alpha", "organiser", "pilot", "beta", "reviewer"):
        page = cast.get(who, "planning:logistics").text
        assert ("A forklift" in page) == (who not in ("beta", "reviewer"))
    assert "forklift" not in cast.get("pilot", "planning:needs").text
