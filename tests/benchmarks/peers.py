"""The same instances for Storm and for QuantEcon, each in the best encoding that we found."""

import tempfile
import time
from pathlib import Path

import numpy as np

import exact
from exact.model.instance import table_of


def storm(instance):
    """The exact value, and the seconds to build and to check. Parsing counts as building."""
    import stormpy

    model_text = exact.to_prism(instance)
    formula = model_text.split("// property: ")[1].splitlines()[0]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.prism"
        path.write_text(model_text)
        begin = time.perf_counter()
        program = stormpy.parse_prism_program(str(path))
    properties = stormpy.parse_properties(formula, program)
    model = stormpy.build_model[stormpy.Rational](program, properties)
    built = time.perf_counter()
    result = stormpy.model_checking(model, properties[0], only_initial_states=True)
    checked = time.perf_counter()
    return (
        exact.to_fraction(str(result.get_value(model.initial_states[0]))),
        built - begin,
        checked - built,
    )


class Floats:
    """DiscreteDP in sparse state-action form. State (m, i) is m (I + 1) + i; i = 0 is no target."""

    def __init__(self, instance):
        from quantecon.markov import DiscreteDP
        from scipy.sparse import csr_matrix

        self.instance, self.kinds = instance, len(instance.targets) + 1
        last = instance.horizon.periods or 1
        self.qs = [float(instance.horizon.q(n)) for n in range(1, last + 1)]
        table = table_of(instance)
        periods = range(1, min(table.steady or last, last) + 1)
        self.by_period = np.array([table[n].chances for n in periods], dtype=float)
        self.chances, rewards = self.by_period[0], table.rewards(1)
        size = instance.units + 1
        # Without survival, only a j at which the reward sets a record is offered.
        records = ([0, *np.diff(np.maximum.accumulate(row)).nonzero()[0] + 1] for row in rewards)
        amounts = [[0], *([range(size)] * len(rewards) if table.survival else records)]
        offers = [js[js <= m] for m in range(size) for js in map(np.array, amounts)]
        states = np.repeat(np.arange(len(offers)), list(map(len, offers)))
        actions, kinds = np.concatenate(offers), states % self.kinds
        earned = np.array([[0] * size, *rewards], dtype=float)[kinds, actions]
        survival = np.array([[1] * size, *(table.survival or [[1] * size] * len(rewards))], float)
        self.salvage = np.repeat(np.array(table.salvage or [0] * size, dtype=float), self.kinds)
        left = (states // self.kinds - actions) * self.kinds
        columns = (left[:, None] + np.arange(self.kinds)).astype(np.int32).ravel()
        starts = np.arange(len(states) + 1, dtype=np.int32) * self.kinds
        moves = csr_matrix(
            (np.outer(survival[kinds, actions], self.chances).ravel(), columns, starts)
        )
        self.problem = DiscreteDP(earned, moves, 0.5, states, actions)
        self._step(np.zeros(len(offers)), 0.5)  # so that compiling is not timed

    def _step(self, later, q):
        self.problem.beta = q
        values, choices = np.empty_like(later), np.empty(len(later), dtype=int)
        self.problem.bellman_operator(later, Tv=values, sigma=choices)
        return values, choices

    def _answer(self, values, choices):
        """Vbar(1, M), and k by period, target and m."""
        return values[-self.kinds :] @ self.chances, [
            x.reshape(-1, self.kinds).T[1:] for x in choices
        ]

    def backward(self):
        values, choices = self.salvage, []
        moves = self.problem.Q.data.reshape(-1, self.kinds)
        for n in range(len(self.qs), 0, -1):
            if len(self.by_period) > 1:  # the chances of the next period, written in place
                moves[:] = self.by_period[min(n, len(self.by_period) - 1)]
            values, chosen = self._step(values, self.qs[n - 1] or 1.0)  # then, the salvage
            choices.append(chosen)
        return self._answer(values, choices[::-1])

    def policy_iteration(self):
        self.problem.beta = float(self.instance.horizon.q(1))
        result = self.problem.solve(method="policy_iteration")
        return self._answer(result.v, [result.sigma])
