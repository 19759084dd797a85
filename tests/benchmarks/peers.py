"""The same instances for Storm and for QuantEcon, each in the best encoding that we found."""

import tempfile
import time
from fractions import Fraction
from pathlib import Path

import numpy as np

import exact
from tests.oracles import plain_data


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

        chances, rewards = plain_data(instance)
        self.instance, self.kinds = instance, len(chances) + 1
        self.chances = np.array([float(r) for r in (1 - sum(chances), *chances)])
        rows = [np.zeros(1)]
        for row in rewards:
            # No j past the last rise in a reward is offered, which is what unit demand needs.
            rows.append(np.array([float(x) for x in row[: row.index(max(row)) + 1]]))
        offers = [row[: m + 1] for m in range(instance.units + 1) for row in rows]
        states = np.repeat(np.arange(len(offers)), list(map(len, offers)))
        actions = np.concatenate([np.arange(len(row)) for row in offers])
        left = (states // self.kinds - actions) * self.kinds
        columns = (left[:, None] + np.arange(self.kinds)).astype(np.int32).ravel()
        starts = np.arange(len(states) + 1, dtype=np.int32) * self.kinds
        moves = csr_matrix((np.tile(self.chances, len(states)), columns, starts))
        self.problem = DiscreteDP(np.concatenate(offers), moves, 0.5, states, actions)
        self._step(np.zeros(len(offers)), Fraction(1, 2))  # so that compiling is not timed

    def _step(self, later, q):
        self.problem.beta = float(q)
        values, choices = np.empty_like(later), np.empty(len(later), dtype=int)
        self.problem.bellman_operator(later, Tv=values, sigma=choices)
        return values, choices

    def _answer(self, values, choices):
        """Vbar(1, M), and k by period, target and m."""
        k = np.array(choices).reshape(len(choices), -1, self.kinds)[:, :, 1:].transpose(0, 2, 1)
        return values[-self.kinds :] @ self.chances, k

    def backward(self):
        values, choices = np.zeros(self.problem.num_states), []
        for n in range(self.instance.horizon.periods, 0, -1):
            values, chosen = self._step(values, self.instance.horizon.q(n))
            choices.append(chosen)
        return self._answer(values, choices[::-1])

    def policy_iteration(self):
        self.problem.beta = float(self.instance.horizon.q(1))
        result = self.problem.solve(method="policy_iteration")
        return self._answer(result.v, [result.sigma])
