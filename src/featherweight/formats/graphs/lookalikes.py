"""Names of vertices that are probably one name, typed in two ways."""

import unicodedata
from collections.abc import Iterable

from featherweight.core.digits import excerpt
from featherweight.problems.fields import Vertex

_SHOWN = 5


def lookalike_notes(vertices: Iterable[Vertex]) -> list[str]:
    """A note if some names differ only in case, spaces, invisible characters or Unicode form."""
    alike: dict[str, list[str]] = {}
    for name in vertices:
        if isinstance(name, str):
            alike.setdefault(_key(name), []).append(name)
    if not (groups := [names for names in alike.values() if len(names) > 1]):
        return []
    listed = "; ".join(" and ".join(map(excerpt, names[:_SHOWN])) for names in groups[:_SHOWN])
    more = f"; {len(groups) - _SHOWN:,} more" if len(groups) > _SHOWN else ""
    cause = "names that differ only in case, spaces or Unicode form count as different vertices"
    return [f"{cause} ({listed}{more}); spell them alike if they are one"]


def _key(name: str) -> str:
    folded = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    return folded if folded.isascii() else "".join(c for c in folded if unicodedata.category(c) != "Cf")
