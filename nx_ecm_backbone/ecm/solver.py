"""The fit: the fixed point first, and Newton's method if that is not enough."""

import math
from collections.abc import Callable
from numbers import Integral, Real

import numpy as np

from ..errors import ConvergenceError, check_choice
from ..network import Floats, Margins
from ..progress import status_line
from . import fixed_point
from .ensemble import Ensemble
from .problem import Problem, pose
from .proxies import sums_for
from .sums import Sums

__all__ = ["MODELS", "solve"]

MODELS = ("auto", "discrete", "continuous")

_PATIENCE = 20  # steps in which the fixed point must gain a digit
_MARGIN = 0.1  # aim below `tol`: an error in b is multiplied by the weight in a p-value


def solve(
    margins: Margins, model: str, tol: float, max_iter: int, progress: bool | None
) -> Ensemble:
    """Return the ensemble with these degrees and strengths, or raise `ConvergenceError`."""
    check_choice("model", model, MODELS)
    if not (isinstance(tol, Real) and 0 < tol < 1):
        raise ValueError(f"tol must be a number between 0 and 1, not {tol!r}")
    if not (isinstance(max_iter, Integral) and max_iter > 0):
        raise ValueError(f"max_iter must be a positive whole number, not {max_iter!r}")
    if model == "discrete" and not margins.whole:
        raise ValueError(
            'model="discrete" needs whole weights; round them yourself, or use model="continuous"'
        )
    problem = pose(margins, margins.whole and model != "continuous")
    # A trial step may overflow. Its residual is then infinite, and it is not taken.
    with status_line(progress) as show, np.errstate(all="ignore"):
        run = _Run(problem, tol, max_iter, show)
        sums = run.fixed_point()
        settled = sums.residual <= run.goal and not problem.delicate
        if not settled:
            sums, settled = run.newton(sums)
        residual = sums.checked_residual()
    if not (settled and residual <= tol):
        raise ConvergenceError(run.explain(residual), residual)
    return Ensemble(problem, sums.point, residual, run.sweeps)


class _Run:
    """The state of one fit."""

    def __init__(
        self, problem: Problem, tol: float, max_iter: int, show: Callable[[str], None]
    ) -> None:
        self.problem, self.tol, self.max_iter, self.show = problem, tol, max_iter, show
        self.goal = max(_MARGIN * tol, min(tol, 1e-13))
        self.steps = self.sweeps = 0
        self.residual = math.inf

    def sums_at(self, point: Floats) -> Sums:
        return sums_for(self.problem, point, self._count_sweep)

    def _count_sweep(self) -> None:
        self.sweeps += 1
        self.show(f"Fitting the ECM: sweep {self.sweeps}, residual {self.residual:.0e}")

    def _out_of_steps(self, sums: Sums) -> bool:
        self.residual = sums.residual
        self.steps += 1
        return self.steps > self.max_iter

    def fixed_point(self) -> Sums:
        """Return the best point that the fixed point reaches before it stalls."""
        best = self.sums_at(fixed_point.starting_point(self.problem))
        milestone, deadline = math.inf, _PATIENCE
        for sums in fixed_point.iterate(best, self.sums_at):
            best = min(best, sums, key=lambda s: s.residual)
            if sums.residual < milestone / 10:
                milestone, deadline = sums.residual, self.steps + _PATIENCE
            stalled = self.steps >= deadline or sums.residual == math.inf
            if self._out_of_steps(sums) or stalled or sums.residual <= self.goal:
                break
        return best

    def newton(self, start: Sums) -> tuple[Sums, bool]:
        """Return the last point of Newton's method, and whether it is at the solution."""
        from . import newton  # it loads SciPy's graph routines, which few fits need

        sums, distance, close = start, math.inf, 0
        if start.residual < math.inf:
            for sums, distance in newton.iterate(start, self.sums_at):
                close += distance < 1e-6  # from here on it takes few steps, or rounding wins
                done = sums.residual <= self.goal and distance <= 10 * self.tol
                if done or close > _PATIENCE or self._out_of_steps(sums):
                    break
        return sums, distance <= max(1e-6, 10 * self.tol)

    def explain(self, residual: float) -> str:
        if self.steps > self.max_iter:
            advice = f"it used all {self.max_iter} steps, so raise max_iter"
        elif self.tol < residual < 1e-9:
            advice = "rounding errors allow no better, so raise tol"
        else:
            advice = "the weights span more digits than floating point can resolve"
        return f"the ECM fit stopped at residual {residual:.2g} (tol={self.tol:g}): {advice}"
