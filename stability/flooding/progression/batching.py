"""Calculations that need floodings solved, run side by side so that the kernels get them in batches.

A task is a generator. It yields the floodings that it needs next, and is sent each one's residuals.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from stability.flooding.solver import Solver
from stability.flooding.types import Flooding, Residual

Result = TypeVar("Result")
Task = Generator[list[Flooding], list[list[Residual]], Result]

_IN_TURN = 2


def together(tasks: Iterable[Task[Result]]) -> Task[list[Result]]:
    """One task that gives the results of several, in order."""
    running = [(number, task, 0, 0) for number, task in enumerate(tasks)]
    if len(running) == 1:
        return [(yield from running[0][1])]
    results: list[Any] = [None] * len(running)
    residuals = None
    while True:
        asked = list[Flooding]()
        waiting = []
        for number, task, start, end in running:
            first = len(asked)
            try:
                asked += next(task) if residuals is None else task.send(residuals[start:end])
                waiting.append((number, task, first, len(asked)))
            except StopIteration as finished:
                results[number] = finished.value
        if not waiting:
            return results
        running = waiting
        residuals = yield asked


class _Waiting(NamedTuple):
    """A task, and its floodings that are being solved."""

    number: int
    task: Task[Any]
    asked: list[Flooding]
    new: list[Flooding]
    finish: Callable[[], list[list[Residual]]]


def run(
    tasks: Iterable[Task[Result]], solver: Solver, solved: dict[Flooding, list[Residual]]
) -> Iterator[Result]:
    """The result of each task, in order. `solved` grows, so that no flooding is solved twice.

    The tasks take turns, so that the kernels have the floodings of one while Python works on another.
    """
    waiting = deque[_Waiting]()
    results = dict[int, Result]()
    unstarted = enumerate(tasks)
    due = 0

    def resume(number: int, task: Task[Result], answer: Any) -> None:
        try:
            asked = task.send(answer)
        except StopIteration as finished:
            results[number] = finished.value
            return
        # What an earlier task is waiting for will be solved before this one's turn comes.
        coming = {flooding for each in waiting for flooding in each.new}
        new = [
            flooding for flooding in dict.fromkeys(asked) if flooding not in solved and flooding not in coming
        ]
        waiting.append(_Waiting(number, task, asked, new, solver.start(new)))

    while True:
        while len(waiting) < _IN_TURN and (started := next(unstarted, None)):
            resume(*started, None)
        while due in results:
            yield results.pop(due)
            due += 1
        if not waiting:
            return
        number, task, asked, new, finish = waiting.popleft()
        solved.update(zip(new, finish(), strict=True))
        resume(number, task, [solved[flooding] for flooding in asked])
