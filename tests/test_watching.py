"""A program can follow a search, stop it, and keep its notices to itself."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import cellsim
from cellsim.messages.errors import notice, without_notices


def test_a_search_that_is_stopped_gives_its_best_so_far(caplog):
    stop, reports, notices = Event(), [], []

    def on_progress(*report):
        reports.append(report)
        stop.set()

    with cellsim.watching(on_progress, notices.append, stop):
        solution = cellsim.solve("week", time_limit=600)
    [(title, share, state)] = reports
    assert (title, share < 0.5, state.startswith("best")) == ("Searching", True, True)
    assert solution.interrupted
    assert sorted(solution.sequence) == sorted(solution.scenario.names)
    assert notices
    assert not caplog.records


def test_one_threads_silence_does_not_reach_another(caplog):
    with without_notices(), ThreadPoolExecutor() as pool:
        notice("mine")
        pool.submit(notice, "theirs").result()
    assert caplog.messages == ["theirs"]
