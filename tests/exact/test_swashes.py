import pytest

from validation.swashes import PROBLEMS, order_of, solve


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.name)
def test_converges_to_the_exact_solution(problem, tmp_path):
    profiles = solve(problem, (50, 100, 200), tmp_path)
    assert profiles[-1].error <= 0.005
    # A bore, a front or a boundary on a slope each limit the order to 1.
    assert order_of(profiles) >= 0.8
    if problem.bore:
        assert max(profile.overshoot for profile in profiles) < 0.02
