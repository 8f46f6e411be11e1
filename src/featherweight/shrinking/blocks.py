"""Shrink one block or row, and check the result before anyone sees it."""

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError
from featherweight.core.normal_form import normalise_row
from featherweight.core.numbers import clear_denominators, primitive
from featherweight.core.wording import option
from featherweight.proof.blocks import replay
from featherweight.proof.certificate import ShrunkBlock
from featherweight.shrinking.engine.effort import SECOND, Search, Step, Work
from featherweight.shrinking.engine.portfolio import shrink_weights
from featherweight.shrinking.engine.row_portfolio import MOST_ROW_VARIABLES, shrink_normal_row


def shrink_block(block: Block | Row, search: Search) -> ShrunkBlock:
    """Integers that replace `block.numbers` exactly, as the independent checker confirms."""
    outcome = search_block(block, search)
    search.clock.report("checking the proof")
    if replay(block, outcome.proof) != outcome.numbers:
        raise CheckError(f"{block.name}: the proof leads to other numbers; this is a fault in featherweight")
    return outcome


def search_block(block: Block | Row, search: Search) -> ShrunkBlock:
    """`shrink_block`, for a caller that replays the proof itself."""
    work = Work.allowed(search)
    step = find_replacement(block, search, work)
    method = " + ".join(dict.fromkeys(step.methods)) or "gcd"
    note = _note(block, step, search, work)
    exhausted = search.method == "auto" and not (work.late or work.saw("skipped") or work.saw("started"))
    return ShrunkBlock(step.numbers, step.proof, method, step.minimal, note, work.spent / SECOND, exhausted)


def find_replacement(block: Block | Row, search: Search, work: Work) -> Step:
    """The engine's answer, not yet checked."""
    if isinstance(block, Row):
        return _shrink_row(block, search, work)
    if block.comparisons is None:
        return Step(primitive(block.numbers), [])
    return shrink_weights(clear_denominators(block.numbers)[0], block.comparisons, work, search.method)


def _shrink_row(row: Row, search: Search, work: Work) -> Step:
    normal, orientation = normalise_row(row)
    step = shrink_normal_row(normal, work, search.method)
    numbers, scaled = [orientation * number for number in step.numbers], primitive(row.numbers)
    (largest, overall), (largest_before, overall_before) = (
        (max(map(abs, found[:-1]), default=0), max(map(abs, found))) for found in (numbers, scaled)
    )
    # Far from the origin, shorter weights can need a longer right-hand side.
    asked = search.method == "frank-tardos" or (search.minimal and largest < largest_before)
    if overall > overall_before and not asked:
        return Step(scaled, [{"step": "scale"}], minimal=step.minimal and largest == largest_before)
    return Step(numbers, step.proof, step.methods, step.minimal)


def _note(block: Block | Row, step: Step, search: Search, work: Work) -> str:
    if work.late and not step.minimal:
        return "the time limit came first: the result is exact, but may be longer than the paper's bound"
    if isinstance(block, Block) and block.comparisons is None:
        return "only scaling is exact, as a variable is continuous or unbounded"
    if not step.methods and step.minimal:
        return "minimal: no exact replacement has a smaller largest weight"
    if search.minimal and not step.minimal:
        return f"not proven minimal: {_why_unproven(search, work)}"
    if step.methods:
        return ""
    return (
        f"nothing found: {_why_nothing(block, step, work)}"
        if search.method == "auto"
        else "nothing found by this method"
    )


def _why_unproven(search: Search, work: Work) -> str:
    if work.saw("stopped") and not search.clock.limited:
        return f"the counted work ran out; with {option('time_limit')} it runs until then"
    if work.saw("skipped"):
        return f"a search was too costly to start; raise {option('effort')}"
    return "there are too many combinations to search, in any time"


def _why_nothing(block: Block | Row, step: Step, work: Work) -> str:
    if step.proof == [{"step": "scale"}]:
        return "other coefficients would need a longer right-hand side"
    if work.saw("skipped") or work.saw("stopped"):
        return f"no priority levels, and a full search needs more work; raise {option('effort')}"
    if work.saw("started"):
        return "no priority levels, and the search ended with nothing shorter"
    if isinstance(block, Row) and len(block.lower) <= MOST_ROW_VARIABLES:
        return "no priority levels, and the ranges of its variables are too wide to list its solutions"
    return "no priority levels, and too many combinations for weights of this length to shrink any other way"
