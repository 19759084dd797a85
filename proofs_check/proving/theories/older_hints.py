"""The hints of earlier releases, which chose among the tactics. They are read here alone.

The prover now makes these choices itself. A file that has them gets just that attempt first.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from exact.arithmetic.rationals import to_integer
from proofs_check.proving.theories.keys import read_choice, read_switch, read_text
from proofs_check.proving.theories.lemmas import Choices, Plan

OLDER_KEYS = ("averaging", "depth", "rounds", "boundary", "telescope")
AVERAGINGS = (
    "mean", "periods", "each", "now", "now-first", "sum", "sum-first", "sum-second", "sum-rest",
    "sum-one", "terms",
)  # fmt: skip
_MOST_ROUNDS = 3


def with_older_hints(plan: Plan, keys: Mapping[str, Any]) -> Plan:
    depth = to_integer(keys.get("depth", 0), "depth", least=-1)
    return replace(
        plan,
        averaging=read_choice("averaging", read_text(keys, "averaging"), ("", *AVERAGINGS)),
        choices=Choices(min(depth, Choices.ALL)),
        rounds=min(to_integer(keys.get("rounds", 1), "rounds", least=0), _MOST_ROUNDS),
        boundary=to_integer(keys.get("boundary", 0), "boundary", least=0),
        telescope=read_switch(keys, "telescope"),
    )
