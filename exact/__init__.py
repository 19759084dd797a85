"""What is true of one instance of the sequential allocation problem with a random horizon.

The names listed here are the public interface. The modules beneath may change.
"""

from exact.assumptions import hypotheses
from exact.errors import InputError, InputWarning, LimitError
from exact.evaluation import PolicyValue, evaluate
from exact.files import dumps, load, loads, save
from exact.horizon import Horizon
from exact.instance import Instance, Target
from exact.intervals import Interval
from exact.numbers import to_fraction, to_text
from exact.policy import Policy
from exact.prism import to_prism
from exact.solution import Solution
from exact.solving import solve, solve_policy, solve_value
from exact.sweeping.algebraic import Algebraic
from exact.sweeping.regions import Change, Region, Sweep
from exact.sweeping.sweeper import sweep
from exact.value import Value
from exact.version import __version__

__all__ = [
    "Algebraic",
    "Change",
    "Horizon",
    "InputError",
    "InputWarning",
    "Instance",
    "Interval",
    "LimitError",
    "Policy",
    "PolicyValue",
    "Region",
    "Solution",
    "Sweep",
    "Target",
    "Value",
    "__version__",
    "dumps",
    "evaluate",
    "hypotheses",
    "load",
    "loads",
    "save",
    "solve",
    "solve_policy",
    "solve_value",
    "sweep",
    "to_fraction",
    "to_prism",
    "to_text",
]
