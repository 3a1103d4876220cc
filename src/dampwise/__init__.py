"""Size dampers for building frames in OpenSees, and find out whether they pay.

The public interface is `dampwise.api`, `response_spectrum` and the two errors. The rest is internal.
"""

from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from dampwise.errors import EngineError, InputError

if TYPE_CHECKING:
    from dampwise.spectra.linear import response_spectrum

__version__ = version("dampwise")
__all__ = ["EngineError", "InputError", "__version__", "response_spectrum"]


def __getattr__(name: str) -> Any:
    # numba takes most of a second to import, which `--help` should not wait for.
    if name == "response_spectrum":
        from dampwise.spectra.linear import response_spectrum

        return response_spectrum
    raise AttributeError(f"module 'dampwise' has no attribute {name!r}")
