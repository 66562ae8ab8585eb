from ccmsat import Size, is_ccm
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds


def test_every_route_builds_its_size():
    planner, names = Planner(stored_seeds()), set()
    for size in (Size(n, k, p) for n in range(1, 40) for k in range(1, 10) for p in (2, 3, 4, 5, 6, 8)):
        if route := planner.route(size):
            matrix = route.build()
            assert matrix.size == size and is_ccm(matrix), route
            names.add(route.name)
    assert {"Turyn's product", "Kronecker product", "concatenation", "sum of lengths", "Golay doubling"} <= names
