"""What is true of one instance of the sequential allocation problem with a random horizon.

The names listed here are the public interface. The modules beneath may change.
"""

from exact.arithmetic.algebraic import Algebraic
from exact.arithmetic.intervals import Interval
from exact.arithmetic.rationals import to_fraction, to_text
from exact.errors import InputError, InputWarning, LimitError
from exact.evaluating.policy_value import PolicyValue, evaluate
from exact.evaluating.upper_bound import upper_bound
from exact.files.instance_files import dumps, load, loads, save
from exact.files.prism import to_prism
from exact.model.horizon import Horizon
from exact.model.hypotheses import hypotheses
from exact.model.instance import Instance
from exact.model.target import Target
from exact.results.policy import Policy
from exact.results.solution import Solution
from exact.results.value import Value
from exact.solvers.solving import solve, solve_policy, solve_value
from exact.sweeping.regions import Change, Region, Sweep
from exact.sweeping.sweeper import sweep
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
    "upper_bound",
]
