"""`trust-observer init`"""

import argparse
import logging
import os
import shlex
import shutil
from collections.abc import Collection, Iterator
from pathlib import Path

from trust_observer.cli.common import arguments
from trust_observer.cli.common.counts import count_lines
from trust_observer.cli.common.terminal import program, progress_bar
from trust_observer.core.errors import InputError, printable
from trust_observer.core.signals import Signal
from trust_observer.evaluation.wording import counted
from trust_observer.formats.output import check_outputs, is_stdout, set_aside, whole_file
from trust_observer.recordings.bags.layout import read_layout
from trust_observer.recordings.inputs import find_sources, source_files
from trust_observer.ros.process import Stop, ros_executor
from trust_observer.wiring.discovery.actions import result_fields
from trust_observer.wiring.discovery.proposal import SIGNALS, Choice, Proposal, propose
from trust_observer.wiring.discovery.topic_info import CLOCK, Action, TopicInfo
from trust_observer.wiring.discovery.wiring_file import dump_wiring
from trust_observer.wiring.stacks import Stacks, read_stacks
from trust_observer.wiring.topics import FLAGS, TASK_RESULT

log = logging.getLogger(__name__)

LISTEN = 3.0
_WITHOUT_ROS2 = "There is no ros2 here; docs/reference/installing.md shows how to start a node."
MAX_LISTED = 6


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "bag",
        nargs="?",
        type=Path,
        metavar="BAG",
        help="the bag to look at; default: the running graph",
    )
    add(
        "--out",
        type=Path,
        default=Path("robot.yaml"),
        metavar="FILE",
        help="the wiring file to write; default: robot.yaml",
    )
    add(
        "--listen",
        type=arguments.number(0.1, 3600),
        default=LISTEN,
        metavar="S",
        help="seconds to listen to the graph; default: 3",
    )
    add("--msg", action="append", default=[], metavar="PATH", help="definitions that a bag lacks")
    add(
        "--robots",
        type=_robots,
        metavar="A,B",
        help="a fleet's namespaces, or none for one robot; default: those that look alike",
    )
    add(
        "--absolute",
        action="store_true",
        help="write a lone robot's names in full, so that the nodes can run in any namespace",
    )
    add(
        "--stacks",
        action="append",
        type=Path,
        default=[],
        metavar="FILE",
        help="facts of your own stack, in the form of the package's config/stacks.yaml",
    )


def run(args: argparse.Namespace) -> None:
    stacks = read_stacks(args.stacks)
    topics = _read_bag(args, stacks) if args.bag else _listen(args, stacks)
    proposal = propose(topics, stacks, args.robots, is_absolute=args.absolute)
    clock = topics.get(CLOCK)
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
    choices = (choice for own in proposal.robots.values() for choice in own.values())
    if args.bag and (proposal.own_topics or any(choice.settings for choice in choices)):
        _print_counts(args)
    print(f"Next:\n\n  {_next_command(args, proposal.namespace)}")


def _read_bag(args: argparse.Namespace, stacks: Stacks) -> dict[str, TopicInfo]:
    # Imported here because a robot may lack the libraries for bags.
    from trust_observer.recordings.bags.topic_scan import scan_topics

    bag, inputs = _bag(args), source_files(find_sources([args.bag]))
    check_outputs([args.out], [*inputs, *map(Path, args.msg), *args.stacks])
    with progress_bar("reading", unit=" messages") as bar:
        return scan_topics(bag, stacks, tuple(args.msg), bar.update)


def _bag(args: argparse.Namespace) -> Path:
    if not (bags := [source.path for source in find_sources([args.bag]) if source.is_bag]):
        what = (
            "holds tables, which need" if args.bag.is_dir() else "is read as a table, which needs"
        )
        raise InputError(
            f"{args.bag} {what} no wiring; run '{program()} replay {shlex.quote(str(args.bag))} "
            "--html report.html', with --column OURS=YOURS for a header of another name"
        )
    if len(bags) > 1:
        raise InputError(f"{args.bag} holds {len(bags)} bags; name one of them, such as {bags[0]}")
    return bags[0]


def _listen(args: argparse.Namespace, stacks: Stacks) -> dict[str, TopicInfo]:
    check_outputs([args.out], args.stacks)
    stop = Stop()
    with ros_executor(stop, []) as executor:
        from trust_observer.ros.nodes.graph_listener import GraphListener  # It needs ROS.

        executor.add_node(node := GraphListener(stacks))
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
    rows = [row for signal in SIGNALS for row in _rows(proposal, signal)]
    if proposal.is_fleet:
        robots = f"{counted(len(proposal.robots), 'robot')}: {_listed(proposal.robots)}"
        print(f"{opening}, and found {printable(robots)}.")
        print("Each gets its own estimate. If they are parts of one robot, pass --robots none.")
        print("Chose, under each robot's name:" if rows else "Chose no topic.")
    else:
        print(f"{opening}, and chose{':' if rows else ' none.'}")
    for row in rows:
        print(f"  {printable(row)}")
    if proposal.own_topics:
        print(f"Our own topics need no wiring: {printable(_listed(proposal.own_topics))}")
    for warning in dict.fromkeys(_warnings(args, proposal)):
        log.warning("%s", printable(warning))
    others = sum(
        len(choice.skipped_actions) + len(choice.others)
        for signal in SIGNALS
        for _, choice in proposal.groups(signal)
    )
    listed = f", whose comments list {counted(others, 'other candidate')}" * bool(others)
    print(f"Wrote {args.out}{listed}.")


