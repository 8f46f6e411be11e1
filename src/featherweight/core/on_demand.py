"""Fields of a frozen dataclass, and names of a package, that are made when they are first read."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

_T = TypeVar("_T")


def on_demand(**makers: Callable[[Any], Any]) -> Callable[[type[_T]], type[_T]]:
    """Decorate a dataclass: an instance that lacks one of these attributes gets it from its maker, once.

    Unlike `cached_property`, this may name a field, and takes no lock.
    """

    def decorate(kind: type[_T]) -> type[_T]:
        for name, make in makers.items():
            setattr(kind, name, _Made(name, make))
        return kind

    return decorate


def assembled(kind: type[_T], attributes: dict[str, Any]) -> _T:
    """An instance that takes over these `attributes`, and has its defaults for others.

    Neither `__init__` nor its checks run.
    """
    instance = object.__new__(kind)
    object.__setattr__(instance, "__dict__", attributes)
    return instance


class _Made:
    """Without `__set__`, so that Python prefers the instance's own value."""

    def __init__(self, name: str, make: Callable[[Any], Any]) -> None:
        self._name, self._make = name, make

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return self
        value = self._make(instance)
        object.__setattr__(instance, self._name, value)
        return value


def lazy_exports(module: str, homes: dict[str, str]) -> Callable[[str], object]:
    """A `__getattr__` for `module`, which imports each of these names from its home when it is asked for."""

    def attribute(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(f"featherweight.{homes[name]}"), name)

    return attribute
