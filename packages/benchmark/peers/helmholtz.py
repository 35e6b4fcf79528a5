"""The states of src/workloads/helmholtz.ts, through native CoolProp's low-level interface."""

from math import sqrt

import CoolProp.CoolProp as CP
from timing import repeated

COUNT = 300


def measure(task):
    name, kind = task.split("-", 1)
    state = CP.AbstractState("HEOS", "Water" if name == "steam" else name)
    Tc, Pc, least = state.T_critical(), state.p_critical(), round(state.Ttriple()) + 10
    inputs = []
    for i in range(1, COUNT + 1):
        a, b = i * sqrt(2) % 1, i * sqrt(3) % 1
        if kind == "PH-boiling":
            state.update(CP.QT_INPUTS, b, least + a * (0.98 * Tc - least))
        else:
            state.update(CP.PT_INPUTS, Pc * 10 ** (2.3 * b - 2), least + a * (1.2 * Tc - least))
        inputs.append((state.p(), state.T()) if kind == "TP" else (state.hmolar(), state.p()))
    pair = CP.PT_INPUTS if kind == "TP" else CP.HmolarP_INPUTS

    def run():
        density = 0
        for first, second in inputs:
            state.update(pair, first, second)
            density += state.rhomolar()
        return density

    total = repeated(run)
    return total | {"seconds": total["seconds"] / COUNT}