def _rows(proposal: Proposal, signal: Signal) -> Iterator[str]:
    groups = proposal.groups(signal)
    for robots, choice in groups:
        whose = f", for {_listed(robots)}" if len(groups) > 1 else ""
        sources = [_goals(task, choice) for task in choice.tasks]
        for name, own in choice.lists.items():
            topics = own["topic"] if isinstance(own["topic"], list) else [own["topic"]]
            sources.append(f"the tasks listed on {_listed(topics)} ({name})")
        sources += (f"{candidate.topic} ({candidate.why})" for candidate in choice.chosen)
        yield from (f"{FLAGS[signal]:<13} {source}{whose}" for source in sources)


def _goals(task: Action, choice: Choice) -> str:
    words = f"the goals of {task.name}"
    if fields := result_fields(task):
        words += f", with their results' {' and '.join(fields)}"
    callers = choice.per_action.get(task.name.lstrip("/"), {}).get("callers", ())
    if counted_callers := [name for name in callers if name in choice.actions]:
        words += f", which are parts while they serve {' or '.join(counted_callers)}"
    return words


def _warnings(args: argparse.Namespace, proposal: Proposal) -> Iterator[str]:
    for _, choice in proposal.groups(Signal.INTERVENTION):
        for other in choice.others:
            if other.warns and not choice.chosen:
                yield f"takeovers on {other.topic} do not count: {other.why}"
    for topic in proposal.unheard:
        yield f"the results on {topic} do not count; remap it to the robot's {TASK_RESULT}"
    if proposal.may_lack_robots and not args.bag and args.robots is None:
        yield (
            "a fleet manager names only the robots that have a task just now; name them all with "
            "--robots A,B"
        )
    if proposal.outside:
        yield f"left out, as no robot's: {_listed(proposal.outside)}; --robots names the robots"
    idle = [
        robot
        for robot, choices in proposal.robots.items()
        if not (choices[Signal.OUTCOME].settings or choices[Signal.STATUS].settings)
    ]
    if idle and not proposal.own_topics:
        whose = f" of {_listed(idle)}" * proposal.is_fleet
        layout = read_layout(_bag(args)) if args.bag else None
        hint = f" ({layout.how_to_record_actions})" if layout else ""
        yield (
            f"found no task's action, and no topic that says how the work{whose} goes{hint}. Set "
            f"outcome.topic or status.topic in {args.out}"
        )
    if not proposal.is_fleet and args.robots is None:
        outcomes = proposal.robots[""][Signal.OUTCOME]
        actions = outcomes.actions
        namespaces = sorted({n.lstrip("/").split("/")[0] for n in actions if "/" in n.lstrip("/")})
        if len(namespaces) > 1 and not (proposal.namespace or _calls(outcomes)):
            yield (
                f"the tasks of {_listed(namespaces)} are taken as one robot's; if they are "
                f"several robots, pass --robots {','.join(namespaces)}"
            )


def _calls(choice: Choice) -> bool:
    """Whether one of the actions calls another, which shows that they are one robot's."""
    callers = (name for own in choice.per_action.values() for name in own.get("callers", ()))
    return not set(choice.actions).isdisjoint(callers)


def _print_counts(args: argparse.Namespace) -> None:
    """Read the bag through the file that was written, as `replay` will."""
    parser = argparse.ArgumentParser()
    arguments.add_inputs(parser)
    flags = [f"--params={args.out}", *(f"--msg={path}" for path in args.msg)]
    try:
        missions = arguments.load_missions(parser.parse_args([*flags, "--", str(args.bag)]), [])
    except InputError as error:
        log.warning("replay cannot use the file as it is: %s", error)
        return
    print("With that file, the bag gives:", *count_lines(missions), sep="\n  ")


def _next_command(args: argparse.Namespace, namespace: str) -> str:
    out = shlex.quote(str(args.out))
    if not args.bag:
        launch = f"ros2 launch trust_observer observer.launch.py params_file:={out} console:=true"
        launch += f" namespace:={namespace}" * bool(namespace)
        return launch + ("" if shutil.which("ros2") else f"\n\n{_WITHOUT_ROS2}")
    bag = shlex.join([str(args.bag), *(word for path in args.msg for word in ("--msg", path))])
    return f"{program()} replay {bag} --params {out} --out estimates.csv --html report.html"


def _listed(names: Collection[str]) -> str:
    more = len(names) - MAX_LISTED
    return ", ".join(list(names)[:MAX_LISTED]) + f" and {more} more" * (more > 0)


def _robots(text: str) -> list[str]:
    return [] if text == "none" else text.replace(",", " ").split()
