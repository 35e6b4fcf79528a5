"""`thermo`'s Peng-Robinson flash, on the constants and heat capacities of Nomata's databank."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import thermo

PACKAGES = Path(__file__).resolve().parents[2]
NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)


def read(path):
    return json.loads((PACKAGES / path).read_text(encoding="utf-8"))


def ideal_gas(compound):
    fit = compound["cpIdealGas"]
    A, B, C, D, E = fit["coefficients"]

    def cp(T):
        return fit["factor"] * (A + np.exp(B / T + C + T * (D + T * E)))

    def integral(f):
        return cache(lambda a, b: float((b - a) / 2 * WEIGHTS @ f((a + b) / 2 + (b - a) / 2 * NODES)))

    model = thermo.HeatCapacityGas()
    over_T = integral(lambda T: cp(T) / T)
    model.add_method(f=lambda T: float(cp(T)), f_int=integral(cp), f_int_over_T=over_T, Tmin=1.0, Tmax=1e4)
    return model


COMPOUNDS = {compound["id"]: compound for compound in read("thermo/data/compounds.json")["compounds"]}
KIJ = {frozenset((row["i"], row["j"])): row["kij"] for row in read("thermo/data/binaries.json")["pengRobinson"]}


def flasher(ids):
    def each(key):
        return [COMPOUNDS[name][key] for name in ids]

    critical = {"Tcs": each("Tc"), "Pcs": each("Pc"), "omegas": each("omega")}
    kijs = [[KIJ.get(frozenset((i, j)), 0.0) for j in ids] for i in ids]
    gases = [ideal_gas(COMPOUNDS[name]) for name in ids]
    constants = thermo.ChemicalConstantsPackage(**critical, MWs=[1e3 * m for m in each("molarMass")], CASs=each("cas"))
    return thermo.FlashVL(
        constants,
        thermo.PropertyCorrelationsPackage(constants, HeatCapacityGases=gases, skip_missing=True),
        gas=thermo.CEOSGas(thermo.PRMIX, critical | {"kijs": kijs}, HeatCapacityGases=gases),
        liquid=thermo.CEOSLiquid(thermo.PRMIX, critical | {"kijs": kijs}, HeatCapacityGases=gases),
    )
