"""The keys of a lemma that say how to prove it. A useless one is refused, or warned of."""

import re
import warnings
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from exact.errors import InputError, InputWarning, Located, quoted
from exact.language.syntax import Node
from exact.model.hypotheses import RESTRICTIONS
from proofs_check.claims import terms
from proofs_check.proving.kernel.formulas import Untranslatable
from proofs_check.proving.kernel.induction import CUT, CUT_LEFT, FROM_THE_END
from proofs_check.proving.kernel.normal_forms import Normaliser
from proofs_check.proving.kernel.statements import Setting
from proofs_check.proving.kernel.theorems import HYPOTHESIS
from proofs_check.proving.kernel.translation import value_of
from proofs_check.proving.theories.definitions import Definitions
from proofs_check.proving.theories.keys import read_choice, read_text, read_texts
from proofs_check.proving.theories.lemmas import ANY, Application, Plan
from proofs_check.proving.theories.older_hints import OLDER_KEYS, with_older_hints

PLAN_KEYS = ("induction", "apply", "products", *OLDER_KEYS)
_INDUCTIONS = ("", CUT, CUT_LEFT, FROM_THE_END, *terms.INDICES)


def read_plan(
    keys: Mapping[str, Any],
    definitions: Definitions,
    known: Collection[str],
    claim_indices: Sequence[str],
) -> Plan:
    """`known` are the names of all that may be applied."""
    with Located("apply"):
        applied = [_application(text, definitions, known) for text in read_texts(keys, "apply")]
    with Located("products"):
        products = _products(keys.get("products", []), definitions)
    plan = Plan(
        induction=read_choice("induction", read_text(keys, "induction"), _INDUCTIONS),
        apply=tuple(applied),
        products=products,
        claim_indices=tuple(claim_indices),
        is_hinted=True,
        strategy="following the hints",
    )
    return with_older_hints(plan, keys)


def _translated(expression: Node) -> Node:
    try:
        return value_of(expression)
    except Untranslatable as reason:
        raise InputError(f"{quoted(expression.text)}: a hint cannot have {reason}") from None


def _is_whole(expression: Node) -> bool:
    value = _translated(expression)
    wider_model = Setting(frozenset(RESTRICTIONS))
    return terms.is_whole(expression) or Normaliser(wider_model).value(value).is_whole


def _application(text: str, definitions: Definitions, known: Collection[str]) -> Application:
    name, _, rest = (part.strip() for part in text.partition(" at "))
    before, *pieces = re.split(r"(?:^|,)\s*([nmij][23]?)\s*=(?!=)", rest)
    values = []
    with Located(quoted(text)):
        if before.strip():
            raise InputError("write the indices as in 'R-rises at m = j, m2 = j+1'")
        for index, typed in zip(pieces[::2], pieces[1::2], strict=True):
            value = ANY if typed.strip() == "any" else definitions.number(typed)
            if value != ANY and not _is_whole(value):
                raise InputError(
                    f"{index} is an index, but {typed.strip()} may not be a whole number; "
                    "round it with floor"
                )
            values.append((index, value))
    return Application(read_choice("lemma", name, known), tuple(values), text)


def _products(lists: object, definitions: Definitions) -> tuple[tuple[Node, ...], ...]:
    if not isinstance(lists, list) or not all(isinstance(x, list) and len(x) > 1 for x in lists):
        raise InputError('give a list of lists of factors, as in [["q(n)", "Vbar(n,m)"]]')
    products = tuple(tuple(map(definitions.number, factors)) for factors in lists)
    for factors in products:
        for factor in factors:
            _translated(factor)
    return products


def warn_of_idle_hints(lemma_id: str, plan: Plan, indices_of: Mapping[str, Sequence[str]]) -> None:
    """`indices_of` has the indices of all that may be applied."""
    own = plan.claim_indices

    def warn(hint: str, reason: str) -> None:
        message = f"lemma {quoted(lemma_id)}: the hint {quoted(hint)} {reason}"
        warnings.warn(message, InputWarning, stacklevel=1)

    index = "n" if plan.induction in (CUT, CUT_LEFT, FROM_THE_END) else plan.induction
    if index and index not in own:
        warn(f"induction = {plan.induction}", f"is not used, as the claim has no index {index}")
    for hint in plan.apply:
        if hint.id == HYPOTHESIS and not plan.induction:
            warn(hint.text, "is not used, as the lemma has no key `induction`")
        indices = own if hint.id == HYPOTHESIS else indices_of[hint.id]
        for index, _ in hint.values:
            if index not in indices:
                warn(hint.text, f"gives {index}, which is not used: {hint.id} has no such index")
