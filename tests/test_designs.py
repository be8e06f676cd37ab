"""Every package has a complete object for each design, and no other module chooses between them."""

import ast
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

from apps.comparisons.designs.base import Setup
from apps.metrology.evaluation import DESIGNS
from apps.planning.designs import Planner
from apps.reports.contents.design import Contents
from apps.reports.contents.designs import CONTENTS
from apps.submissions.designs import ANNEXES
from apps.submissions.designs.base import Annexes
from apps.submissions.designs.budgets import BudgetDesign

ROOT = Path(__file__).parents[1]
# With the protocol of its objects. A dataclass needs none: it cannot be made with a part missing.
TABLES = {
    "apps.metrology.budget.designs.BUDGET_RULES": None,
    "apps.formats.folder.designs.FOLDER_FORMATS": None,
    "apps.comparisons.designs.SETUPS": Setup,
    "apps.planning.designs.PLANNERS": Planner,
    "apps.submissions.designs.ANNEXES": Annexes,
    "apps.evaluations.designs.RULES": None,
    "apps.evaluations.matching.MATCHERS": None,
    "apps.evaluations.views.designs.WORKBENCHES": None,
    "apps.evaluations.forms.decisions.FORMS": None,  # a released name, which the workbenches hold
    "apps.reports.contents.designs.CONTENTS": None,
    "apps.api.designs.API_DESIGNS": None,
    "apps.config.cli.designs.PRINTERS": None,
    "keycomp._designs.RESULTS": None,
}


def lacking(thing, protocol):
    members = [*protocol.__annotations__, *vars(protocol)]
    return [name for name in members if name[0] != "_" and not hasattr(thing, name)]


@pytest.mark.parametrize("path", TABLES)
def test_a_package_has_a_complete_object_for_every_design(path):
    module, _, name = path.rpartition(".")
    table = getattr(import_module(module), name)
    assert list(table) == list(DESIGNS)
    if protocol := TABLES[path]:
        assert {key: lacking(table[key], protocol) for key in table} == {key: [] for key in table}


@pytest.mark.parametrize("key", DESIGNS)
def test_a_design_has_the_parts_that_no_constructor_demands(key):
    assert lacking(ANNEXES[key].budgets, BudgetDesign) == []
    for name in ("quantities", "index_entries"):
        assert getattr(CONTENTS[key], name) is not inspect.getattr_static(Contents, name)
    for name in ("link", "_inputs"):
        assert (ROOT / "templates" / "evaluations" / key / f"{name}.html").is_file()


def named(node):
    """The design that an expression stands for: its key, its object, its snapshot or its result."""
    text = ast.unparse(node) if node else ""
    for key in DESIGNS:
        types = rf"(\w+\.)*{key.capitalize()}(Snapshot|Result)(\.design)?"
        if re.fullmatch(rf"'{key}'|{key.upper()}(\.key)?|{types}", text):
            return key
    return None


def is_choice(node):
    match node:
        case ast.Dict(keys=keys):
            return len(set(map(named, keys)) - {None}) > 1
        case ast.Call(func=ast.Name("isinstance"), args=[_, kind]):
            return bool(named(kind))
        case ast.Call(keywords=keywords):
            return len({each.arg for each in keywords} & set(DESIGNS)) > 1
        case ast.Compare(left=left, comparators=[right]):
            sides = [left, right, *getattr(right, "elts", ())]
            return "design" in ast.unparse(node) and any(map(named, sides))
        case ast.MatchValue(value=value) | ast.MatchClass(cls=value):
            return bool(named(value))
    return False


def choices(node):
    """An assertion, or an `if` that only raises, guards one design's code and chooses nothing."""
    match node:
        case ast.Assert() | ast.If(body=[ast.Raise()], orelse=[]):
            return
    if is_choice(node):
        yield node
    for child in ast.iter_child_nodes(node):
        yield from choices(child)


def test_no_other_place_chooses_between_designs():
    found = []
    for file in [*ROOT.glob("apps/**/*.py"), *ROOT.glob("keycomp/*.py")]:
        module = ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        source = file.read_text()
        if "migrations" not in file.parts and any(key in source.lower() for key in DESIGNS):
            for statement in ast.parse(source).body:
                if any(choices(statement)):
                    name = re.match(r"(?:def |class )?(\w*)", ast.unparse(statement))[1]
                    found.append(f"{module}.{getattr(statement, 'name', name)}")
    assert sorted(found) == sorted(TABLES)


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ('TABS = {"network": 1, "artefact": 2}', 1),
        ("TABS = dict(network=1, artefact=2)", 1),
        ("TABS = {NetworkResult: 1, ArtefactResult: 2}", 1),
        ('x = 1 if comparison.design == "network" else 2', 1),
        ('x = comparison.design in ("artefact",)', 1),
        ("x = s.series if isinstance(s, frozen.ArtefactSnapshot) else ()", 1),
        ("match s:\n case NetworkSnapshot(): pass", 1),
        ('if comparison.design != "network": raise Hidden', 0),
        ('row = {"artefact": "1 kg A", "value": 1}', 0),
    ],
)
def test_a_choice_is_recognised(code, count):
    assert len(list(choices(ast.parse(code)))) == count
