from collections.abc import Sequence

from rest_framework.fields import BooleanField, CharField, ChoiceField, IntegerField, UUIDField

from apps.api.fields import Texts, Upload, name_of
from apps.api.operations import Download, Page, Routes
from apps.api.shapes import FileShape, Shape
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.records.downloads import download
from apps.reports import appendices
from apps.reports.models import Appendix
from apps.reports.uploads.pdf import MAX_APPENDIX_BYTES
from apps.submissions.entry import File

routes = Routes("Appendices")


class NewAppendixShape(Shape):
    kind = ChoiceField(Appendix.Kind.choices)
    file = Upload(
        MAX_APPENDIX_BYTES,
        required=False,
        help_text="A PDF. By default, the one that was submitted or issued.",
    )


class AppendixShape(Shape):
    id = UUIDField()
    key = CharField(help_text="By which the pilot can leave it out.")
    kind = ChoiceField(Appendix.Kind.choices)
    title = CharField()
    participant = name_of("participant", allow_null=True)
    pages = IntegerField()
    file = FileShape()
    disclosures = Texts(help_text="To be read before agreeing.")
    is_agreed = BooleanField()
    has_lapsed = BooleanField(help_text="What it belongs to has changed since it was made.")


def _shown(viewer: Viewer, rows: Sequence[Appendix]) -> list[dict[str, object]]:
    lapsed = appendices.lapsed(viewer, rows)
    names = ("id", "key", "kind", "title", "participant", "pages", "file", "disclosures")
    return [
        {name: getattr(row, name) for name in names}
        | {"is_agreed": row.agreed_by_id is not None, "has_lapsed": row.pk in lapsed}
        for row in rows
    ]


@routes.get("appendices/", Action.SEE_HISTORY, gives=Page(AppendixShape))
def list_appendices(viewer: Viewer) -> object:
    """An institute's own; for the pilot, the protocol and all that are agreed to."""
    return _shown(viewer, list(Appendix.objects.visible_to(viewer)))


@routes.post("appendices/", Action.APPEND, takes=NewAppendixShape, gives=AppendixShape)
def prepare_appendix(viewer: Viewer, kind: str, file: File | None = None) -> object:
    """Make a copy of a PDF's pages. It is in no report until its owner agrees."""
    return _shown(viewer, [appendices.prepare(viewer, kind, file)])[0]


@routes.get("appendices/{appendix_id}/", Action.SEE_HISTORY, gives=Download)
def download_appendix(viewer: Viewer, appendix: Appendix) -> object:
    """The copy, exactly as it would be published."""
    return download(appendices.opened(viewer, appendix))


@routes.post("appendices/{appendix_id}/agree/", Action.APPEND)
def agree_to_appendix(viewer: Viewer, appendix: Appendix) -> None:
    """Agree that it goes into each further version of the report, and becomes public with it."""
    appendices.agree(viewer, appendix)


@routes.delete("appendices/{appendix_id}/", Action.APPEND)
def remove_appendix(viewer: Viewer, appendix: Appendix) -> None:
    """Take the agreement back. Released versions keep the appendix."""
    appendices.remove(viewer, appendix)
