"""The cascade and the column in CasADi, written with whole vectors, which is how it builds models fastest."""

from typing import NamedTuple

import casadi as ca
import numpy as np
from timing import once, repeated

# Sparse QR is CasADi's fastest linear solver on these models.
LINEAR_SOLVER = {"linear_solver": "qr"}


class Model(NamedTuple):
    states: ca.SX
    algebraics: ca.SX
    rates: ca.SX
    laws: ca.SX
    initial: np.ndarray
    guesses: np.ndarray
    horizon: float
    watched: int

    def at_steady_state(self):
        """The unknowns, the residuals and the starting values."""
        start = np.concatenate([self.initial, self.guesses])
        return ca.vertcat(self.states, self.algebraics), ca.vertcat(self.rates, self.laws), start


def cascade(n):
    a, b, c, T, r1, r2 = (ca.SX.sym(name, n) for name in ("a", "b", "c", "T", "r1", "r2"))

    def transport(u, feed):
        before = ca.vertcat(0.3 * u[-1] + 0.7 * feed, u[:-1])
        after = ca.vertcat(u[1:], u[-1])
        return n * (before - u) + 0.5 * n * (after - u)

    def arrhenius(energy):
        return ca.exp(energy * (1 / 350 - 1 / T))

    heat = 30 * r1 + 15 * r2 - 2 * (T - 350)
    rates = [transport(a, 1) - r1, transport(b, 0) + r1 - 2 * r2, transport(c, 0) + r2, transport(T, 350) + heat]
    return Model(
        states=ca.vertcat(a, b, c, T),
        algebraics=ca.vertcat(r1, r2),
        rates=ca.vertcat(*rates),
        laws=ca.vertcat(r1 - arrhenius(6000) * a, r2 - 0.5 * arrhenius(8000) * b * b),
        initial=np.repeat([1.0, 0.0, 0.0, 350.0], n),
        guesses=np.repeat([1.0, 0.0], n),
        horizon=2.0,
        watched=2 * n - 1,
    )


def column():
    stages, feed_stage, L, V, F, holdup = 41, 20, 2.0, 2.45, 1.0, 0.5
    boiling = ca.DM([330, 345, 360, 375, 390])
    x, T = ca.SX.sym("x", 5, stages), ca.SX.sym("T", stages)
    y = ca.horzcat(*(ca.exp(10.5 * (1 - boiling / T[j])) * x[:, j] for j in range(stages)))

    def down(j):
        return L if j < feed_stage else L + F

    def net(j):
        if j == 0:
            return V * (y[:, 1] - x[:, 0])
        from_above = down(j - 1) * x[:, j - 1]
        if j == stages - 1:
            return from_above - V * y[:, j] - (L + F - V) * x[:, j]
        return from_above - down(j) * x[:, j] + V * (y[:, j + 1] - y[:, j]) + (0.2 * F if j == feed_stage else 0)

    return Model(
        states=ca.vec(x),
        algebraics=T,
        rates=ca.vertcat(*map(net, range(stages))) / holdup,
        laws=ca.sum1(y).T - 1,
        initial=np.full(5 * stages, 0.2),
        guesses=np.full(stages, 355.0),
        horizon=200.0,
        watched=1,
    )


def jacobian(model):
    """Calls through buffers, so that nothing is spent on converting to and from Python."""
    unknowns, residuals, start = model.at_steady_state()
    function = ca.Function("linearize", [unknowns], [residuals, ca.jacobian(residuals, unknowns)])
    buffer, call = function.buffer()
    outputs = [np.zeros(function.nnz_out(i)) for i in range(2)]
    buffer.set_arg(0, memoryview(start))
    for i, output in enumerate(outputs):
        buffer.set_res(i, memoryview(output))
    return repeated(call) | {"check": float(np.abs(outputs[1]).sum())}


def steady(model):
    unknowns, residuals, start = model.at_steady_state()
    solver = ca.rootfinder("steady", "newton", {"x": unknowns, "g": residuals}, {"abstol": 1e-8, **LINEAR_SOLVER})
    return lambda: float(solver(x0=start)["x"][model.watched])


def dynamic(model):
    system = {"x": model.states, "z": model.algebraics, "ode": model.rates, "alg": model.laws}
    options = {"reltol": 1e-6, "abstol": 1e-8, "max_num_steps": 10**6, **LINEAR_SOLVER}
    integrator = ca.integrator("dynamic", "idas", system, 0, model.horizon, options)
    return lambda: float(integrator(x0=model.initial, z0=model.guesses)["xf"][model.watched])


def measure(build, task):
    if task == "jacobian":
        return jacobian(build())
    name, _, first = task.partition("-")
    # CasADi loads a solver's library on first use. That is an import, so it is not timed.
    ca.load_linsol("qr")
    ca.load_rootfinder("newton")
    ca.load_integrator("idas")
    prepare = steady if name == "steady" else dynamic
    return once(lambda: prepare(build())()) if first else repeated(prepare(build()))
