"""What the pilot writes. It belongs to the comparison, and so carries over between versions."""

from typing import TYPE_CHECKING, Self, TypeVar

from django.db import models

from apps.comparisons.models import Comparison
from apps.comparisons.policy import Action
from apps.records.base import Record
from apps.records.fields import one_line
from apps.records.models import StoredFile

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer

_M = TypeVar("_M", bound=models.Model)


class Document(models.TextChoices):
    REPORT = "report"
    PROTOCOL = "protocol"

    @property
    def seen_with(self) -> Action:
        return Action.SEE_EVALUATION if self == Document.REPORT else Action.SEE_EVALUATION_INPUTS

    @property
    def written_with(self) -> Action:
        return Action.WRITE_REPORT if self == Document.REPORT else Action.WRITE_PROTOCOL


class ManuscriptQuerySet(models.QuerySet[_M]):
    def visible_to(self, viewer: "Viewer") -> Self:
        documents = [document for document in Document if viewer.can(document.seen_with)]
        return self.filter(comparison=viewer.comparison, document__in=documents)


class Prose(Record):
    """One section's Markdown, or the list of authors or references. With none, the default."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    document = models.CharField(max_length=10, choices=Document)
    section = models.CharField(max_length=40)
    text = models.TextField(blank=True)
    # False for text saved before there were marks: its $, [^1] and {{…}} are ordinary text.
    with_marks = models.BooleanField(default=False)

    objects = ManuscriptQuerySet["Prose"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["comparison", "document", "section"], name="one_text_per_section"
            )
        ]


class Illustration(Record):
    """A figure that the pilot added. Its file outlives it, for the versions that show it."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    document = models.CharField(max_length=10, choices=Document)
    section = models.CharField(max_length=40)
    caption = models.CharField(max_length=500, validators=[one_line])
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    objects = ManuscriptQuerySet["Illustration"].as_manager()

    class Meta:
        ordering = ["created_at"]


class Layout(Record):
    """The logo, and the order and choice of sections. With none, the usual ones."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="+")
    document = models.CharField(max_length=10, choices=Document)
    logo = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    order = models.JSONField(default=list)
    left_out = models.JSONField(default=list)

    objects = ManuscriptQuerySet["Layout"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["comparison", "document"], name="one_layout_each")
        ]
