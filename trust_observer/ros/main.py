"""The executables. Nothing slow is imported until Ctrl-C can no longer give a traceback."""

import signal


def hold_signals() -> None:
    """Keep SIGINT and SIGTERM pending until `process.Stop` takes them."""
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})


def run_node(module: str, name: str, *signals: str) -> int:
    """Spin the node class `name` of `module`, made with the `Signal`s of these names."""
    hold_signals()
    from importlib import import_module

    from trust_observer.core.signals import Signal
    from trust_observer.ros.process import run_process, spin

    def make() -> object:
        return getattr(import_module(module), name)(*map(Signal, signals))

    return run_process(lambda executor, stop: spin(executor, stop, make()))


def observer() -> int:
    return run_node("trust_observer.ros.nodes.observer.node", "ObserverNode")


def status_sampler() -> int:
    return run_node("trust_observer.ros.nodes.sampler", "SamplerNode", "status")


def intervention_sampler() -> int:
    return run_node("trust_observer.ros.nodes.sampler", "SamplerNode", "intervention")


def guide() -> int:
    return run_node("trust_observer.ros.nodes.guide", "GuideNode")


def console() -> int:
    return run_node("trust_observer.ros.nodes.console", "ConsoleNode")


def speed_limit() -> int:
    return run_node("trust_observer.ros.nodes.speed_limit", "SpeedLimitNode")
