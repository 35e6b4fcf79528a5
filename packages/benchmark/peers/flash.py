"""100 states of a natural gas, at `thermo`'s default tolerances."""

from peng_robinson import flasher, read
from timing import repeated


def measure():
    table = read("validation/reference/thermo/natural-gas.json")
    gas, rows = flasher(table["components"]), table["rows"]
    total = repeated(lambda: sum(gas.flash(zs=table["z"], T=row["T"], P=row["P"]).V() for row in rows))
    return total | {"seconds": total["seconds"] / len(rows)}
