"""Lists all that is promised, a line for each item. `python -m tests.public.listing` writes the lists to their files.

Annotations are taken from the source, because each version of Python prints them in its own way.
"""

import ast
import copy
import dataclasses
import enum
import importlib
import inspect
import re
import sys
import textwrap
import typing
from functools import cache
from itertools import accumulate
from pathlib import Path

import click

import metasched
from metasched.cli import values
from metasched.cli.main import group
from metasched.plugin.kernels import ProjectArrays
from metasched.search.optimiser import parameters_of
from metasched.search.registry import installed_plugins

FOLDER = Path(__file__).parent
MODULES = (
    "metasched",
    "metasched.types",
    "metasched.plots",
    "metasched.study",
    "metasched.plugin",
    "metasched.plugin.kernels",
    "metasched.plugin.rules",
    "metasched.plugin.standalone",
    "metasched.plugin.stepwise",
    "metasched.plugin.testing",
    "metasched.plugin.weighting",
    "metasched_nsga2",
)
# Users make these classes, so their constructors are promised. The others they only read.
CONSTRUCTED = {
    *("Activity", "Builder", "Costs", "Indicator", "Limits", "Link", "Mode", "Objective", "OutlineRow", "Project"),
    *("Resource", "Result", "Schedule", "ScheduledActivity", "Segment", "Window", "InputError"),
    *("Recipe", "Seeder", "PartialSchedules", "StandaloneRun", "ProjectProblem"),
    *("Actuals", "Assignment", "Baseline", "Break", "Calendar", "Policy", "Risk", "SkillNeed", "Subproject"),
}
# Kernels and neighbouring modules need more of these classes than plugin authors do. Only these members are public.
PARTLY_PUBLIC = {
    "Encoding": (
        *("size", "time_unit", "gene_sizes", "gene_owners", "neutral_genes", "gene_slices", "mode_numbers"),
        *("population", "schedule", "encode", "arrays", "resource_ids"),
    ),
    "Worker": ("random", "arrays", "start", "finish", "makespan", "violation", "fitness", "culprit"),
    "ProjectArrays": ("size", "modes_only", "plain"),
    "Random": (),
    "Struct": (),
    "Decoded": ("size", "time_unit", "makespan", "mode", "mode_number", "done", "start", "finish"),
    "PartialSchedule": ("order", "placed", "genes", "start", "finish", "eligible", "eligible_count", "stuck"),
    "ProjectProblem": ("schedule", "result"),
}
PUBLIC_TABLES = {
    "modes": ("first", "duration", "cost", "quality"),
    "stocks": ("count", "use", "limit"),
    "later": ("first", "successor"),
    "layout": ("width", "size", "varies", "varying", "varying_modes", "seats"),
    "skills": ("team", "seat_first", "seat_need", "candidate_first", "candidate", "serves"),
    "guide": ("ready", "revises", "work"),
    "terms": ("time_unit",),
}
"""What is public of the tables in `ProjectArrays`."""
TYPE_VARIABLES = ("Function", "State", "Value")
_PROTOCOL_METHODS = ("__bool__", "__contains__", "__getitem__", "__iter__", "__len__", "__setitem__")


@cache
def public_names():
    """Each public module's name, with each of its names and what that stands for."""
    modules = map(importlib.import_module, MODULES)
    return [(module.__name__, name, getattr(module, name)) for module in modules for name in sorted(module.__all__)]


def python_lines():
    first_seen = {}
    for module, name, value in public_names():
        path, value = f"{module}.{name}", getattr(value, "py_func", value)
        if not (inspect.isfunction(value) or (inspect.isclass(value) and _is_ours(value))):
            yield from _value_lines(module, name, value)
        elif first_seen.setdefault(value, path) != path:
            yield f"{path} is {first_seen[value]}"
        elif inspect.isfunction(value):
            yield from _function_lines(path, value)
        else:
            yield from _class_lines(path, value)


def _is_ours(kind):
    return kind.__module__.startswith("metasched")


