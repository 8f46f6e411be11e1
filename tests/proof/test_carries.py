"""The search for carries is trusted with nothing: each way to get a step wrong must be refused."""

from dataclasses import replace

import pytest

from featherweight import CheckError
from featherweight.proof.reductions.addition import ONE, Peel, add_up, peel

X, Y, C, D = (0,), (1,), (2,), (3,)
SPANS = {X: (0, 1), Y: (0, 3)}
FORM = {X: 27, Y: 15, ONE: -41}
STEP = Peel(10, {X: 7, Y: 5, ONE: -1}, {C: 1}, {C: (-1, 2)})


def test_a_sound_step_gives_the_rows_of_long_addition():
    rows, rest = peel(FORM, ">=", False, STEP, SPANS)
    assert rows == [({X: 7, Y: 5, ONE: -1, C: -10}, ">=")]
    assert rest == {X: 2, Y: 1, ONE: -4, C: 1}


@pytest.mark.parametrize(
    "change",
    [
        {"low": {X: 7, Y: 4, ONE: -1}},
        {"base": 0},
        {"helpers": {C: (0, 2)}},
        {"helpers": {C: (-1, 1)}},
        {"helpers": {}},
        {"carry": {C: 2}},
        {"carry": {C: 1, D: 3, ONE: -1}, "helpers": {C: (0, 1), D: (0, 1)}},
        {"carry": {Y: 1, ONE: -1}, "helpers": {Y: (0, 3)}},
        {"flag": C},
    ],
)
def test_an_unsound_step_is_refused(change):
    with pytest.raises(CheckError):
        peel(FORM, ">=", False, replace(STEP, **change), SPANS)


def test_unbounded_terms_need_a_free_carry_and_soft_equations_a_flag():
    with pytest.raises(CheckError, match="every value"):
        peel(FORM, ">=", False, STEP, SPANS | {Y: None})
    with pytest.raises(CheckError, match="flag"):
        peel(FORM, "==", True, STEP, SPANS)


def test_subtotals_stand_in_for_their_terms_and_share_no_helper():
    step = Peel(1, {X: 7, Y: 5}, {C: 1}, {C: (0, 22)})
    assert add_up(FORM, [step], SPANS) == ([({X: 7, Y: 5, C: -1}, "==")], {X: 20, Y: 10, ONE: -41, C: 1})
    for steps in ([step, step], [STEP]):
        with pytest.raises(CheckError, match="subtotal"):
            add_up(FORM, steps, SPANS)
