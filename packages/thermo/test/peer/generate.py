"""Writes flashes.json: states by the Python package `thermo`, and critical points by CasADi, from the same databank.

Usage: pip install thermo casadi scipy && python generate.py
"""

import json
from pathlib import Path

import casadi as ca
import numpy as np
import thermo as th
from scipy.integrate import quad
from scipy.optimize import fsolve

HERE = Path(__file__).parent
DATA = HERE.parent.parent / "data"
COMPOUNDS = {c["id"]: c for c in json.loads((DATA / "compounds.json").read_text())["compounds"]}
BINARIES = json.loads((DATA / "binaries.json").read_text())
R, T0 = 8.31446261815324, 298.15
# Stands in for "does not condense"; what dissolves at this vapour pressure is below every tolerance.
HUGE_PRESSURE = 1e15
th.VaporPressure.property_max = np.inf

CONDENSATE = dict(methane=0.74, ethane=0.08, propane=0.05, nButane=0.04, nHexane=0.04, nDecane=0.03, carbonDioxide=0.02)
WET_OIL = dict(water=0.2, methane=0.2, propane=0.1, isobutane=0.1, nButane=0.1, nDecane=0.3)
SOLVENTS = dict(acetone=0.3, chloroform=0.3, methanol=0.4)

# Within 0.15 bar of a critical point, or 1 K of a three-phase point, `thermo` can miss the least Gibbs energy.
# No row is there.
# Name, method, composition, temperatures in K, and pressures in bar.
CASES = [
    ("near-critical", "pengRobinson", dict(methane=0.8, propane=0.2), [250, 254.5, 255, 260], [90, 95.5, 95.8, 96.5]),
    ("near-critical, sour", "srk", dict(carbonDioxide=0.7, hydrogenSulfide=0.3), [318, 321, 323], [77, 79, 81, 83]),
    ("retrograde", "pengRobinson", CONDENSATE, [320, 380, 420, 440], [10, 60, 140, 200]),
    ("narrow-boiling", "pengRobinson", dict(propylene=0.6, propane=0.4), [319.6, 319.65, 319.8, 319.9], [18.1]),
    ("butanes", "srk", dict(isobutane=0.3, isobutene=0.3, nButane=0.4), [313.7, 313.8, 314.3, 314.4], [4.6]),
    ("air", "pengRobinson", dict(nitrogen=0.7812, oxygen=0.2095, argon=0.0093), [80, 100, 131], [1, 6, 35.5]),
    ("cryogenic", "srk", dict(helium4=0.05, nitrogen=0.35, methane=0.55, ethane=0.05), [105, 130, 160], [2, 20, 60]),
    ("hydrogen-rich", "pengRobinson", dict(hydrogen=0.9, methane=0.05, nHexane=0.05), [220, 330, 450], [5, 50, 180]),
    ("water and oil", "pengRobinson", WET_OIL, [300, 367.15, 450, 560], [2, 25, 120]),
    ("azeotrope of gases", "pengRobinson", dict(carbonDioxide=0.4, ethane=0.6), [249, 250, 251, 253], [19.5, 20.5]),
    ("azeotropes", "nrtl", SOLVENTS, [330.1, 330.2, 330.25, 330.3], [1.01325]),
    ("azeotropes", "wilson", SOLVENTS, [330.4, 330.55, 330.65, 330.7], [1.01325]),
    ("azeotropes", "uniquac", SOLVENTS, [332.9, 333, 333.3, 333.5], [1.01325]),
    *[("two liquids", m, {"water": 0.9, "1-butanol": 0.1}, [300, 350, 367, 375], [1]) for m in ("nrtl", "uniquac")],
    *[
        ("non-condensable", m, dict(water=0.4, methanol=0.3, nitrogen=0.3), [290, 330, 350, 380], [1, 5])
        for m in ("ideal", "nrtl", "wilson")
    ],
]
# Composition, and a start in K and m3/mol.
CRITICAL = [
    (dict(methane=0.8, propane=0.2), 250, 1e-4),
    (dict(carbonDioxide=0.6, ethane=0.4), 290, 1.2e-4),
    (dict(nitrogen=0.2, ethane=0.3, nPentane=0.5), 420, 2e-4),
]


