"""Names for the array types that analysis passes around."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
