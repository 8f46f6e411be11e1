"""Imports run one way: a package imports only from those before it."""

import ast
from pathlib import Path

import featherweight

LAYERS = (
    *("core", "models", "goals", "problems", "proof", "lp", "mip", "shrinking"),
    *("formats", "compat", "solving", "reports", "adapters", "workflow", "cli"),
)
SOURCE = Path(featherweight.__file__).parent


def test_imports_run_one_way():
    upward = [
        f"{path.relative_to(SOURCE)} imports {node.module}"
        for rank, layer in enumerate(LAYERS)
        for path in (SOURCE / layer).rglob("*.py")
        # These two export, on first use, released names that now live further up.
        if path not in (SOURCE / "goals/__init__.py", SOURCE / "models/__init__.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("featherweight.")
        if node.module.split(".")[1] not in LAYERS[: rank + 1]
    ]
    assert upward == []
    assert {path.parent.name for path in SOURCE.glob("*/__init__.py")} == set(LAYERS)
