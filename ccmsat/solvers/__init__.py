"""The native, CP-SAT and SAT enumerators. Each is a `ccmsat.solvers.plan.Plan`."""
