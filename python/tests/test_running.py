"""Progress, other threads, and Ctrl-C."""

import signal
import threading

import numpy
import pytest

import routecover

#: Far too hard to finish: a test that ends has stopped it.
HARD = numpy.random.default_rng(1).random((1500, 600)) < 0.02


@pytest.fixture
def ctrl_c_interrupts():
    """A shell's background job starts with Ctrl-C ignored, and Python then leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_interrupts")
def test_ctrl_c_returns_the_best_plan_and_other_threads_run_meanwhile():
    has_plan, seen = threading.Event(), []

    def watch(progress):
        seen.append(progress)
        if progress.best is not None:
            has_plan.set()

    def press():
        has_plan.wait()
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=press, daemon=True).start()
    plan = routecover.solve_matrix(HARD, progress=watch)
    assert plan.status == plan.verify().status == "feasible"
    assert seen[0].bound <= plan.lower_bound < plan.cost <= seen[-1].best
    assert HARD[:, plan.sites].any(axis=1).all()


def test_an_error_in_the_callback_ends_the_solve():
    with pytest.raises(ZeroDivisionError):
        routecover.solve_matrix(HARD, progress=lambda progress: 1 / 0)


def test_a_time_limit_and_the_progress_line(capsys):
    assert routecover.solve_matrix(HARD, time_limit=0.5, progress=True).status == "feasible"
    assert "bound" in capsys.readouterr().err
