"""Does pieces of work here or on an executor, and hands their results back in order."""

import os
import shutil
import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, wait
from contextlib import ExitStack, contextmanager
from multiprocessing.process import BaseProcess
from time import perf_counter
from typing import NamedTuple, TypeVar

from cellsim.messages.errors import InputError, notice, shorten
from cellsim.messages.progress import never_show_progress
from cellsim.model.limits import MAX_WORKERS, check_count

_Value = TypeVar("_Value")

_SECONDS_THAT_PAY = 3.0  # starting the processes takes about one
_SECONDS_BETWEEN_LOOKS = 0.2  # on Windows, Ctrl-C cannot break into a wait
_TASKS_AHEAD = 64


class Pool(NamedTuple):
    """An executor, how many tasks keep it busy, and a check that raises once it is lost."""

    executor: Executor
    tasks_ahead: int = _TASKS_AHEAD
    check: Callable[[], None] = lambda: None


class Workers:
    """Where tasks run: in some processes, on an executor, or by default wherever it pays."""

    def __init__(self, workers: int | Executor | None, cluster: str | None) -> None:
        if workers is not None and cluster is not None:
            raise InputError("both workers and a cluster are given. Keep one of them.")
        if workers is not None and not isinstance(workers, Executor):
            check_count(workers, "the number of workers", MAX_WORKERS)
        self._asked = workers
        self._cluster = cluster
        self._stack = ExitStack()
        self._pool: Pool | None = None

    def __enter__(self) -> "Workers":
        if self._cluster is not None:
            from cellsim.experiments.cluster import connected

            self._pool = Pool(*self._stack.enter_context(connected(self._cluster)))
        elif isinstance(self._asked, Executor):
            self._pool = Pool(self._asked)
        elif self._asked is not None:
            self._start_processes(self._asked)
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def results(self, tasks: Sequence[Callable[[], _Value]]) -> Iterator[_Value]:
        """Call each task. If the workers fail, the rest is done here and comes out the same."""
        done = 0
        while done < len(tasks):
            if self._pool is not None:
                for value in self._from_pool(self._pool, tasks[done:]):
                    done += 1
                    yield value
                continue
            started = perf_counter()
            yield tasks[done]()
            done += 1
            seconds = perf_counter() - started
            # The first task also pays for imports and tables, so alone it must be long to count.
            typical = seconds if done > 1 or seconds > 1 else 0
            left = len(tasks) - done
            if self._asked is None and left > 1 and typical * left > _SECONDS_THAT_PAY:
                import loky

                self._start_processes(min(loky.cpu_count(), MAX_WORKERS))

    def _start_processes(self, count: int) -> None:
        self._asked = count
        if count > 1:
            self._pool = Pool(self._stack.enter_context(_processes(count)), 4 * count)

    def _from_pool(self, pool: Pool, tasks: Sequence[Callable[[], _Value]]) -> Iterator[_Value]:
        running: deque[Future[_Value]] = deque()
        try:
            for index in range(len(tasks)):
                ahead = tasks[index + len(running) : index + pool.tasks_ahead]
                running.extend(pool.executor.submit(task) for task in ahead)
                while not running[0].done():
                    wait([running[0]], _SECONDS_BETWEEN_LOOKS)
                    pool.check()
                yield running.popleft().result()
        except InputError:
            raise
        except Exception as error:
            # A fault in the task itself will show again here, with a traceback that helps.
            cause = shorten(" ".join(str(error).split()), 100) or type(error).__name__
            notice(f"the workers failed ({cause}); the rest is done in this process.")
            self._pool = None
            self._asked = 1
        finally:
            if not isinstance(self._asked, int):  # our own processes are simply killed
                for future in running:
                    future.cancel()


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    # The standard pool runs the user's script again in each process on Windows and macOS, unless
    # it is guarded by __name__ == "__main__". loky starts fresh processes everywhere, and does not.
    import loky

    # loky's own way needs psutil or pgrep, and hangs without. It takes it when a worker dies, too.
    if loky.backend.utils.psutil is None and not shutil.which(
        "taskkill" if os.name == "nt" else "pgrep"
    ):
        loky.process_executor.kill_process_tree = _kill
    single = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    executor = loky.ProcessPoolExecutor(count, initializer=_settle_in, env=single)
    try:
        with _ctrl_c_held_back():
            executor.submit(os.getpid)  # starts them all
        yield executor
    finally:
        executor.shutdown(kill_workers=True)


def _kill(process: BaseProcess) -> None:
    """End a worker. It starts no processes of its own, so there is no tree to search."""
    process.terminate()
    process.join()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Block Ctrl-C. New processes inherit that, so their imports print no tracebacks."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it later would lift the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _settle_in() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    never_show_progress()
