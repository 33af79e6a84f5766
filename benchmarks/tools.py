"""Timing and tables for the benchmark sections."""

from collections.abc import Callable, Iterable, Sequence
from time import perf_counter

__all__ = ["best_time", "print_table"]


def best_time(call: Callable[[], object], repeats: int = 5) -> float:
    """Return the least of several wall times in seconds, after one call to warm up."""
    times = []
    for _ in range(1 + repeats):
        start = perf_counter()
        call()
        times.append(perf_counter() - start)
    return min(times[1:])


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(_cell, row))} |", flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float) and value < 1000:
        return f"{value:.3g}"
    return f"{value:,.0f}" if isinstance(value, int | float) else str(value)
