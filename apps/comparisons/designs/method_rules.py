"""The candidate methods and the options that the protocol of an artefact comparison names."""

from dataclasses import asdict, dataclass, fields

from apps.comparisons import changes
from apps.comparisons.designs.artefact_snapshot import measurand_of
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.artefact.options import candidate_faults, option_faults
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.checks import refuse


@dataclass(frozen=True, kw_only=True)
class MethodRules:
    """The snapshot's fields of the same names."""

    candidates: tuple[str, ...] = ()
    uncertainty: str = "propagated"
    coverage: str = "2"
    expand: str = ""


def rules_of(snapshot: ArtefactSnapshot) -> MethodRules:
    return MethodRules(**{each.name: getattr(snapshot, each.name) for each in fields(MethodRules)})


def set_rules(viewer: Viewer, rules: MethodRules) -> None:
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        options = option_faults(rules.uncertainty, rules.coverage, rules.expand)
        refuse([*candidate_faults(rules.candidates), *options])
        values = asdict(rules) | {"candidates": list(rules.candidates)}
        changes.save(viewer, measurand_of(viewer), values, "the methods")
