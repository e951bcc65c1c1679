"""Progress, interruption and the interpreter's lock."""

import multiprocessing
import signal
import threading

import pytest

import linrec

# Runs far longer than a test does, in little memory at first.
LONG_JOB = "grid:16"


def test_status_line(capsys: pytest.CaptureFixture[str]) -> None:
    linrec.find_family("grid:6")
    assert capsys.readouterr().err == ""
    linrec.find_family("grid:6", progress=True)
    assert "linrec: " in capsys.readouterr().err


def test_an_exception_in_the_callback_stops_the_call() -> None:
    def stop(progress: linrec.Progress) -> None:
        raise LookupError(progress.stage)

    with pytest.raises(LookupError, match="build|solve"):
        linrec.find_family(LONG_JOB, threads=1, progress=stop)


def test_another_thread_runs_and_interrupts() -> None:
    started = threading.Event()

    def interrupt() -> None:
        started.wait()
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            linrec.find_family(LONG_JOB, threads=1, progress=lambda _: started.set())
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_forked_process_can_search() -> None:
    expected = linrec.find_family("grid:6")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(linrec.find_family, ["grid:6"]).get(timeout=120) == expected
