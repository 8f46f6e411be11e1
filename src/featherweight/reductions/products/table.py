"""The line of the report for each block of a problem with products."""

from collections.abc import Sequence

from featherweight.core.numbers import clear_denominators
from featherweight.goals import Analysis
from featherweight.goals.bounds import Group
from featherweight.goals.turns import Turn
from featherweight.reductions.reduction import BlockReport, Status

_BOTH_LONG = "one side of a product shrinks only where it is far longer than the other"
_BESIDE = "no shorter numbers keep the comparisons that the other side of the product asks for"


def table(first: Analysis, turns: Sequence[Turn]) -> list[BlockReport]:
    """No line says "minimal": other numbers on the other side might allow shorter ones on this."""
    replaced, lines = turns[-1].replaced, []
    exact = all(turn.outcomes for turn in turns)
    for block, groups in zip(first.blocks, first.groups):
        old, new = block.cleared[0], clear_denominators([n for group in groups for n in replaced[group]])[0]
        before, after = (max(map(abs, numbers), default=0) for numbers in (old, new))
        method, note = _treatment(groups[0], turns)
        status: Status = "nothing found" if after == before else "shorter" if after < before else "longer"
        if method == "rounding":
            status = "rounded"
        keeps = first.free_blocks[0].keeps if exact else "the optimum, up to the stated loss"
        figures = len(old), len(set(old)), before.bit_length(), after.bit_length()
        lines.append(BlockReport(block.name, *figures, method, status, False, keeps, note, block.is_row))
    return lines


def _treatment(group: Group, turns: Sequence[Turn]) -> tuple[str, str]:
    """The method and the note of the turn in which `group` was free."""
    for turn in turns:
        for position, groups in enumerate(turn.analysis.free_groups):
            if group in groups:
                if not turn.outcomes:
                    return "rounding", ""
                outcome = turn.outcomes[position]
                # Two unrelated numbers already need about as many bits as the factor has.
                if (
                    outcome.method == "gcd"
                    and turn.analysis.free_blocks[position].bits <= 2 * turn.analysis.factor_bits
                ):
                    return "gcd", _BOTH_LONG
                return outcome.method, _BESIDE if outcome.minimal else outcome.note
    return "gcd", ""
