"""The enhanced configuration model: from degrees and strengths to a fitted ensemble."""

from .ensemble import Ensemble
from .solver import solve

__all__ = ["Ensemble", "solve"]
