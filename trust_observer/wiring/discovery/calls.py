"""Which actions send goals to which, by the graph's clients or by the times of their goals."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, permutations

from trust_observer.wiring.discovery.topic_info import Action
from trust_observer.wiring.stacks import Role

LAG = 0.5
"""Seconds by which a callee's status may arrive out of order with its caller's."""
_FEWEST = 3
"""Fewer goals than this may fit a pattern by chance."""
_NEARLY_ALL = 0.8
_SIDE_BY_SIDE = 20
"""The most goals of one action that are looked at as being under way together."""

_Span = tuple[float, float]


def callers_of(part: Action, actions: Sequence[Action]) -> list[str]:
    """The actions whose goals hold those of `part`, directly or through another action."""
    found, called = {part.name: part}, [part]
    for own in called:
        for whole in actions:
            if whole.name not in found and not _are_peers(own, whole) and _is_client(whole, own):
                called.append(found.setdefault(whole.name, whole))
    others = [whole for whole in actions if whole is not part and not _are_peers(part, whole)]
    return sorted((found.keys() - {part.name}).union(_holders(part, others)))


def relays(actions: Sequence[Action]) -> dict[str, str]:
    """Each action that only carries out another's goals, one for one, with that other.

    A fleet that is sent off together has no relay, so an action that moves with its peers is none.
    """
    by_count, by_kind = defaultdict(list), defaultdict(list)
    for action in (own for own in actions if own.facts.role in (Role.TASK, Role.UNKNOWN)):
        by_kind[action.kind].append(action)
        if spans := _ended(action):
            by_count[len(spans)].append((action, spans))
    alike = (pair for own in by_count.values() for pair in combinations(own, 2))
    pairs = [(one, other) for (one, a), (other, b) in alike if _are_same(a, b)]
    in_fleet = {own.name for pair in pairs if _are_peers(*pair) for own in pair}
    found = {}
    for pair in pairs:
        outer, inner = sorted(pair, key=lambda own: sum(began for began, _ in _ended(own)))
        if in_fleet.isdisjoint((outer.name, inner.name)):
            found[inner.name] = outer.name
    for outer, inner in (pair for own in by_kind.values() for pair in permutations(own, 2)):
        if not _are_peers(outer, inner) and _is_client(outer, inner):
            found[inner.name] = outer.name
    return found


def _are_peers(one: Action, other: Action) -> bool:
    """Two actions of one name are two robots' or two arms', unless one's namespace holds both."""
    first, second = (own.name.removesuffix(own.kind) for own in (one, other))
    return one.kind == other.kind and not (first.startswith(second) or second.startswith(first))


def _is_client(whole: Action, part: Action) -> bool:
    """Whether a server of `whole` is a client of `part`, itself or through a helper node."""
    servers = whole.status.publishers or set()
    if not servers.isdisjoint(whole.clients):  # It calls its own action, so it may call any.
        servers = servers - (part.status.publishers or set())
    return any(
        client == server or (client.startswith(f"{server}_") and client.endswith("_node"))
        for client in part.clients
        for server in servers
        if client == server or client not in (part.status.publishers or ())
    )


def _holders(part: Action, others: Sequence[Action]) -> list[str]:
    """The actions within whose goals those of `part` always run, or that always need one.

    A goal that lies half within another's shows that the two merely overlap.
    """
    spans, held = _ended(part), {}
    for whole in others:
        outer = sorted((began, end) for began, end in whole.status.goals.values())
        places = [_place(span, outer) for span in spans]
        has_own_length = not _are_same(spans, _ended(whole), fewest=1)
        if None not in places and has_own_length:
            inside = {index: place for index, place in enumerate(places) if place != -1}
            needs_one = len(set(inside.values())) >= max(_FEWEST, _NEARLY_ALL * len(outer))
            held[whole.name] = inside, needs_one
    is_always = len({index for inside, _ in held.values() for index in inside}) == len(spans)
    return [
        name for name, (inside, needs_one) in held.items() if needs_one or (inside and is_always)
    ]


def _place(span: _Span, outer: Sequence[_Span]) -> int | None:
    """Which of the sorted spans holds this one: -1 for none, and None if one holds a part of it."""
    (began, end), overlaps = span, False
    last = bisect_right(outer, (end, math.inf))
    for index in reversed(range(max(last - _SIDE_BY_SIDE, 0), last)):
        first, final = outer[index]
        if first - LAG <= began and end <= final + LAG and began < final:
            return index
        overlaps |= min(end, final) - max(began, first) > LAG
    return None if overlaps else -1


def _are_same(first: Sequence[_Span], second: Sequence[_Span], fewest: int = _FEWEST) -> bool:
    """Whether goals begin and end together. Fewer will do if one side's always begin first."""
    if not first or len(first) != len(second) or abs(first[0][0] - second[0][0]) > LAG:
        return False
    lags = [(b[0] - a[0], b[1] - a[1]) for a, b in zip(first, second, strict=True)]
    is_ordered = all(lag > 0 for lag, _ in lags) or all(lag < 0 for lag, _ in lags)
    are_close = all(abs(lag) <= LAG / 2 for pair in lags for lag in pair)
    return are_close and (len(first) >= fewest or is_ordered)


def _ended(action: Action) -> list[_Span]:
    return [(began, end) for began, end in action.status.goals.values() if end < math.inf]
