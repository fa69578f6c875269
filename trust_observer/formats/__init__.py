"""Files in and out: model files, mission tables, bags and state files.

`load_model` is public. Everything else in the package may change between releases.
"""

from trust_observer.formats.model_file import load_model

__all__ = ["load_model"]
