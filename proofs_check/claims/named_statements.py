"""The hypotheses, and the assumptions that have a name, in the claim language."""

from exact.model import hypotheses as h

HYPOTHESIS_STATEMENTS = {
    h.MONOTONE_Q: "q(n+1) <= q(n)",
    h.CONCAVE: "R(n,i,j+2) - R(n,i,j+1) <= R(n,i,j+1) - R(n,i,j)",
    h.NONDECREASING: "R(n,i,j) <= R(n,i,j+1)",
    h.CONSTANT_PROBABILITIES: "r(n+1,i) == r(n,i)",
    h.CONSTANT_REWARDS: "R(n+1,i,j) == R(n,i,j)",
    h.NO_SALVAGE: "L(m) == 0",
    h.SURE_SURVIVAL: "s(i,j) == 1",
}
NAMED_ASSUMPTIONS = {
    "fixed-horizon": "q(n) == 0 or q(n) == 1",
    "one-target": "i == 1",
    "unit-demand": "implies(j >= 1, R(n,i,j) == R(n,i,1))",
    "fixed-horizon'": "q'(n) == 0 or q'(n) == 1",
    "unit-demand'": "implies(j >= 1, R'(n,i,j) == R'(n,i,1))",
}
