"""The generators behind `stress`, as Hypothesis strategies for your own tests."""

from collections.abc import Iterable

from hypothesis import strategies as st

from exact.instance import Instance
from proofs_check.drafts import read_dropped
from proofs_check.stressing.families import FAMILIES, available, read_family

__all__ = ["family_names", "instances"]


def family_names(*, drop: str | Iterable[str] = ()) -> list[str]:
    """The families that can be drawn from when these hypotheses are dropped."""
    return available(read_dropped(drop))


def instances(
    family: str | None = None, *, drop: str | Iterable[str] = ()
) -> st.SearchStrategy[Instance]:
    """Instances of one family, or of all, that meet every hypothesis not dropped. They shrink."""
    dropped = read_dropped(drop)
    names = available(dropped) if family is None else [read_family(family, dropped)]
    return st.builds(
        lambda name, rng: FAMILIES[name].instance(rng, dropped),
        st.sampled_from(names),
        st.randoms(use_true_random=False),
    )
