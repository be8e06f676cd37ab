from typing import TYPE_CHECKING, Any, Self, TypeVar

from django.db import models

from apps.comparisons.policy import Action

if TYPE_CHECKING:
    from apps.comparisons.viewer import Viewer

_M = TypeVar("_M", bound=models.Model)


class VisibleQuerySet(models.QuerySet[_M]):
    """For a model with a `comparison`. Its `SEEN_WITH` action opens all the rows.

    Where it also has a `participant` and `OWN_SEEN_WITH`, that action opens an institute's own.
    """

    def visible_to(self, viewer: "Viewer") -> Self:
        model: Any = self.model
        rows = self.filter(comparison=viewer.comparison)
        if viewer.can(model.SEEN_WITH):
            return rows
        own: Action | None = getattr(model, "OWN_SEEN_WITH", None)
        if own and viewer.participant and viewer.can(own):
            return rows.filter(participant=viewer.participant)
        return rows.none()
