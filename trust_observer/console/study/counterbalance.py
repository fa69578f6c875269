"""Orders of conditions in which neither place nor predecessor favours any of them."""

from collections import Counter
from collections.abc import Iterable, Sequence


def balanced_orders(names: Sequence[str]) -> list[tuple[str, ...]]:
    """Williams's design: each name is in each place, and follows each other name, equally often.

    It has an order for each name, or two where their number is odd.
    """
    count = len(names)
    zigzag = [(place + 1) // 2 if place % 2 else -(place // 2) for place in range(count)]
    orders = [tuple(names[(at + shift) % count] for at in zigzag) for shift in range(count)]
    return orders + [order[::-1] for order in orders] if count % 2 else orders


def next_order(names: Sequence[str], taken: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    """The first of the orders that the fewest participants have."""
    return min(balanced_orders(names), key=Counter(taken).__getitem__)