def correlation(compound, key):
    fit = compound[key]
    A, B, C, D, E = fit["coefficients"]
    forms = {
        1: lambda *_: A,
        16: lambda T, _: A + np.exp(B / T + C + D * T + E * T * T),
        101: lambda T, _: np.exp(A + B / T + C * np.log(T) + D * T**E),
        106: lambda _, Tr: A * (1 - Tr) ** (B + C * Tr + D * Tr**2 + E * Tr**3),
    }
    return lambda T: float(fit["factor"] * forms[fit["form"]](T, T / compound["Tc"]))


def matrix(method, key, ids, default=0.0):
    table = {(row["i"], row["j"]): row[key] for row in BINARIES.get(method, [])}
    if method == "pengRobinson":
        table |= {(j, i): value for (i, j), value in table.items()}
    return [[table.get((i, j), default) for j in ids] for i in ids]


def fitted(kind, f, **integrals):
    model = kind()
    model.add_method(f=f, Tmin=1.0, Tmax=1e4, **integrals)
    return model


def heat_capacity(compound):
    cp = correlation(compound, "cpIdealGas")

    def over_T(a, b):
        return quad(lambda T: cp(T) / T, a, b)[0]

    return fitted(th.HeatCapacityGas, cp, f_int=lambda a, b: quad(cp, a, b)[0], f_int_over_T=over_T)


def excess_model(method, ids):
    at = dict(T=300.0, xs=[1 / len(ids)] * len(ids))
    b = matrix(method, "bij", ids)
    if method == "nrtl":
        return th.NRTL(**at, tau_bs=b, alpha_cs=matrix(method, "alphaij", ids, 0.3))
    if method == "wilson":
        return th.Wilson(**at, lambda_as=matrix(method, "aij", ids), lambda_bs=b)
    if method == "uniquac":
        rs, qs = ([COMPOUNDS[i][key] for i in ids] for key in ("uniquacR", "uniquacQ"))
        return th.UNIQUAC(**at, rs=rs, qs=qs, tau_bs=b)
    return th.IdealSolution(**at)


def table(name, method, composition, temperatures, pressures):
    ids, z = list(composition), list(composition.values())
    compounds = [COMPOUNDS[i] for i in ids]

    def column(key):
        return np.array([c[key] for c in compounds])

    cps = [heat_capacity(c) for c in compounds]
    given = dict(Tcs=column("Tc").tolist(), Pcs=column("Pc").tolist(), omegas=column("omega").tolist())
    constants = th.ChemicalConstantsPackage(**given, MWs=(1e3 * column("molarMass")).tolist(), CASs=list(column("cas")))
    is_cubic = method in ("pengRobinson", "srk")
    gases = [] if is_cubic else [i for i in ids if i == "nitrogen"]
    if is_cubic:
        eos = (th.PRMIX if method == "pengRobinson" else th.SRKMIX, given | dict(kijs=matrix(method, "kij", ids)))
        gas, liquid = (kind(*eos, HeatCapacityGases=cps) for kind in (th.CEOSGas, th.CEOSLiquid))
    else:
        psats = [(lambda _: HUGE_PRESSURE) if c["id"] in gases else correlation(c, "vaporPressure") for c in compounds]
        gas = th.IdealGas(HeatCapacityGases=cps)
        liquid = th.GibbsExcessLiquid(
            VaporPressures=[fitted(th.VaporPressure, psat) for psat in psats],
            VolumeLiquids=[fitted(th.VolumeLiquid, lambda _: 5e-5) for _ in ids],
            GibbsExcessModel=excess_model(method, ids),
            HeatCapacityGases=cps,
        )
    fits = th.PropertyCorrelationsPackage(constants, HeatCapacityGases=cps, skip_missing=True)
    flasher = th.FlashVLN(constants, fits, gas=gas, liquids=[liquid, liquid])
    flasher.PT_SS_TOL = flasher.SS_NP_TOL = 1e-22

    def enthalpy(phase):
        if is_cubic or isinstance(phase, th.IdealGas):
            return phase.H()
        latent = [0 if c["id"] in gases else correlation(c, "heatOfVaporization")(phase.T) for c in compounds]
        return phase.H_ideal_gas() - np.dot(phase.zs, latent) + phase.GibbsExcessModel.HE()

    def row(T, P):
        state = flasher.flash(T=T, P=P, zs=z)
        h = np.dot(state.betas, [enthalpy(phase) for phase in state.phases]) + column("Hf") @ z
        phases = zip(state.phases, state.betas, strict=True)
        lightest, beta = max(phases, key=lambda pair: pair[0].V() / np.dot(pair[0].zs, size))
        values = dict(T=T, P=P, phases=state.phase_count, h=h, f=lightest.fugacities())
        if is_cubic:
            s = state.S() + (column("Hf") - column("Gf")) @ z / T0 - R * np.log(101325 / 1e5)
            values |= dict(s=s, v=state.V(), cp=lightest.Cp())
        if state.phase_count > 1:
            values |= dict(beta=beta, y=lightest.zs)
        return json.dumps(json.loads(json.dumps(values), parse_float=lambda text: float(f"{float(text):.9g}")))

    size = column("Tc") / column("Pc") if is_cubic else np.ones(len(ids))
    head = json.dumps(dict(name=name, method=method, composition=composition, nonCondensable=gases or None))
    return head[:-1] + ', "rows": [\n' + ",\n".join(row(T, 1e5 * P) for T in temperatures for P in pressures) + "]}"


