import pytest

from ccmsat import Size, is_ccm
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds
from ccmsat.design.variety import most_varied, repeats


@pytest.mark.parametrize(("p", "count", "first_gap"), [(2, 586, 61), (4, 925, 127)])
def test_every_length_within_reach_is_built_without_a_repeated_code(p, count, first_gap):
    planner = Planner(stored_seeds())
    routes = {n: planner.route(Size(n, 4, p)) for n in range(1, 1001)}
    for n, route in routes.items():
        if route:
            matrix, _ = most_varied(planner, route)
            assert matrix.size == Size(n, 4, p) and is_ccm(matrix) and (n < 3 or not repeats(matrix)), route
    gaps = [n for n, route in routes.items() if not route]
    assert (1000 - len(gaps), gaps[0]) == (count, first_gap)


@pytest.mark.parametrize("p", [2, 4])
def test_every_way_builds_its_size(p):
    planner = Planner(stored_seeds())
    for n in range(2, 100):
        for route in planner.routes(Size(n, 4, p)):
            assert (matrix := route.build()).size == Size(n, 4, p) and is_ccm(matrix), route
