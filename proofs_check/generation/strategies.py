"""The generators behind `stress`, as Hypothesis strategies."""

from collections.abc import Iterable

from hypothesis import strategies as st

from exact.model.instance import Instance
from proofs_check.claims.assumptions import read_dropped
from proofs_check.generation.families import FAMILIES, available, read_family


def family_names(*, drop: str | Iterable[str] = ()) -> list[str]:
    """List the families that can be drawn from.

    Parameters
    ----------
    drop : str or iterable of str
        The ids of the hypotheses that need not hold.

    Returns
    -------
    list of str

    Raises
    ------
    InputError
        If an argument cannot be used.
    """
    return available(read_dropped(drop))


def instances(
    family: str | None = None, *, drop: str | Iterable[str] = ()
) -> st.SearchStrategy[Instance]:
    """Make a Hypothesis strategy of instances that meet every hypothesis kept. They shrink.

    Parameters
    ----------
    family : str, optional
        By default, all.
    drop : str or iterable of str
        The ids of the hypotheses that need not hold.

    Returns
    -------
    SearchStrategy of Instance

    Raises
    ------
    InputError
        If an argument cannot be used.
    """
    dropped = read_dropped(drop)
    names = available(dropped) if family is None else [read_family(family, dropped)]
    return st.builds(
        lambda name, rng: FAMILIES[name].instance(rng, dropped),
        st.sampled_from(names),
        st.randoms(use_true_random=False),
    )
