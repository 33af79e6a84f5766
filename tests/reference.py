"""A plain dense ECM solver, written from the paper's equations and sharing no code with ours.

Linear programs find the forced pairs. Damped Newton steps on the full Hessian then maximise the
likelihood, in floats or, for weights that floats cannot resolve, in 80 digits.
"""

import itertools

import mpmath
import networkx as nx
import numpy as np
from scipy import optimize, sparse


class Reference:
    def __init__(self, G, discrete=True, side=None, precise=False, forced=True):
        """`forced=False` skips the linear programs, for a network known to need none."""
        self.G, self.discrete = G, discrete
        pairs = itertools.permutations(G, 2) if G.is_directed() else itertools.combinations(G, 2)
        self.pairs = [(u, v) for u, v in pairs if side is None or (u in side) != (v in side)]
        ends = {}
        columns = [
            ends.setdefault((node, role * G.is_directed()), len(ends))
            for pair in self.pairs
            for role, node in enumerate(pair)
        ]
        self.ends = np.reshape(columns, (-1, 2))
        self.incidence = sparse.csr_array(
            (np.ones(len(columns)), (columns, np.arange(len(columns)) // 2))
        )
        self.weight = np.array([G.get_edge_data(*p, {"weight": 0})["weight"] for p in self.pairs])
        self.link = self.weight > 0
        self.excess = self.weight - self.link * discrete

        everywhere = np.ones(len(self.pairs), bool)
        self.free = self._can_change(self.link, ~self.link, everywhere) if forced else everywhere
        self.allowed = self.heavy = self.free | self.link
        if forced and discrete:
            self.heavy = (self.excess > 0) | self._can_change(
                ~everywhere, self.excess == 0, self.allowed
            )
        with mpmath.workdps(80):
            self._solve(precise)

    def _can_change(self, at_top, at_bottom, movable):
        """Mark the pairs at a bound that some change with zero margins moves off it."""
        n = len(self.pairs)
        away = sparse.diags(1.0 * at_bottom - at_top)
        bounded = at_top | at_bottom
        result = optimize.linprog(
            np.r_[np.zeros(n), -np.ones(n)],
            A_ub=sparse.hstack([-away, sparse.eye(n)]),
            b_ub=np.zeros(n),
            A_eq=sparse.hstack([self.incidence, 0 * self.incidence]),
            b_eq=np.zeros(self.incidence.shape[0]),
            bounds=[(None, None) if m else (0, 0) for m in movable] + [(0, 1 * b) for b in bounded],
        )
        return result.x[n:] > 0.5

    def _solve(self, precise):
        n = self.incidence.shape[0]
        i, j = self.ends.T
        number = np.frompyfunc(mpmath.mpf, 1, 1) if precise else np.asarray
        exp, log, expm1 = (
            np.frompyfunc(getattr(mpmath, f), 1, 1) if precise else getattr(np, f)
            for f in ("exp", "log", "expm1")
        )
        link, excess = number(1.0 * self.link), number(1.0 * self.excess)

        def state(theta):
            A, B = theta[i] + theta[j], np.where(self.heavy, theta[n + i] + theta[n + j], 1)
            if (B <= 0).any():
                return None
            d = np.where(self.heavy, -expm1(-B) if self.discrete else B, 1)
            t = self.heavy * (exp(-B) if self.discrete else 1)
            p = np.where(self.free, exp(A) / (d + exp(A)), link)
            log_q = np.where(self.free, link * A - log(d + exp(A)), 0) + log(d) - excess * B
            return p, t / d, d, B, log_q.sum()

        def by_end(values):
            total = number(np.zeros(n))
            np.add.at(total, self.ends.ravel(), values.repeat(2))
            return total

        def block(values):
            matrix = np.diag(by_end(values))
            matrix[i, j] = matrix[j, i] = values
            return matrix

        b = (by_end(link) + 1) / (by_end(excess) + 1) / 2
        b = log(1 + b) if self.discrete else b
        theta = np.concatenate([log(b) / 2, b])
        for _ in range(2000):
            p, m, d, B, likelihood = state(theta)
            gradient = np.concatenate([by_end(link - p), by_end(p * m - excess)])
            mixed = block(-p * (1 - p) * m)
            hessian = np.block(
                [[block(p * (1 - p)), mixed], [mixed, block(p * m / d + p * (1 - p) * m * m)]]
            )
            scale = (hessian.diagonal() + (hessian.diagonal() == 0)) ** 0.5
            hessian = hessian / np.outer(scale, scale) + np.eye(2 * n) * (
                1e-50 if precise else 1e-12
            )
            solve = mpmath.lu_solve if precise else np.linalg.solve
            step = np.array(list(solve(hessian, gradient / scale))) / scale
            if abs(gradient @ step) < (1e-30 if precise else 1e-19):
                break
            noise = 0 if precise else 1e-12 * abs(likelihood)
            step /= max(1, abs(step[:n]).max() / 3)
            while (trial := state(theta + step)) is None or not trial[-1] >= likelihood - noise:
                step /= 2
            theta = theta + step
        else:
            raise AssertionError("the reference did not converge")

        self.log_likelihood = float(likelihood)
        self.probability = self._by_pair(p)
        self.expected_weight = self._by_pair(p / d)
        log_p = log(np.where(self.link, p, 1)) - excess * B
        self.log_p, self.log_mass = self._by_pair(log_p), self._by_pair(log_p + log(d))

    def _by_pair(self, values):
        found = dict(zip(self.pairs, map(float, values), strict=True))
        return found if self.G.is_directed() else found | {p[::-1]: x for p, x in found.items()}

    def check(self, scores):
        """Assert that p-values agree to 1e-6, relative; below 1e-300, their logarithms do."""
        assert len(scores) == nx.number_of_edges(self.G)
        wanted = np.array([self.log_p[e] for e in zip(scores.source, scores.target, strict=True)])
        limit = 1e-6 * np.where(wanted < -690, -wanted, 1)
        np.testing.assert_array_less(np.abs(scores.log_p_value - wanted), limit)
