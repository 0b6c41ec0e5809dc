"""Watches over the methods that a user has overridden: their slips, and their unlogged time."""

from collections.abc import Callable, Generator, Iterable
from contextlib import nullcontext
from typing import Any

import simpy
from simpy.events import ProcessGenerator

from cellsim.messages.errors import InputError
from cellsim.model.results.activities import TRAVEL, WORK
from cellsim.simulation.agv import Agv
from cellsim.simulation.element import Element
from cellsim.simulation.part import Part
from cellsim.simulation.recorder import OwnRecorder

# For each method, what a timeout outside any activity counts as.
_KIND_OF_TIME = {"work": WORK, "carry": TRAVEL, "pass_on": None, "drive_back": None}


def watch_over(stage: Element, recorder: OwnRecorder) -> None:
    """Put a watched method in the place of each that is the user's."""
    for name in _KIND_OF_TIME:
        method = getattr(stage, name, None)
        if method and not method.__module__.startswith("cellsim."):
            setattr(stage, name, _Watched(stage, name, method, recorder))


class _Watched:
    def __init__(
        self, stage: Element, name: str, method: Callable[[Part], Any], recorder: OwnRecorder
    ) -> None:
        self._stage = stage
        self._name = name
        self._method = method
        self._recorder = recorder

    def __call__(self, part: Part) -> ProcessGenerator:
        logged = self._recorder.count_of_this_process()
        steps = self._method(part)
        if not isinstance(steps, Iterable):
            raise self._slip("has no `yield`. Time passes with `yield self.env.timeout(3)`")
        yield from self._passed_on(steps, part) if isinstance(steps, Generator) else steps
        if isinstance(self._stage, Agv) and self._name == "carry":
            part.vehicle = self._stage.number
        if self._name == "drive_back" and self._recorder.count_of_this_process() == logged:
            self._stage.log("return", part)

    def _passed_on(self, steps: ProcessGenerator, part: Part) -> ProcessGenerator:
        """Do as ``yield from`` does, and look at each event on its way."""
        kind = _KIND_OF_TIME[self._name]
        resume: Callable[[Any], simpy.Event] = steps.send
        value: object = None
        while True:
            try:
                event = resume(value)
            except StopIteration:
                return
            if not isinstance(event, simpy.Event):
                raise self._slip("yields what is no event. Call a method with `yield from`")
            is_unlogged = (
                isinstance(event, simpy.Timeout) and not self._recorder.is_in_an_activity()
            )
            with self._stage.activity(part, kind) if kind and is_unlogged else nullcontext():
                try:
                    resume, value = steps.send, (yield event)
                except Exception as error:  # an interrupt is the method's to handle
                    resume, value = steps.throw, error

    def _slip(self, words: str) -> InputError:
        return InputError(f"{type(self._stage).__name__}.{self._name} {words}.")
