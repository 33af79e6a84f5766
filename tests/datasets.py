"""Real networks with expected results, read in place from the folder `NX_ECM_DATA`."""

import csv
import os
from functools import cache
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

DATA = Path(os.environ.get("NX_ECM_DATA") or Path(__file__).parents[2] / "shared" / "data")

needs_data = pytest.mark.skipif(
    not (DATA / "expected.csv").exists(),
    reason="the real networks are not here; set NX_ECM_DATA to their folder",
)


@cache
def expected():
    """The rows of expected.csv by network name; none without the data."""
    path = DATA / "expected.csv"
    rows = csv.DictReader(path.read_text().splitlines()) if path.exists() else []
    return {row["name"]: row for row in rows}


def names(column="name"):
    """Test parameters: the networks that have a value in this column of expected.csv."""
    found = [name for name, row in expected().items() if row[column]]
    return found or [pytest.param(None, marks=needs_data)]


def table(name):
    text = dict.fromkeys(["source", "target", "layer"], str)
    return pd.read_csv(DATA / f"{name}.csv.gz", dtype=text, keep_default_na=False)


def graph(name):
    kind, links = expected()[name]["kind"], table(name)
    G = nx.DiGraph() if kind == "directed" else nx.Graph()
    if kind == "bipartite":
        G.add_nodes_from(links.source, bipartite=0)
        G.add_nodes_from(links.target, bipartite=1)
    G.add_weighted_edges_from(links[["source", "target", "weight"]].itertuples(index=False))
    return G
