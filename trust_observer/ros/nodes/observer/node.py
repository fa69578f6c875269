"""The observer node: its lifecycle, its parameters and its services."""

from collections.abc import Callable
from functools import partial
from typing import Any

from lifecycle_msgs.srv import ChangeState
from rcl_interfaces.msg import SetParametersResult
from rclpy.lifecycle import LifecycleNode, TransitionCallbackReturn
from rclpy.parameter import Parameter
from std_srvs.srv import Trigger
from trust_msgs.srv import Forget

from trust_observer.core.errors import InputError
from trust_observer.core.facts import Fact
from trust_observer.ros.diagnostics import OK, PERIOD, WARN, Diagnostics, Finding
from trust_observer.ros.nodes.observer.session import ObserverSession
from trust_observer.ros.parameters import declare, given
from trust_observer.ros.timers import Housekeeping
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring import settings
from trust_observer.wiring.parameters import describe
from trust_observer.wiring.settings_file import samplers_values

SUCCESS, FAILURE = TransitionCallbackReturn.SUCCESS, TransitionCallbackReturn.FAILURE


class ObserverNode(LifecycleNode):
    # Set here because rclpy also destroys a node whose constructor failed.
    _session: ObserverSession | None = None

    def __init__(self, **options: Any) -> None:
        super().__init__("observer", **options)
        # The samplers' settings are announced too, so that a replay can tell if they have changed.
        self._values = samplers_values(given(self))
        self._values |= declare(self, settings.OBSERVER, known=settings.ALL, read_only=False)
        for service in self.services:
            if service.srv_type is ChangeState:
                service.callback = partial(self._change_state, service.callback)
        self._diagnostics = Diagnostics(self)
        self.add_on_set_parameters_callback(self._on_set)
        self.create_service(Trigger, "~/reset", self._on_reset)
        self.create_service(Forget, "~/forget", self._on_forget)
        self._housekeeping = Housekeeping(self, PERIOD, self._keep_house)
        if self._values["autostart"]:
            # Built here because a transition would swallow the error, and the process should end.
            self._session = ObserverSession(self, self._values, self._housekeeping.offer)
            self.trigger_configure()
            self.trigger_activate()

    @property
    def inputs(self) -> list[TopicInput]:
        return self._session.inputs if self._session else []

    def start_at(self, time: float) -> None:
        """For a player in this process, which knows when its mission begins."""
        if self._session:
            self._session.start_at(time)

    def introduce(self, fact: Fact) -> None:
        """For a player in this process, which knows more of a sample than its message holds."""
        if self._session:
            self._session.introduce(fact)

    def on_configure(self, state: Any) -> Any:
        try:
            self._session = self._session or ObserverSession(
                self, self._values, self._housekeeping.offer
            )
        except InputError as error:
            self.get_logger().error(str(error))
            return FAILURE
        self.get_logger().info(describe({p.name: self._values[p.name] for p in settings.OBSERVER}))
        return SUCCESS

    def on_activate(self, state: Any) -> Any:
        return self._set_active(True)

    def on_deactivate(self, state: Any) -> Any:
        return self._set_active(False)

    def on_cleanup(self, state: Any) -> Any:
        if self._session:
            self._session.close()
        self._session = None
        return SUCCESS

    on_shutdown = on_error = on_cleanup

    def destroy_node(self) -> None:
        self.on_cleanup(None)
        super().destroy_node()

    def _change_state(self, change: Callable[..., Any], request: Any, response: Any) -> Any:
        """In Humble and early Jazzy, rclpy raises at a transition that is not available."""
        try:
            return change(request, response)
        except RuntimeError as error:
            self.get_logger().error(f"refused a lifecycle request: {' '.join(str(error).split())}")
            response.success = False
            return response

    def _set_active(self, active: bool) -> Any:
        assert self._session
        self._session.step()
        self._session.active = active
        return SUCCESS

    def _on_set(self, parameters: list[Parameter]) -> SetParametersResult:
        table = {param.name: param for param in settings.OBSERVER}
        try:
            changes = {p.name: table[p.name].check(p.value) for p in parameters if p.name in table}
            changes = {name: new for name, new in changes.items() if new != self._values[name]}
            if self._session and changes:
                if fixed := changes.keys() - {param.name for param in settings.LIVE}:
                    raise InputError(f"{min(fixed)} can change only while the node is unconfigured")
                self._session.change(self._values | changes)
        except InputError as error:
            return SetParametersResult(successful=False, reason=str(error))
        self._values = self._values | changes
        if changes:
            self.get_logger().info(f"changed {describe(changes)}")
        return SetParametersResult(successful=True)

    def _on_reset(self, request: Trigger.Request, response: Trigger.Response) -> Any:
        return self._serve(
            ObserverSession.reset, "forgot every supervisor and the mission", response
        )

    def _on_forget(self, request: Forget.Request, response: Forget.Response) -> Any:
        forget = partial(ObserverSession.forget, supervisor=request.supervisor.strip())
        return self._serve(forget, "forgot that supervisor", response)

    def _serve(self, act: Callable[[ObserverSession], None], done: str, response: Any) -> Any:
        try:
            if not self._session:
                raise InputError("the node is not configured")
            act(self._session)
            response.success, response.message = True, done
        except InputError as error:
            response.success, response.message = False, str(error)
        return response

    def _keep_house(self) -> None:
        session = self._session
        findings = [Finding("lifecycle", WARN, "inactive" if session else "unconfigured")]
        if session:
            for source in session.inputs:
                source.poll()
            session.step()
            if session.active:
                findings = [Finding("lifecycle", OK, "active")]
            findings += session.findings(self._diagnostics)
        self._diagnostics.publish(self.get_clock().now().nanoseconds / 1e9, findings)
