"""The CCM conditions and the symmetry breaks, each stated once on a `Model`, then lowered to CNF or CP-SAT."""
