"""The methods: one module each, with a function ``score(network, *, options) -> Evidence``."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from ..errors import check_choice
from ..network import Network
from ..selection import Evidence

__all__ = ["METHODS", "evaluate"]

# Each method's module, and its name in tables and plots.
METHODS = {
    "ecm": "ECM",
    "disparity": "Disparity",
    "gloss": "GloSS",
    "mlf": "MLF",
}


def evaluate(method: str, network: Network, options: Mapping[str, Any]) -> Evidence:
    """Test every link of `network` with the named method."""
    check_choice("method", method, METHODS)
    score = import_module(f".{method}", __name__).score
    known = score.__kwdefaults__ or {}
    for name in options:
        if name not in known:
            listed = ", ".join(known) or "none"
            raise TypeError(f"method {method!r} has no option {name!r}; it has: {listed}")
    return score(network, **options)
