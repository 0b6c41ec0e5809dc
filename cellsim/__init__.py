"""Sequence, simulate, validate and chart a two-machine manufacturing cell with an AGV.

>>> import cellsim
>>> cellsim.run(cellsim.Scenario(pa=[3, 1], pb=[6, 2], t_ab=3, t_ba=3)).makespan
14
"""

from cellsim.analysis.kpis import Kpis
from cellsim.analysis.plan import Plan
from cellsim.experiments.compare import Comparison, compare
from cellsim.experiments.draw import draw
from cellsim.experiments.init import Draft, init
from cellsim.experiments.load_log import load_log
from cellsim.experiments.log import Log
from cellsim.experiments.promise import Promise, promise
from cellsim.experiments.replicate import Replications, replicate
from cellsim.experiments.result import Result
from cellsim.experiments.run import run
from cellsim.experiments.sequencing import Solution
from cellsim.experiments.solve import solve
from cellsim.experiments.sweep import Sweep, sweep
from cellsim.flows.flow import flow, stretch
from cellsim.flows.results import Flow, FlowSweep
from cellsim.generators.families import generate
from cellsim.io.examples import copy_examples, examples
from cellsim.io.scenarios.writer import save_scenario
from cellsim.io.sources import load
from cellsim.messages.errors import InputError
from cellsim.messages.watching import watching
from cellsim.model.dispatch import CellState
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.results.estimate import Estimate
from cellsim.model.results.timetable import Timetable
from cellsim.model.results.trace import Trace
from cellsim.model.scenario import Scenario
from cellsim.optimizers.own_rules import WaitingJob
from cellsim.optimizers.problem import Optimizer, Problem
from cellsim.simulation.agv import Agv
from cellsim.simulation.buffer import Buffer
from cellsim.simulation.cell import Cell
from cellsim.simulation.machine import MachineA, MachineB
from cellsim.simulation.part import Part
from cellsim.simulation.station import Station
from cellsim.teaching.check import Grade, check
from cellsim.teaching.classes.assign import assign
from cellsim.teaching.classes.assignment import Assignment
from cellsim.teaching.classes.class_marks import ClassMarks
from cellsim.teaching.classes.mark import mark
from cellsim.teaching.course.check_exercise import check_exercise
from cellsim.teaching.exercises import check_answer, save_worksheet
from cellsim.theory.kise.equation30 import from_flow_shop, to_flow_shop
from cellsim.theory.kise.fact2 import dominates
from cellsim.theory.kise.section3 import reduction_cell, reduction_subset

__version__ = "0.2.0"

__all__ = [
    "Agv",
    "Assignment",
    "Buffer",
    "Cell",
    "CellState",
    "Choice",
    "ClassMarks",
    "Comparison",
    "Doubt",
    "Draft",
    "Estimate",
    "Flow",
    "FlowSweep",
    "Grade",
    "InputError",
    "Kpis",
    "Log",
    "MachineA",
    "MachineB",
    "Optimizer",
    "Part",
    "Plan",
    "Problem",
    "Promise",
    "Replications",
    "Result",
    "Scenario",
    "Solution",
    "Station",
    "Sweep",
    "Timetable",
    "Trace",
    "WaitingJob",
    "assign",
    "check",
    "check_answer",
    "check_exercise",
    "compare",
    "copy_examples",
    "dominates",
    "draw",
    "examples",
    "flow",
    "from_flow_shop",
    "generate",
    "init",
    "load",
    "load_log",
    "mark",
    "promise",
    "reduction_cell",
    "reduction_subset",
    "replicate",
    "run",
    "save_scenario",
    "save_worksheet",
    "solve",
    "stretch",
    "sweep",
    "to_flow_shop",
    "watching",
]
