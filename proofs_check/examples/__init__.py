"""The bundled instances. The first line of each file says what it is."""

from importlib import resources

import exact
from exact.errors import unknown


def example_names() -> list[str]:
    files = (file.name for file in resources.files(__name__).iterdir())
    return sorted(name.removesuffix(".toml") for name in files if name.endswith(".toml"))


def example_text(name: str) -> str:
    if name not in example_names():
        raise unknown("example", name, example_names())
    return resources.files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8")


def example(name: str) -> exact.Instance:
    """Load a bundled instance.

    Parameters
    ----------
    name : str
        One that `seqalloc example` lists.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        If there is none of that name.

    Examples
    --------
    >>> example("die").units
    1
    """
    return exact.loads(example_text(name))
