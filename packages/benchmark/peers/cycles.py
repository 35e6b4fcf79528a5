"""The cases of validation/reference/cycles in TESPy, with the steps of src/workloads/cycles.ts. All values are SI."""

import json
import logging
import warnings
from itertools import count
from pathlib import Path
from statistics import median
from time import process_time

from tespy import components
from tespy.connections import Connection, PowerConnection, Ref
from tespy.networks import Network
from timing import repeated

CASES = Path(__file__).resolve().parents[2] / "validation/reference/cycles"

warnings.simplefilter("ignore")
logging.getLogger("TESPyLogger").setLevel(logging.ERROR)


class Plant:
    def __init__(self, case):
        self.network = Network()
        self.network.iterinfo = False
        self.parts = {name: getattr(components, unit["type"])(name) for name, unit in case["units"].items()}
        for name, stream in case["streams"].items():
            (source, outlet), (target, inlet) = stream["from"].split("."), stream["to"].split(".")
            self.parts[name] = Connection(self.parts[source], outlet, self.parts[target], inlet, label=name)
            self.network.add_conns(self.parts[name])
        self.specifications = {
            f"{name}.{key}": value
            for name, members in (case["units"] | case["streams"]).items()
            for key, value in members.items()
            if key not in ("type", "from", "to")
        }
        if "netPower" in case:
            self.add_bus(case["netPower"])
        self.set(self.specifications)

    def add_bus(self, power):
        """Generators and motors on one bus, whose surplus is the connection named "net"."""
        bus = components.PowerBus("bus", num_in=len(power["from"]), num_out=len(power["to"]) + 1)
        links = []
        for i, (name, efficiency) in enumerate(power["from"].items(), 1):
            generator = components.Generator(f"G{i}", eta=efficiency)
            links.append(PowerConnection(self.parts[name], "power", generator, "power_in"))
            links.append(PowerConnection(generator, "power_out", bus, f"power_in{i}"))
        for i, (name, efficiency) in enumerate(power["to"].items(), 2):
            motor = components.Motor(f"M{i}", eta=efficiency)
            links.append(PowerConnection(bus, f"power_out{i}", motor, "power_in"))
            links.append(PowerConnection(motor, "power_out", self.parts[name], "power"))
        self.parts["net"] = PowerConnection(bus, "power_out1", components.PowerSink("grid"), "power", label="net")
        self.network.add_conns(*links, self.parts["net"])
        if "E" in power:
            self.specifications["net.E"] = power["E"]

    def set(self, values):
        for path, value in values.items():
            name, key = path.split(".")
            if isinstance(value, dict) and "ref" in value:
                value = Ref(self.parts[value["ref"]], value.get("times", 1), value.get("plus", 0))
            self.parts[name].set_attr(**{key: value})

    def get(self, path):
        name, key = path.split(".")
        return float(self.parts[name].get_attr(key).val_SI)

    def solve(self):
        self.network.solve("design")
        self.network.assert_convergence()


def solve_from_cold(case):
    plant = Plant(case)
    if "peerStart" in case:  # an easier problem that TESPy must solve first, as its tutorials do
        plant.set(case["peerStart"])
        plant.solve()
        plant.set({path: plant.specifications.get(path) for path in case["peerStart"]})
    plant.solve()
    return plant


def measure(name):
    case = json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))
    started = process_time()
    plant = solve_from_cold(case)
    first = {"seconds": process_time() - started, "check": plant.get(case["check"])}
    base, nudges = plant.get(case["nudge"]), count(1)

    def solve_nudged():
        plant.set({case["nudge"]: base * (1 + 0.005 * (next(nudges) % 5 - 2))})
        plant.solve()
        return plant

    times = []
    for _ in range(20):
        started = process_time()
        solve_nudged()
        times.append(process_time() - started)
    later = {
        "again": {"seconds": median(times), "check": plant.get(case["check"])},
        "cold": repeated(lambda: solve_from_cold(case).get(case["check"])),
        "repeated": repeated(lambda: solve_nudged().get(case["check"])),
    }
    return first | {"later": later}
