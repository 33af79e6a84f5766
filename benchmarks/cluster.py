"""The Dask layer on a local cluster whose workers cannot hold the links."""

import logging
import tempfile
from pathlib import Path
from time import perf_counter

import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, LocalCluster

import nx_ecm_backbone as ecm
from nx_ecm_backbone import dask as ecm_dask

from .tools import in_new_process, peak_memory, print_table

__all__ = ["run"]

N_NODES, N_FILES, ROWS_PER_FILE = 200_000, 200, 500_000
N_WORKERS, MEMORY_LIMIT = 2, 1e9


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        size = sum(_write(Path(folder, f"{part:03}.parquet"), part) for part in range(N_FILES))
        options = {
            "host": "127.0.0.1",
            "dashboard_address": "127.0.0.1:0",
            "silence_logs": logging.ERROR,
        }
        with (
            LocalCluster(
                n_workers=N_WORKERS, threads_per_worker=1, memory_limit=MEMORY_LIMIT, **options
            ) as cluster,
            Client(cluster) as client,
        ):
            start = perf_counter()
            kept = ecm_dask.ecm_backbone(dd.read_parquet(folder), **_OPTIONS)
            fitted = perf_counter()
            count = len(kept)
            times = fitted - start, perf_counter() - fitted
            worker = max(client.run(peak_memory).values())
        seconds, memory, wanted = in_new_process(_in_memory, folder)
    header = "rows", "rows / workers' memory", "sum and fit (s)", "filter (s)", "time / in memory"
    header += "peak of a worker (GB)", "peak in memory (GB)", "rows kept", "kept in memory"
    ratios = size / (N_WORKERS * MEMORY_LIMIT), *times, sum(times) / seconds
    title = f"Dask: {N_WORKERS} workers of {MEMORY_LIMIT / 1e9:g} GB, {N_NODES:,} nodes"
    print_table(title, header, [(N_FILES * ROWS_PER_FILE, *ratios, worker, memory, count, wanted)])


_OPTIONS = {"alpha": 1e-4, "directed": False, "progress": False}


def _write(path: Path, seed: int) -> int:
    """Write rows with heavy-tailed degrees, whose pairs recur across files; return their bytes."""
    rng = np.random.default_rng(seed)
    source, target = (N_NODES * rng.random((2, ROWS_PER_FILE)) ** 2).astype(np.int64)
    target += source == target
    weight = rng.lognormal(0, 1.5, ROWS_PER_FILE)
    table = pd.DataFrame({"source": source, "target": target, "weight": weight})
    table.to_parquet(path)
    return int(table.memory_usage().sum())


def _in_memory(folder: str) -> tuple[float, float, int]:
    start = perf_counter()
    count = len(ecm.ecm_backbone(pd.read_parquet(folder), **_OPTIONS))
    return perf_counter() - start, peak_memory(), count
