"""`trust-observer init`"""

import argparse
import logging
import os
import shlex
from pathlib import Path

from trust_observer.cli.common.arguments import number
from trust_observer.cli.common.terminal import counted, progress_bar
from trust_observer.core.errors import InputError, printable
from trust_observer.core.samples import Signal
from trust_observer.formats.output import check_outputs, is_stdout, set_aside, whole_file
from trust_observer.recordings.bags.layout import is_bag
from trust_observer.recordings.inputs import find_sources, source_files
from trust_observer.ros.process import Stop, ros_executor
from trust_observer.wiring.discovery.proposal import Proposal, propose
from trust_observer.wiring.discovery.topic_info import CLOCK, TopicInfo
from trust_observer.wiring.discovery.wiring_file import dump_wiring
from trust_observer.wiring.topics import FLAGS, TO_RECORD

log = logging.getLogger(__name__)

LISTEN = 3.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("bag", nargs="?", type=Path, metavar="BAG", help="default: the running graph")
    add("--out", type=Path, default=Path("robot.yaml"), metavar="FILE", help="default: robot.yaml")
    add(
        "--listen",
        type=number(0.1, 3600),
        default=LISTEN,
        metavar="S",
        help="seconds to listen to the graph; default: 3",
    )
    add("--msg", action="append", default=[], metavar="PATH", help="definitions that a bag lacks")


def run(args: argparse.Namespace) -> None:
    topics = _read_bag(args) if args.bag else _listen(args)
    proposal, clock = propose(topics, TO_RECORD), topics.get(CLOCK)
    source = f"the bag {args.bag}" if args.bag else "the running graph"
    text = dump_wiring(
        proposal, source, simulated_time=bool(clock and clock.count and not args.bag)
    )
    if is_stdout(args.out):
        print(text, end="")
        return
    if args.out.is_file() and args.out.read_bytes() not in (text.encode(), b""):
        log.info("moved the earlier %s to %s", args.out, set_aside(args.out.resolve(), "old"))
    with whole_file(args.out) as file:
        file.write(text)
    _explain(args, proposal, f"Looked at {counted(len(topics), 'topic')} in {source}")


def _read_bag(args: argparse.Namespace) -> dict[str, TopicInfo]:
    # Imported here because a robot may lack the libraries for bags.
    from trust_observer.recordings.bags.topic_scan import scan_topics

    sources = find_sources([args.bag])
    if len(sources) > 1 or not is_bag(sources[0].path):
        raise InputError(f"{args.bag} is not a bag; name one, or none to listen to the robot")
    check_outputs([args.out], [*source_files(sources), *map(Path, args.msg)])
    with progress_bar("reading", unit=" messages") as bar:
        return scan_topics(sources[0].path, tuple(args.msg), bar.update)


def _listen(args: argparse.Namespace) -> dict[str, TopicInfo]:
    check_outputs([args.out], [])
    stop = Stop()
    with ros_executor(stop, []) as executor:
        from trust_observer.ros.nodes.graph_listener import GraphListener  # It needs ROS.

        executor.add_node(node := GraphListener())
        node.listen(executor, stop, args.listen)
    if stop.requested:
        raise KeyboardInterrupt
    if not node.topics:
        raise InputError(
            f"no robot is running on ROS domain {os.environ.get('ROS_DOMAIN_ID') or 0}; start it, "
            "check ROS_DOMAIN_ID and that 'ros2 topic list' shows it, or name a bag"
        )
    return node.topics


def _explain(args: argparse.Namespace, proposal: Proposal, opening: str) -> None:
    rows = [("outcome", f"the goals of {name}") for name in proposal.actions]
    rows += [(FLAGS[s], f"{c.settings['topic']} ({c.why})") for s, c in proposal.chosen.items()]
    print(f"{opening}, and chose{':' if rows else ' none.'}")
    for signal, text in rows:
        print(f"  {signal:<13} {printable(text)}")
    if proposal.ours:
        print(f"Our own topics need no wiring: {printable(', '.join(proposal.ours[:4]))}")
    elif not (proposal.actions or proposal.chosen.keys() & {Signal.OUTCOME, Signal.STATUS}):
        hint = "To record actions, give 'ros2 bag record' --include-hidden-topics. "
        log.warning(
            "found no action, and no topic that says how the work goes. %sSet outcome.topic or "
            "status.topic in %s",
            *(hint * bool(args.bag), args.out),
        )
    others = len(proposal.lesser_actions) + len(proposal.others)
    listed = f", whose comments list {counted(others, 'other candidate')}" * bool(others)
    print(f"Wrote {args.out}{listed}. Next:\n")
    out = shlex.quote(str(args.out))
    if args.bag:
        bag = shlex.join([str(args.bag), *(word for path in args.msg for word in ("--msg", path))])
        results = "--out estimates.csv --html report.html"
        print(f"  trust-observer replay {bag} --params {out} {results}")
    else:
        print(f"  ros2 launch trust_observer observer.launch.py params_file:={out} console:=true")
