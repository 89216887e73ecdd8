"""Solves one MPS file within a time limit, and prints the result as JSON. Only the solve is timed."""

import json
import sys
import time

import highspy

solver = highspy.Highs()  # type: ignore[no-untyped-call]
solver.silent()
solver.setOptionValue("time_limit", float(sys.argv[2]))
# The same meaning of "proven" as fuelcache's.
solver.setOptionValue("mip_rel_gap", 0.0)
solver.setOptionValue("mip_abs_gap", 1.0)
solver.readModel(sys.argv[1])
started = time.perf_counter()
solver.run()
seconds = time.perf_counter() - started
found = solver.getInfo()
is_proven = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
result = {"fuel": found.objective_function_value, "bound": found.mip_dual_bound}
json.dump(result | {"seconds": seconds, "is_proven": is_proven}, sys.stdout)
