"""What a paper must say before it states a theorem: the model, and the hypotheses in words."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from exact.language.syntax import Node
from exact.model import hypotheses as h
from proofs_check.claims import terms
from proofs_check.claims.rule_formulas import ANY
from proofs_check.claims.writing import Formulas, listed
from proofs_check.rendering.document import Block, Equation, Model, Numbered, Prose

IN_WORDS = {
    h.MONOTONE_Q: "q_n is nonincreasing in n",
    h.CONCAVE: "the rewards are concave",
    h.NONDECREASING: "the rewards are nondecreasing",
    h.CONSTANT_PROBABILITIES: "the chances do not depend on the period",
    h.CONSTANT_REWARDS: "the rewards do not depend on the period",
    h.NO_SALVAGE: "there is no salvage",
    h.SURE_SURVIVAL: "survival is sure",
}
_SAID_TOGETHER = {
    (h.CONCAVE, h.NONDECREASING): "the rewards are concave and nondecreasing in j",
    (h.CONSTANT_PROBABILITIES, h.CONSTANT_REWARDS): (
        "neither chances nor rewards depend on the period"
    ),
}
_OTHER_TERMS = {
    "reach(n)": "is the chance of reaching period n",
    "Known(m)": "is what m units could be expected to earn if the number of periods were known",
    "Prophet(m)": "is what m units could be expected to earn if every period's target were known",
    "Fluid(m)": "is what m units could earn if they had to suffice only on average",
}


def prose(text: str, formulas: Formulas, *, is_displayed: bool = False) -> Prose:
    return Prose([(0, text, "")], formulas, is_displayed)


def kept_in_words(dropped: Collection[str], among: Iterable[str] = IN_WORDS) -> list[str]:
    kept = [name for name in among if name not in dropped]
    words = {name: IN_WORDS[name] for name in kept}
    for (first, second), both in _SAID_TOGETHER.items():
        if first in words and second in words:
            words[first] = both
            del words[second]
    return list(words.values())


def rule_sentence(rule: Node | str, formulas: Formulas) -> str:
    values = f"{formulas.marked(Node('W'))} and {formulas.marked(Node('Wbar'))}"
    if rule == ANY:
        return f"Let {values} be the values of any rule."
    shown = formulas.marked(rule) if isinstance(rule, Node) else rule
    return f"Let {values} be the values of the rule that spends {shown}."


def _equations(dropped: Collection[str]) -> Iterator[Equation]:
    chance = "r_{}(n)" if h.CONSTANT_PROBABILITIES in dropped else "r_{}"
    reward = "R_i(n,j)" if h.CONSTANT_REWARDS in dropped else "R_i(j)"
    survival = r"s_i(j)\," if h.SURE_SURVIVAL in dropped else ""
    salvage = r" + (1 - q_n)\,L(m)" if h.NO_SALVAGE in dropped else ""
    best = rf"V(n,m;i) = \max_{{0 \le j \le m}} \{{{reward} + {survival}U(n,m-j)\}},"
    mean = rf"\bar V(n,m) = {chance.format(0)}\,U(n,m) + \sum_i {chance.format('i')}\,V(n,m;i),"
    yield Equation("(3')", rf"\quad {best} \qquad (3')")
    yield Equation("(4')", rf"\quad {mean} \qquad (4')")
    yield Equation("U", rf"\quad U(n,m) = q_n \bar V(n+1,m){salvage}.")


def notation(dropped: Collection[str]) -> Model:
    """The model without these restrictions."""
    formulas = Formulas()
    chance = formulas.typed("r(n,i)" if h.CONSTANT_PROBABILITIES in dropped else "r(i)")
    reward = formulas.typed("R(n,i,j)" if h.CONSTANT_REWARDS in dropped else "R(i,j)")
    sentences = [
        f"There are M units. In period n, target i appears with chance {chance}, and spending j "
        f"units on it earns {reward}. The horizon then goes on with chance q_n."
    ]
    if h.SURE_SURVIVAL in dropped:
        sentences.append(f"One survives the encounter with chance {formulas.typed('s(i,j)')}.")
    if h.NO_SALVAGE in dropped:
        sentences.append(f"At its end, m units earn {formulas.typed('L(m)')}.")
    sentences.append(
        "With m units on hand, and with r_0 for the chance of no target, the values are"
    )
    smallest = "The smallest j that attains the maximum in (3') is k(n,m;i)."
    opening = prose(" ".join(sentences), formulas)
    return Model([opening, *_equations(dropped), prose(smallest, formulas)])


def other_notation(trees: Sequence[Node]) -> Iterator[Block]:
    """The terms that these formulas have, beyond those of the model."""
    formulas, symbols = Formulas(), {terms.symbol_of(x) for tree in trees for x in tree.walk()}
    sentences = []
    if symbols.intersection(terms.FOLLOWED):
        own = [formulas.marked(Node(name)) for name in ("W", "Wbar", "Wkept")]
        optimal = [formulas.marked(Node(name)) for name in ("V", "Vbar", "U")]
        sentences.append(
            f"A rule spends {formulas.typed('spend(n,m;i)')} units: its formula, rounded down and "
            f"held within 0 to m. With that in place of the best j, {listed(own)} are as "
            f"{listed(optimal)}."
        )
    for text, meaning in _OTHER_TERMS.items():
        if text.partition("(")[0] in symbols:
            sentences.append(f"The term {formulas.typed(text)} {meaning}.")
    if any(part.text == "I" for tree in trees for part in tree.walk()):
        sentences.append(f"There are {formulas.typed('I')} targets.")
    yield from (Numbered("", "", [prose(sentence, formulas)]) for sentence in sentences)
