"""The same two timers as in src/timing.ts. Each is given a function that returns its check value."""

from statistics import median
from time import perf_counter


def once(run):
    start = perf_counter()
    check = run()
    return {"seconds": perf_counter() - start, "check": check}


def repeated(run):
    check = run()
    times, end = [], perf_counter() + 1
    while len(times) < 3 or perf_counter() < end:
        times.append(once(run)["seconds"])
    return {"seconds": median(times), "check": check}
