"""Scheduling files name no column, and OR-Library's hold many instances without saying how long one is."""

import pytest

from featherweight import InputError
from featherweight.formats import read
from featherweight.problems import TardyJobs, TotalTardiness
from tests.formats.samples import SAMPLES, opened, sample


def test_one_instance_is_picked_and_only_it_changes():
    document = sample("weighted")
    assert document.instance == TardyJobs(processing=[7, 8], weights=[9, 2], due=[10, 12])
    text = document.render(TardyJobs(processing=[20, 21], weights=[22, 23], due=[24, 25])).text
    assert text == "3 4 1 2\n5 6 20 21\n22 23 24 25\n"


def test_wt40_is_known_by_its_length(data):
    text = (data / "scheduling" / "wt40.txt").read_text()
    assert opened(text, instance=125).instance.due == tuple(map(int, text.split()[-40:]))
    assert "125 instances" in opened(text).notes[0]
    with pytest.raises(InputError, match="instance must be from 1 to 125"):
        opened(text, instance=126)


def test_the_number_of_jobs_is_not_guessed():
    with pytest.raises(InputError, match="give jobs_per_instance="):
        opened(SAMPLES["weighted"][1], format="orlib-wt")


def test_tardiness_files():
    assert sample("tardiness").instance == TotalTardiness([7, 15, 6], [20, 4, -1])
    assert opened(SAMPLES["tardiness"][1], problem="tardy-jobs").instance.weights == (1, 1, 1)
    with pytest.raises(InputError, match="file:1: 4 jobs are declared, but 1 follow"):
        opened("4\n1 2\n", problem="total-tardiness")


def test_the_stated_optimum_of_ten_jobs(data):
    jobs = read(data / "scheduling" / "tt_RDD0.2_TF0.2_n10.dat")
    best = [0]
    for done in range(1, 2**10):
        members = [job for job in range(10) if done >> job & 1]
        end = sum(jobs.processing[job] for job in members)
        best.append(min(best[done ^ 1 << job] + max(0, end - jobs.due[job]) for job in members))
    assert best[-1] == 74
