"""How kernels are compiled and spread over threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock

__all__ = ["in_chunks", "kernel", "summing_kernel"]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Result = TypeVar("_Result")

# A child forked while another thread compiles would inherit a lock that nobody releases.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=global_compiler_lock.acquire,
        after_in_parent=global_compiler_lock.release,
        after_in_child=lambda: global_compiler_lock.__init__(),  # type: ignore[misc]
    )


def _compile(function: _Function, **options: Any) -> _Function:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return np.errstate(all="ignore")(function)  # as silent as compiled code
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # nowhere to write a cache: compile once per process instead
        return cast(_Function, numba.njit(**options)(function))


def kernel(function: _Function) -> _Function:
    """Compile `function` with strict IEEE arithmetic, cached, and free of the GIL."""
    return _compile(function, fastmath=False, forceinline=False)


def summing_kernel(function: _Function) -> _Function:
    """Like `kernel`, but sums may be reordered, which lets them vectorise.

    It is always inlined. Otherwise a caller holds a copy of it that may round differently, and
    which one runs depends on whether this process compiled them or loaded them from the cache.
    """
    return _compile(function, fastmath={"reassoc", "contract", "nsz"}, forceinline=True)


def _thread_limit() -> int:
    setting = os.environ.get("NX_ECM_THREADS") or str(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    if not setting.isdecimal() or int(setting) < 1:
        raise ValueError(f"NX_ECM_THREADS must be a positive whole number, not {setting!r}")
    return int(setting)


def in_chunks(work: Callable[[int, int], _Result], size: int, chunk: int) -> list[_Result]:
    """Return ``work(start, stop)`` for each run of `chunk` items in ``range(size)``.

    The runs do not depend on the number of threads, so neither does the result. The pool
    lives for one call, which makes this safe in threads and across a fork (numba's own
    threading layers are one or the other). Ctrl-C waits only for the runs under way, so a
    run should take between a millisecond and a fraction of a second.
    """
    if size <= chunk:
        return [work(0, size)]
    starts = range(0, size, chunk)
    stops = [*starts[1:], size]
    threads = min(_thread_limit(), len(starts))
    if threads == 1:
        return list(map(work, starts, stops))
    pool = ThreadPoolExecutor(threads, initializer=partial(np.seterr, **np.geterr()))
    try:
        return list(pool.map(work, starts, stops))
    finally:
        pool.shutdown(cancel_futures=True)
