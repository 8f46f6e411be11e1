"""Import paths of earlier releases, under which programs and stored pickles still look for their names."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# A released module, with the modules that hold its names today.
_MOVED = {
    "api": "shrinking.vectors",
    "engine": "",
    "engine.level_survey": "shrinking.engine.levels",
    "engine.levels": "shrinking.engine.levels",
    "engine.search": "shrinking.engine.effort proof.certificate",
    "fitting": "core.fitting",
    "goals.deployment": "shrinking.goals",
    "models.hazards": "models.diagnostics",
    "models.parts": "models.variables_and_rows",
    "models.ranges": "models.diagnostics",
    "models.rewrite": "proof.reductions.big_m",
    "models.violations": "models.solutions",
    "problems.completion": "problems.scheduling",
    "problems.min_power": "problems.graphs",
    "problems.power_vertex_cover": "problems.graphs",
    "problems.small_set_expansion": "problems.graphs",
    "problems.tardiness": "problems.scheduling",
    "problems.tardy_jobs": "problems.scheduling",
    "problems.weighted_jobs": "problems.scheduling",
    "reports.audited": "reports.solved",
    "reports.lifted": "reports.verified",
    "reports.proven": "reports.verified",
    "reports.quorum": "reports.shrunk",
    "rounding": "shrinking.rounding proof.rounding",
}
_RENAMED = {"engine.search": {"Outcome": "ShrunkBlock"}}
_PREFIX = "featherweight."


class _Finder:
    """Asked last, so only for a module that has no file."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(_PREFIX) or name.removeprefix(_PREFIX) not in _MOVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix(_PREFIX)
        names: dict[str, object] = {}
        for home in _MOVED[old].split():
            names |= {
                key: value for key, value in vars(import_module(_PREFIX + home)).items() if key[0] != "_"
            }
        names |= {before: names[now] for before, now in _RENAMED.get(old, {}).items()}
        vars(module).update(names, __all__=sorted(names))


def install() -> None:
    """Make the released paths importable."""
    sys.meta_path.append(_Finder())
