"""Real nodes in the test's own process, where the clock moves only when they have heard all."""

from rclpy.executors import SingleThreadedExecutor

from trust_observer.ros.lockstep import Lockstep
from trust_observer.ros.process import Stop


class InProcess(Lockstep):
    """It has an executor of its own, as the test's is never idle while a goal is under way."""

    def __init__(self, graph, values):
        self._graph = graph
        executor = SingleThreadedExecutor(context=graph.node.context)
        super().__init__(executor, Stop(), {"use_sim_time": True, **values})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._executor.shutdown()
        for node in self._nodes:
            node.destroy_node()

    def start(self, kind, *arguments):
        return self.add(kind, *arguments, context=self._graph.node.context)

    def stop(self, node):
        self._nodes.remove(node)
        self._executor.remove_node(node)
        node.destroy_node()

    def set_clock(self, time):
        self.show_time(lambda: self._graph.set_clock(time), lambda: time)
        self.connect()

    def wait(self, condition):
        return self._graph.wait(lambda: self.connect() or condition())
