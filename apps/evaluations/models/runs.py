from collections.abc import Iterable
from functools import cached_property

from django.db import models

from apps.accounts.models import User
from apps.comparisons.models import Comparison
from apps.comparisons.models.visibility import VisibleQuerySet
from apps.comparisons.policy import Action
from apps.evaluations import encoding
from apps.evaluations.designs import HEAD, RULES
from apps.formats.stored import load_result, load_snapshot
from apps.metrology.evaluation import DESIGNS
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot
from apps.records.base import ImmutableQuerySet, ImmutableRecord


class StoredSnapshot(ImmutableRecord):
    """The inputs of the runs that were started together. Seen through them."""

    content = models.BinaryField()
    # The same without its large fields: all that most pages need.
    outline = models.BinaryField()
    digests = models.JSONField()
    # The `encoding.layout` under which they were taken. Compare `Run.digests`, not these.
    layout = models.CharField(max_length=64, blank=True)
    # While `staleness.delivery_mark` is still this, no submission needs to be read again.
    delivery_mark = models.CharField(max_length=64)

    objects = ImmutableQuerySet["StoredSnapshot"].as_manager()

    def digest(self) -> str:
        return encoding.digest(self.content, self.outline, self.digests, self.delivery_mark)


class RunQuerySet(VisibleQuerySet["Run"], ImmutableQuerySet["Run"]):  # type: ignore[override]
    def with_inputs(self) -> "RunQuerySet":
        return self.select_related("comparison", "inputs", "author").defer("inputs__content")


class Run(ImmutableRecord):
    """One evaluation of one snapshot by one method."""

    SEEN_WITH = Action.SEE_EVALUATION

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    inputs = models.ForeignKey(StoredSnapshot, models.PROTECT, related_name="runs")
    method = models.CharField(max_length=40)
    seed = models.PositiveBigIntegerField()
    software_version = models.CharField(max_length=40)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    # How many degrees of equivalence it has, and how many of them have |d| > U.
    equivalences = models.PositiveIntegerField()
    not_equivalent = models.PositiveIntegerField()

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["comparison", "number"], name="run_numbers")]

    def __str__(self) -> str:
        return f"Run {self.number}"

    def get_absolute_url(self) -> str:
        return self.comparison.url("evaluations:run", self.pk)

    @property
    def method_label(self) -> str:
        return DESIGNS[self.comparison.design].method(self.method).label

    @property
    def title(self) -> str:
        return f"{self}: {self.method_label}"

    @cached_property
    def snapshot(self) -> Snapshot:
        return self._snapshot_in(self.inputs.content)

    @cached_property
    def outline(self) -> Snapshot:
        return self._snapshot_in(self.inputs.outline)

    @property
    def digests(self) -> dict[str, str]:
        """Of each field of its snapshot, read into today's types."""
        if self.inputs.layout == encoding.layout(self.comparison.design):
            return dict(self.inputs.digests)
        return dict(encoding.remembered(self.inputs_id, lambda: encoding.digests(self.snapshot)))

    def _snapshot_in(self, content: bytes | memoryview) -> Snapshot:
        kind = DESIGNS[self.comparison.design].snapshot_type
        return encoding.unpack_stored(content, "snapshot", kind, load_snapshot)

    @cached_property
    def result(self) -> Evaluation:
        return self._joined(self.parts.all())

    @cached_property
    def head(self) -> Evaluation:
        """The result without what is stored in other parts."""
        return self.parts.get(key=HEAD, start=0).result

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to say before its figures. Release 0.1.0 stored none, so its snapshots are asked."""
        if self.inputs.layout:
            return self.head.warnings
        ask = RULES[self.comparison.design].warnings
        return encoding.remembered(("warnings", self.inputs_id), lambda: tuple(ask(self.snapshot)))

    @property
    def earlier_comparison(self) -> str:
        """The one to which an artefact comparison's run is linked. The outline has no link."""
        return encoding.remembered(
            ("link", self.inputs_id), lambda: encoding.earlier_comparison(self.inputs.content)
        )

    def part_keys(self) -> list[str]:
        return list(self.parts.filter(start=None).values_list("key", flat=True))

    def summary(self, key: str) -> Evaluation:
        return self.parts.get(key=key, start=None).result

    def rows(self, key: str, *more: str) -> Evaluation:
        return self._joined(self.parts.filter(key__in=[key, *more]))

    def rows_around(self, key: str, index: int) -> Evaluation:
        return self.parts.filter(key=key, start__lte=index).latest("start").result

    def _joined(self, parts: models.QuerySet["ResultPart"]) -> Evaluation:
        pieces = [part.result for part in parts.exclude(start=None)]
        return RULES[self.comparison.design].join(pieces)

    def digest(self, parts: Iterable["ResultPart"]) -> str:
        return encoding.digest(
            [self.number, self.inputs_id, self.method, self.seed, self.software_version],
            [self.equivalences, self.not_equivalent],
            [(part.key, part.start, part.content) for part in parts],
        )


class ResultPart(ImmutableRecord):
    """A stored `designs.Part`. Seen through its run."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="parts")
    position = models.PositiveIntegerField()
    key = models.CharField(max_length=60, blank=True)
    start = models.PositiveIntegerField(null=True)
    content = models.BinaryField()

    objects = ImmutableQuerySet["ResultPart"].as_manager()

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["run", "position"], name="part_positions")]

    @property
    def result(self) -> Evaluation:
        kind = DESIGNS[self.run.comparison.design].result_type
        return encoding.unpack_stored(self.content, "result", kind, load_result)
