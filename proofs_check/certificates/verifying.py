"""`verify`: the stand-alone checker, called from within seqalloc."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib import resources

from exact import limits
from exact.errors import InputError, Located
from exact.files import storage
from exact.files.storage import FilePath
from exact.results.notebook import Result
from exact.results.table_model import Table
from proofs_check.certificates import checker


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """The checker's answer. In an `if` it is true when valid.

    Attributes
    ----------
    valid : bool
    statement : str
        What a valid certificate establishes, or why an invalid one does not.
    """

    valid: bool
    statement: str

    def __bool__(self) -> bool:
        return self.valid

    def _answer(self) -> str:
        return "valid" if self.valid else f"INVALID: {self.statement}"

    def _details(self) -> Iterator[Table | str]:
        if self.valid:
            yield self.statement


def checker_source() -> str:
    return resources.files(__package__).joinpath("checker.py").read_text(encoding="utf-8")


def verify(certificate: FilePath | Mapping[str, object]) -> Verification:
    """Check a certificate with the stand-alone checker.

    Parameters
    ----------
    certificate : str, path or mapping
        A file, or what `certify` returns.

    Returns
    -------
    Verification

    Raises
    ------
    InputError
        If it is no certificate. A false one is reported, not raised.
    """
    place = "certificate" if isinstance(certificate, Mapping) else storage.display_name(certificate)
    with Located(place):
        try:
            if not isinstance(certificate, Mapping):
                content = storage.read_bytes(certificate, limits.CERTIFICATE_BYTES)
                certificate = checker.parse(content)
            return Verification(True, "\n".join(checker.check(certificate)))
        except checker.Invalid as error:
            return Verification(False, str(error))
        except checker.Unreadable as error:
            raise InputError(f"{error}; write one with seqalloc certify") from None
