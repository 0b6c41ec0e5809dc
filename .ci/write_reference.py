"""Writes docs/reference.md from the docstrings: python .ci/write_reference.py"""

import inspect
import re
from pathlib import Path

from griffe import Docstring

import cellsim

DOCS = Path(__file__).parents[1] / "docs"
INTRODUCTION = """# API reference

This page is made from the docstrings, which `help()` shows too. [Python](python.md) introduces
these names, and lists the attributes of each result."""


def as_markdown(text):
    return text.replace("``", "`")


def call_of(name, function):
    """How a function is called, without the types."""
    signature = inspect.signature(function)
    parameters = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    parameters = [each for each in parameters if each.name != "self"]
    bare = signature.replace(parameters=parameters, return_annotation=signature.empty)
    return f"`{name}{bare}`"


def section_of(section):
    kind = section.kind.value
    if kind == "text":
        return as_markdown(section.value)
    if kind == "examples":
        return "\n".join(["```pycon", *(text for _, text in section.value), "```"])
    names_by_text = {}  # parameters that share a description stand together
    for item in section.value:
        name = getattr(item, "name", "") or str(item.annotation)
        names_by_text.setdefault(" ".join(item.description.split()), []).append(f"`{name}`")
    items = [f"- {', '.join(names)}: {as_markdown(text)}" for text, names in names_by_text.items()]
    return "\n".join([f"**{kind.capitalize()}**", "", *items])


def entry(level, name, thing):
    blocks = [f"{'#' * level} {name}"]
    text = inspect.getdoc(thing)
    if inspect.isfunction(thing) or "\nParameters\n" in text:
        blocks.append(call_of(name, thing))
    # The parser takes several names on one line only for parameters.
    parsed = Docstring(
        text.replace("\nAttributes\n----------", "\nOther Parameters\n----------------")
    )
    sections = map(section_of, parsed.parse("numpy", warnings=False))
    return [*blocks, *(each.replace("**Other parameters**", "**Attributes**") for each in sections)]


def public_methods(owner):
    """Those that have an example. The others are for cellsim's own use."""
    methods = inspect.getmembers(owner, inspect.isfunction)
    has_an_example = re.compile(r"(?m)^Examples$").search
    return [
        (name, method)
        for name, method in methods
        if not name.startswith("_") and has_an_example(inspect.getdoc(method) or "")
    ]


def reference():
    things = {name: getattr(cellsim, name) for name in cellsim.__all__}
    blocks = [INTRODUCTION, "## Functions"]
    for name, thing in things.items():
        blocks += entry(3, name, thing) if inspect.isfunction(thing) else []
    blocks.append("## Classes")
    for name, owner in sorted(things.items()):
        if inspect.isclass(owner):
            blocks += entry(3, name, owner)
            for method_name, method in public_methods(owner):
                blocks += entry(4, f"{name}.{method_name}", method)
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    (DOCS / "reference.md").write_text(reference(), encoding="utf-8", newline="\n")
