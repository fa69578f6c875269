"""Kept only until the reader takes `zstd` from `storage`."""

from trust_observer.formats.bags.damage import zstd

__all__ = ["zstd"]
