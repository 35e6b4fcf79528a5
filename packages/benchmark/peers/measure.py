"""Usage: measure.py WORKLOAD TASK. Times the peer's side of one task, and prints the measurement as JSON."""

import json
import sys

sys.dont_write_bytecode = True

workload, task = sys.argv[1:]
family, _, rest = workload.partition("-")

if family in ("cascade", "column"):
    import equations

    build = equations.column if family == "column" else lambda: equations.cascade(int(rest))
    measurement = equations.measure(build, task)
elif family == "flash":
    import flash

    measurement = flash.measure()
elif family == "helmholtz":
    import helmholtz

    measurement = helmholtz.measure(task)
elif family == "cycle":
    import cycles

    measurement = cycles.measure(rest)
else:
    import cavett

    measurement = cavett.measure(task)

print(json.dumps(measurement))
