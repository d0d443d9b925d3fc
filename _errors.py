"""The one kind of error that users see."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from normcheck._passwords import without_passwords


class NormcheckError(Exception):
    """The job could not run. The message names the place and the cause, and never a password."""

    def __init__(self, *args: object) -> None:
        super().__init__(*(without_passwords(arg) if isinstance(arg, str) else arg for arg in args))


class MissingExtraError(NormcheckError, ImportError):
    """An optional library is not installed."""


class TemporaryFolderError(NormcheckError):
    """The temporary folder cannot be written, which is no fault of the data."""


def accident(error: BaseException) -> str:
    """The message for an error that was not foreseen."""
    return f"normcheck failed: {without_passwords(repr(error))}."


@contextmanager
def hiding_passwords() -> Iterator[None]:
    """For a function of the public interface, since a traceback also shows the errors that led to ours."""
    try:
        yield
    except Exception as error:
        if _shows_password(error) and not isinstance(error, NormcheckError):
            raise NormcheckError(accident(error)) from None
        if _shows_password(error.__cause__) or _shows_password(error.__context__):
            error.__cause__ = error.__context__ = None
        raise


def _shows_password(error: BaseException | None) -> bool:
    if error is None:
        return False
    return without_passwords(str(error)) != str(error) or _shows_password(error.__cause__ or error.__context__)


def nearest(name: str, valid: Iterable[str]) -> str:
    """The end of an error message: the valid name that was probably meant, or else a short list of them."""
    by_lower = {choice.lower(): choice for choice in valid}
    close = get_close_matches(name.lower(), by_lower, n=1)
    if close:
        return f" Did you mean '{by_lower[close[0]]}'?"
    return f" Choose from: {', '.join(sorted(by_lower.values()))}." if 0 < len(by_lower) <= 20 else ""
