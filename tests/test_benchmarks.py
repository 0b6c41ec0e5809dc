"""The benchmarks take too long to run here, but a rename must not break them unnoticed."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

SCRIPTS = {path.stem: path for path in (Path(__file__).parents[1] / "benchmarks").glob("*.py")}


def names_in(module):
    """A script is only parsed, since it may need peers that are not installed."""
    if module not in SCRIPTS:
        return set(dir(import_module(module)))
    nodes = list(ast.walk(ast.parse(SCRIPTS[module].read_text(encoding="utf-8"))))
    defined = {each.name for each in nodes if isinstance(each, ast.FunctionDef | ast.ClassDef)}
    return defined | {each.id for each in nodes if isinstance(each, ast.Name)}


@pytest.mark.parametrize("script", sorted(SCRIPTS))
def test_what_it_imports_from_the_project_is_there(script):
    for node in ast.walk(ast.parse(SCRIPTS[script].read_text(encoding="utf-8"))):
        if not isinstance(node, ast.ImportFrom):
            continue
        if node.module in SCRIPTS or node.module.startswith("cellsim"):
            assert {each.name for each in node.names} <= names_in(node.module)
