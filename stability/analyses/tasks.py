"""Calculations that need floodings solved, run side by side so that the kernels get them in batches.

A task is a generator. It yields the floodings that it needs next, and is sent each one's rests.
"""

from collections.abc import Callable, Generator, Iterable, Sequence
from typing import TypeVar

from stability.flooding.state import Flooding, Rest

Result = TypeVar("Result")
Task = Generator[list[Flooding], list[list[Rest]], Result]


def together(tasks: Iterable[Task[Result]]) -> Task[list[Result]]:
    """One task that gives the results of several, in order."""
    running, results = list(tasks), dict[int, Result]()
    answers: dict[int, list[list[Rest]] | None] = dict.fromkeys(range(len(running)))
    while True:
        asked = {}
        for number, answer in answers.items():
            try:
                asked[number] = next(running[number]) if answer is None else running[number].send(answer)
            except StopIteration as finished:
                results[number] = finished.value
        if not asked:
            return [results[number] for number in range(len(running))]
        rests = iter((yield [flooding for floodings in asked.values() for flooding in floodings]))
        answers = {number: [next(rests) for _ in floodings] for number, floodings in asked.items()}


def run(
    task: Task[Result],
    solve: Callable[[Sequence[Flooding]], list[list[Rest]]],
    solved: dict[Flooding, list[Rest]],
) -> Result:
    """`solved` grows, so that no flooding is solved twice."""
    try:
        asked = next(task)
        while True:
            if new := [flooding for flooding in dict.fromkeys(asked) if flooding not in solved]:
                solved.update(zip(new, solve(new), strict=True))
            asked = task.send([solved[flooding] for flooding in asked])
    except StopIteration as finished:
        return finished.value