def _value_lines(module, name, value):
    alias = _alias(module, name)
    yield f"{module}.{name}" + (f": {ast.unparse(alias)}" if alias else "")
    if isinstance(value, tuple):
        yield from (f"{module}.{name} has {each!r}" for each in value)


@cache
def _syntax(value):
    return ast.parse(textwrap.dedent(inspect.getsource(value))).body[0]


def _annotation(node, owner, sign=": "):
    return "" if node is None else sign + ast.unparse(_Expander(owner.__module__).visit(copy.deepcopy(node)))


class _Expander(ast.NodeTransformer):
    """Puts in what the private aliases in a module's annotation stand for, so that they can be renamed."""

    def __init__(self, module):
        self.module = module

    def visit_Name(self, node):
        public = any(node.id == name for _, name, _ in public_names())
        return node if public else _alias(self.module, node.id) or node

    def visit_Constant(self, node):
        return self.visit(ast.parse(node.value, mode="eval").body) if isinstance(node.value, str) else node

    def visit_Subscript(self, node):
        return node if ast.unparse(node.value) == "Literal" else self.generic_visit(node)


@cache
def _alias(module, name):
    for node in ast.walk(_module_syntax(module)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("metasched"):
            if any(each.name == name for each in node.names):
                return _alias(node.module, name)
        elif isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == name and name != name.upper():
            if isinstance(node.value, ast.BinOp | ast.Subscript):
                return _Expander(module).visit(copy.deepcopy(node.value))
    return None


@cache
def _module_syntax(module):
    return ast.parse(inspect.getsource(importlib.import_module(module)))


def _default(value):
    if inspect.isclass(value):
        return f" = {value.__name__}"
    if isinstance(value, typing.Mapping):
        return f" = {dict(value)}"
    return f" = {type(value).__name__}()" if dataclasses.is_dataclass(value) else f" = {value!r}"


def _function_lines(path, function):
    node = _syntax(inspect.unwrap(function))
    types = {
        each.arg: _annotation(each.annotation, function) for each in ast.walk(node.args) if isinstance(each, ast.arg)
    }
    yield f"{path}(){_annotation(node.returns, function, ' -> ')}"
    yield from _parameter_lines(path, function, types)


def _parameter_lines(path, function, types):
    """A line for each parameter, so that a new one only adds a line. A positional one has its place."""
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name not in ("self", "cls")]
    for place, each in enumerate(parameters, 1):
        prefix = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**", each.KEYWORD_ONLY: ""}.get(each.kind, f"{place}. ")
        default = "" if each.default is each.empty else _default(each.default)
        *narrower, line = (
            f"{path}({prefix}{each.name}{kind}{default})" for kind in _widenings(types.get(each.name, ""))
        )
        yield from (earlier for earlier in narrower if earlier in _promised_in_python())
        yield line


def _widenings(kind):
    """`A`, `A | B`, and so on. An argument that takes more than it did still keeps its earlier promise."""
    return accumulate(kind.split(" | "), "{} | {}".format)


@cache
def _promised_in_python():
    return set(promised("python.txt"))


def _class_lines(path, kind):
    bases = [ast.unparse(each) for each in _syntax(kind).bases if not ast.unparse(each).startswith("_")]
    yield f"{path}: class" + (f" of {', '.join(bases)}" if bases else "")
    if issubclass(kind, enum.Enum):
        yield from (f"{path}.{each.name} = {each.value!r}" for each in kind)
        return
    for table, names in PUBLIC_TABLES.items() if kind is ProjectArrays else ():
        members = members_of(kind.__annotations__[table])
        yield from (f"{path}.{table}.{name}: {ast.unparse(members[name][1].annotation)}" for name in names)
    if kind.__name__ in CONSTRUCTED:
        if dataclasses.is_dataclass(kind) or issubclass(kind, tuple):
            yield from _parameter_lines(path, kind, {})
        else:
            yield from list(_function_lines(path, kind.__init__))[1:]
    for name, (owner, node) in sorted(members_of(kind).items()):
        if not isinstance(node, ast.FunctionDef):
            yield f"{path}.{name}{_annotation(getattr(node, 'annotation', None), owner)}"
        elif any("property" in ast.unparse(each) for each in node.decorator_list):
            yield f"{path}.{name}{_annotation(node.returns, owner)}"
        else:
            yield from _function_lines(
                f"{path}.{name}", getattr(getattr(owner, name), "__func__", getattr(owner, name))
            )