def critical_point(composition, T_start, V_start):
    """Heidemann and Khalil's conditions on Peng-Robinson's Helmholtz energy, differentiated automatically."""
    ids, z = list(composition), np.array(list(composition.values()))
    Tc, Pc, omega = (np.array([COMPOUNDS[i][key] for i in ids]) for key in ("Tc", "Pc", "omega"))
    n, u, T, V = ca.SX.sym("n", len(z)), ca.SX.sym("u", len(z)), ca.SX.sym("T"), ca.SX.sym("V")
    m = 0.37464 + 1.54226 * omega - 0.26992 * omega**2
    roots = n * R * Tc * np.sqrt(th.PR.c1 / Pc) * (1 + m * (1 - ca.sqrt(T / Tc)))
    a = ca.bilin(1 - np.array(matrix("pengRobinson", "kij", ids)), roots, roots)
    b = ca.dot(n, th.PR.c2 * R * Tc / Pc)
    attraction = a / (8**0.5 * b * R * T) * ca.log((V + (1 + 2**0.5) * b) / (V + (1 - 2**0.5) * b))
    energy = ca.dot(n, ca.log(n / (V - b)) - 1) - attraction
    hessian = ca.hessian(energy, n)[0]
    cubic = ca.dot(ca.gradient(ca.bilin(hessian, u, u), n), u)
    at = ca.Function("at", [n, u, T, V], [hessian, cubic, -R * T * ca.gradient(energy, V)])

    def conditions(point):
        values, vectors = np.linalg.eigh(at(z, z, *point)[0].full())
        return values[0], float(at(z, vectors[:, 0] * np.sign(vectors[0, 0]), *point)[1])

    point = fsolve(conditions, [T_start, V_start], xtol=1e-12)
    assert np.abs(conditions(point)).max() < 1e-8
    return json.dumps(dict(composition=composition, T=round(point[0], 5), P=round(float(at(z, z, *point)[2]), 1)))


tables = ",\n".join(table(*case) for case in CASES)
critical = ",\n".join(critical_point(*case) for case in CRITICAL)
source = f"thermo {th.__version__} and CasADi {ca.__version__}, by generate.py"
(HERE / "flashes.json").write_text(f'{{"source": "{source}", "tables": [\n{tables}],\n"critical": [\n{critical}]}}\n')
