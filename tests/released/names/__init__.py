"""What each release offered to programs: public names with their parameters, routes and flags.

A list has a heading in brackets for each module or command, and one for the routes. Under it
stands a line for each name that no earlier list has, such as `Table.row(self, number, *, k=)`,
where `=` marks an optional parameter.
"""

import argparse
import ast
import enum
import functools
import inspect
import re
from importlib import import_module
from pathlib import Path

from django.urls import URLResolver, get_resolver
from django.utils.functional import cached_property

import apps
from apps.config.cli import COMMANDS

HERE = Path(__file__).parent
ROUTES = "routes"


def read_lists():
    """The heading and the line of everything that was released."""
    for file in sorted(HERE.glob("*.txt")):
        heading = None
        for line in file.read_text(encoding="utf-8").splitlines():
            if line.startswith("["):
                heading = line[1:-1]
            else:
                yield heading, line


def offered():
    """The same of the code as it is."""
    root = Path(apps.__file__).parents[1]
    for file in sorted([*root.glob("apps/**/*.py"), *root.glob("keycomp/**/*.py")]):
        module = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        if "._" not in module and "migrations" not in file.parts:
            lines = list(_lines(import_module(module))) or ["__name__"]  # the module alone
            yield from ((module, line) for line in lines)
    yield from ((ROUTES, route) for route in routes())
    for command in COMMANDS:
        yield from ((f"keycomp {command}", flag) for flag in flags(command))


def routes(patterns=None, prefix=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + re.sub(r"<[^>]*>", "<>", str(each.pattern))
        yield from (
            routes(each.url_patterns, path) if isinstance(each, URLResolver) else [f"/{path}"]
        )


def flags(command):
    parser = argparse.ArgumentParser()
    import_module(f"apps.config.cli.{command.replace('-', '_')}").add_arguments(parser)
    return dict.fromkeys(re.findall(r"(?<![\w-])--?[a-z][\w-]*", parser.format_usage()))


def _lines(module):
    own = _defined(ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body)
    for name in dict.fromkeys([*own, *getattr(module, "__all__", ())]):
        if not hasattr(module, name):
            continue
        thing = getattr(module, name)
        yield name + _brackets(thing)
        if inspect.isclass(thing) and re.match(r"apps\.|keycomp\.", thing.__module__):
            for member in _members(thing):
                yield f"{name}.{member}{_brackets(getattr(thing, member))}"


def _defined(body):
    """Public names that these statements define, or export with `import x as x`."""
    for node in body:
        match node:
            case ast.FunctionDef() | ast.ClassDef():
                names = [node.name]
            case ast.Assign(targets=[target, *_]) | ast.AnnAssign(target=target):
                names = [getattr(each, "id", "_") for each in getattr(target, "elts", [target])]
            case ast.ImportFrom():
                names = [each.name for each in node.names if each.asname == each.name]
            case _:
                names = []
        yield from (name for name in names if not name.startswith("_"))


def _members(cls):
    """Methods and properties. A dataclass's fields are among its parameters."""
    kinds = (staticmethod, classmethod, property, functools.cached_property, cached_property)
    for name, member in vars(cls).items():
        ours = inspect.isfunction(member) and re.match(r"apps\.|keycomp\.", member.__module__)
        if not name.startswith("_") and (ours or isinstance(member, (*kinds, enum.Enum))):
            yield name


def _brackets(thing):
    listed = parameters(thing)
    return "" if listed is None else f"({', '.join(listed)})"


def parameters(thing):
    """As a list writes them. None for what is neither a function nor a class."""
    if isinstance(thing, enum.EnumType):
        return None
    if not (inspect.isclass(thing) or inspect.isroutine(thing) or hasattr(thing, "__wrapped__")):
        return None
    try:
        signature = inspect.signature(thing)
    except (TypeError, ValueError):  # built in
        return None
    bare = [
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else 0)
        for each in signature.parameters.values()
    ]
    text = str(inspect.Signature(bare))[1:-1].replace("=0", "=")
    return text.split(", ") if text else []
