"""Names for the array types that offline work passes around."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
