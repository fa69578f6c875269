"""Alarms on a simulated clock."""

import gc

from rclpy.parameter import Parameter

from trust_observer.ros.timers import FIRST_TICK, Alarm


def test_no_timer_runs_until_the_clock_begins_and_then_each_alarm_rings_on_time(graph):
    node, rings = graph.node, []
    node.set_parameters([Parameter("use_sim_time", value=True)])
    dues = {"first": FIRST_TICK, "later": 0.25, "destroyed": FIRST_TICK}
    alarms = {name: Alarm(node, lambda name=name: rings.append(name)) for name in dues}
    for name, alarm in alarms.items():
        alarm.set(dues[name])
        assert alarm.timer.is_canceled()
    node.destroy_timer(alarms.pop("destroyed").timer)
    del alarm
    gc.collect()
    graph.set_clock(0.001)
    assert graph.wait(lambda: rings) == ["first"]
    graph.set_clock(0.25)
    graph.wait(lambda: len(rings) > 1)
    assert rings == ["first", "later"]