def members_of(kind):
    """The public members that a class does not inherit from another public one, with their owners and their syntax."""
    owners = [each for each in kind.__mro__[1:] if _is_ours(each) and each.__name__.startswith("_")]
    members = {}
    for owner in (*owners, kind):
        for name, node in _definitions(_syntax(owner)):
            wanted = not name.startswith("_") or name in _PROTOCOL_METHODS
            if wanted and name in PARTLY_PUBLIC.get(kind.__name__, [name]):
                members.setdefault(name, (owner, node))
    return members


def _definitions(syntax):
    for node in syntax.body:
        if isinstance(node, ast.AnnAssign):
            yield node.target.id, node
        elif isinstance(node, ast.Assign):
            yield from ((each.id, node) for each in node.targets)
        elif isinstance(node, ast.FunctionDef):
            yield node.name, node
            for each in ast.walk(node) if node.name == "__init__" else ():
                if isinstance(each, ast.Attribute) and isinstance(each.ctx, ast.Store):
                    if ast.unparse(each.value) == "self":
                        yield each.attr, each


def command_lines(command=group, path="metasched"):
    yield path
    place = 0
    for each in command.params:
        words = []
        if isinstance(each, click.Argument):
            place += 1
            words += [f"argument {place}:", each.name, "required" if each.required else "optional"]
        else:
            words += [*each.opts, *each.secondary_opts, "flag" if each.is_flag else "", "required" * each.required]
        if isinstance(each.type, click.Choice):
            yield from (f"{path} {each.opts[-1]} may be {choice}" for choice in each.type.choices)
        elif each.type in (values.WHOLE, values.NUMBER, values.SHARE):
            words.append(each.type.name)
        words += ["repeated" * (each.multiple or each.nargs < 0), f"{each.nargs} values" * (each.nargs > 1)]
        # A default that the function holds is in the help, and a test compares the two.
        if default := re.search(r"\[default: (.*)\]", getattr(each, "help", None) or ""):
            words.append(f"(default: {default[1]})")
        yield " ".join([path, *filter(None, words)])
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from command_lines(command.get_command(context, name), f"{path} {name}")


def algorithm_lines():
    """The parameters' defaults are left out, because tuning may change them."""
    for plugin in sorted(installed_plugins(), key=lambda each: each.point.name):
        if plugin.point.distribution == metasched.__name__:
            yield plugin.point.name
            for parameter in parameters_of(plugin.optimiser):
                path, kinds = f"{plugin.point.name} --set {parameter.name}", _kinds(parameter.type)
                yield from (f"{path} may be {kind}" for kind in kinds)
            yield from sorted(f"{plugin.point.name} supports {feature.name}" for feature in plugin.supports)


def _kinds(kind):
    if typing.get_origin(kind) is typing.Literal:
        return list(map(repr, typing.get_args(kind)))
    return [name for each in typing.get_args(kind) for name in _kinds(each)] or [kind.__name__]


LISTS = {"python.txt": python_lines, "command_line.txt": command_lines, "algorithms.txt": algorithm_lines}


def promised(name):
    return (FOLDER / name).read_text(encoding="utf-8").splitlines()


if __name__ == "__main__":
    for name, lines in LISTS.items():
        now = list(lines())
        if (FOLDER / name).exists():
            for line in promised(name):
                if line not in now:
                    print(f"no longer offered: {line}", file=sys.stderr)
        (FOLDER / name).write_text("\n".join([*now, ""]), encoding="utf-8", newline="\n")
