"""Cavett's problem as an engineer would script it: unit after unit, with Anderson mixing every fourth pass."""

from typing import NamedTuple

import numpy as np
from peng_robinson import flasher, read
from timing import repeated

CASE = read("validation/reference/flowsheets/cavett.json")
IDS, UNITS = CASE["fluids"]["process"]["components"], CASE["units"]
TOLERANCE = 1e-6


class Stream(NamedTuple):
    flows: np.ndarray
    T: float
    P: float
    H: float


def solve(feed_flows):
    """The flow of gas that leaves the plant."""
    oil = flasher(IDS)
    oil.PT_SS_TOL = 1e-22  # a squared error; the default leaves noise near the recycles' tolerance

    def flash(flows, **conditions):
        return oil.flash(zs=(flows / flows.sum()).tolist(), **conditions)

    def mix(*inlets):
        inlets = [inlet for inlet in inlets if inlet]
        flows, H, P = sum(s.flows for s in inlets), sum(s.H for s in inlets), min(s.P for s in inlets)
        return Stream(flows, flash(flows, P=P, H=H / flows.sum()).T, P, H)

    def drum(name, inlet):
        T, P = UNITS[name]["T"], UNITS[name]["P"]
        state = flash(inlet.flows, T=T, P=P)
        phases = zip(state.phases, inlet.flows.sum() * np.array(state.betas), strict=True)
        return [Stream(moles * np.array(phase.zs), T, P, moles * phase.H()) for phase, moles in phases]

    T, P = UNITS["feed"]["T"], UNITS["feed"]["P"]
    feed = Stream(feed_flows, T, P, feed_flows.sum() * flash(feed_flows, T=T, P=P).H())
    torn, history = [None] * 3, []
    for _ in range(3000):
        vapor2, liquid2 = drum("F2", mix(feed, torn[0], torn[1]))
        gas, liquid1 = drum("F1", vapor2)
        vapor3, liquid3 = drum("F3", mix(liquid2, torn[2]))
        vapor4, _ = drum("F4", liquid3)
        given, torn = torn, [liquid1, vapor3, vapor4]
        if given[0] is None:
            continue
        pairs = zip(given, torn, strict=True)
        if all(np.abs(new.flows - old.flows).max() < TOLERANCE * new.flows.sum() for old, new in pairs):
            return float(gas.flows.sum())
        history.append([np.concatenate([s.flows for s in streams]) for streams in (given, torn)])
        if len(history) == 4:
            torn, history = accelerate(torn, history), []
    raise RuntimeError("Cavett's problem did not converge.")


def accelerate(torn, history):
    given, returned = np.array(history).swapaxes(0, 1)
    mismatch = returned - given
    weights = np.linalg.lstsq(np.diff(mismatch, axis=0).T, mismatch[-1], rcond=1e-8)[0]
    mixed = np.clip(returned[-1] - weights @ np.diff(returned, axis=0), returned[-1] / 2, returned[-1] * 2)
    parts = zip(torn, np.split(mixed, len(torn)), strict=True)
    return [s._replace(flows=flows, H=s.H * flows.sum() / s.flows.sum()) for s, flows in parts]


def measure(task):
    """The script keeps nothing between solves, so after a change of feed it does the same work again."""
    flows = np.array([UNITS["feed"]["flows"][name] for name in IDS])
    if task == "again":
        flows[::2] *= 1.01
    return repeated(lambda: solve(flows))
