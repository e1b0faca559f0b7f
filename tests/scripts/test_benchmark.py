#!/usr/bin/python3
"""contrib/benchmark compares times at equal error, and does not extrapolate."""
import runpy
import unittest
from pathlib import Path

BENCHMARK = runpy.run_path(str(Path(__file__).resolve().parents[2] / "contrib/benchmark"))


def seconds_at(error: float) -> float:
    """Among levels whose time is 64 / error^2."""
    levels = [BENCHMARK["Cost"](seconds, 0, error=own) for seconds, own in ((64, 1), (1, 8), (4, 4))]
    seconds: float = BENCHMARK["seconds_at"](error, levels)
    return seconds


class EqualError(unittest.TestCase):
    def test_a_power_law_is_exact(self) -> None:
        for error in (1, 2, 4, 5):
            self.assertAlmostEqual(seconds_at(error), 64 / error**2)

    def test_errors_outside_the_levels_have_no_time(self) -> None:
        self.assertIsNone(seconds_at(0.5))
        self.assertIsNone(seconds_at(9))


if __name__ == "__main__":
    unittest.main()
