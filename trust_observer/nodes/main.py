"""The executables."""

from trust_observer.core.samples import Signal
from trust_observer.nodes.process import run_node


def observer() -> int:
    return run_node("trust_observer.nodes.observer", "ObserverNode")


def status_sampler() -> int:
    return run_node("trust_observer.nodes.sampler", "SamplerNode", Signal.STATUS)


def intervention_sampler() -> int:
    return run_node("trust_observer.nodes.sampler", "SamplerNode", Signal.INTERVENTION)


def guide() -> int:
    return run_node("trust_observer.nodes.guide", "GuideNode")


def console() -> int:
    return run_node("trust_observer.nodes.console", "ConsoleNode")
