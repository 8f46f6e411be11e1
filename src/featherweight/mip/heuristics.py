"""HiGHS's own branch and bound, as a source of solutions. Only the integers of its points are used."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from threading import Thread

from featherweight.core.session import Session, Stopped
from featherweight.core.threads import then_clean_up
from featherweight.lp.highs import Floats
from featherweight.lp.program import LinearProgram
from featherweight.lp.scaling import ScaledLp

_NODES_BESIDE = 200_000
"""A limit on HiGHS's tree, and so on its memory."""
_PARTING_SECONDS = 2.0
"""HiGHS does not look at the clock in every phase. After this wait it is left to stop by itself."""
_FIRST_NODES = 100
_TURN = 20
"""With one thread, HiGHS gets a turn whenever our tree has this many times the nodes of its last turn."""


class HighsHeuristic:
    """It runs in a thread of its own, or in turns with the tree if the session has one worker."""

    def __init__(self, session: Session) -> None:
        self._session = session.fork(1)
        self._beside = session.workers != 1
        self._thread: Thread | None = None
        self._points: deque[Floats] = deque()
        self._last_turn = 0

    def look(self, program: LinearProgram, nodes: int) -> None:
        """Start a search of `program` if one is due, now that our tree has seen `nodes`."""
        if self._beside and self._thread is None:
            self._thread = Thread(
                target=then_clean_up, args=(self._search, program, _NODES_BESIDE), daemon=True
            )
            self._thread.start()
        elif not self._beside and nodes >= self._last_turn * _TURN and self._last_turn < _NODES_BESIDE:
            self._last_turn = max(_FIRST_NODES, nodes // 2)
            self._search(program, self._last_turn)

    def news(self) -> Iterator[list[float]]:
        """The points found since the last call, best first."""
        points = [self._points.popleft() for _ in range(len(self._points))]
        return (point.tolist() for point in reversed(points))

    def close(self) -> None:
        """Stop the search."""
        self._session.cancel()
        if self._thread:
            self._thread.join(_PARTING_SECONDS)

    def _search(self, program: LinearProgram, nodes: int) -> None:
        with suppress(Stopped):
            highs = ScaledLp(program.lp, self._session.check).highs
            highs.search_integers(program.integer, nodes, self._points.append)
