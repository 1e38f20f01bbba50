"""Work in other processes."""

import multiprocessing
import subprocess
import sys
from pathlib import Path

import pytest

import bezout
from bezout import Poly


def threaded_square(f):
    with bezout.control(threads=2):
        return f * f


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_children_work_after_the_parent_has_used_threads(method):
    f = Poly(range(100_000), mod=10**9 + 7)
    square = threaded_square(f)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(threaded_square, [f, -f]).get(timeout=120) == [square, square]


def test_the_example_for_dask_adds_up():
    example = Path(__file__).parents[1] / "examples" / "cancel_on_dask.py"
    printed = subprocess.check_output([sys.executable, example], text=True, timeout=300)
    assert bezout.cancel(printed) == bezout.cancel("(x + y)/x - (x + y)/(x + 2000y)")
