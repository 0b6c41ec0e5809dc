// What the checked scripts use of the page's data, and of the scripts that are not checked.

declare const RUN: {
  calendar: object | null;
  unit: string;
  ticksPerUnit: number;
  colours: string[][];
  colourOfFamily: [family: string, colour: number][];
  ownKinds: string[][];
  stateWords: Record<string, string>;
  route: BuiltInStage[];
  floorPlans: Record<string, object>;
  showsThePath: boolean;
  scenes: PackedScene[];
  jobs: object;
  titles: {
    words: Record<string, string[]>;
    roles: [role: string, needed: string[], allowed: string[]][];
    units: [forms: string, seconds: number | null][];
  };
  labels: Record<string, string>;
  activities: {
    ACTIVITIES: Record<string, [state: string, span: [string, string], work: string][]>;
    BUSY_STATES: string[];
    LEVELS: Record<string, [string, string]>;
  };
};

/** How many of some rising times are at or before a time. */
declare function passed(column: number[], time: number): number;

interface PlannedJob {
  job: number;
  first: number;
  last: number;
  release: number;
  start: number;
  finish: number;
  due: number | null;
  lateness: number | null;
}

declare const JOBS: {
  names: string[];
  shortNames: string[];
  quantity: number[];
  givenDueDates: (string | undefined)[];
  isOrderBook: boolean;
  hasLots: boolean;
  hasDueDates: boolean;
  noun: string;
};
declare const JOB_FIELDS: object;
declare const FIELD_OF_TITLE: Map<string, string>;
declare class InputFault extends Error {}
declare function asATitle(text: string): string;
declare const DAY: number;
declare const SECONDS_BEFORE_1970: number;

declare function byId(id: string): HTMLElement;
declare function html(tag: string, attributes?: Record<string, string | number>, ...children: (Node | string)[]): HTMLElement;
declare function coloursOf(job: number): [fill: string, ink: string];
declare function number(ticks: number): string;
declare function plainTime(ticks: number): string;
declare function lateByWords(planned: PlannedJob): string;
declare function horizonOf(schedule: { makespan: number; plan: PlannedJob[] }): number;
declare function wallAt(ticks: number, isEnd?: boolean): number;
declare function ticksAt(wall: number): number;
declare function dayAndClock(wall: number): [day: string, clock: string];

interface Track {
  parts: number[];
  start: number[];
  end: number[];
  before?: number[];
}
interface Queue extends Track {
  entries: number[];
  exits: number[];
  peak: number;
}
interface Stage {
  name: string;
  kind: string;
  label: string;
  units: number;
  places: number | null;
  keepsOrder: boolean;
}
interface BuiltInStage extends Stage {
  queue: string[] | null;
  spans: [kind: string, span: string[], hasThePart: boolean][];
}
interface Lane {
  stage: Stage;
  unit: number;
  name: string;
  tracks: Record<string, Track>;
  work: Track;
  stops: Track;
}
interface Leg {
  resource: string;
  start: number;
  end: number;
}
interface SceneBasics {
  route: Stage[];
  jobOfPart: number[];
  begin: number;
  end: number;
  ending: string;
  hasLots: boolean;
  pallets: number | null;
  floorPlans: object;
  path: Leg[];
}
interface SceneFacts extends SceneBasics {
  lanes: Lane[];
  queues: Map<string, Queue>;
  inProcess: Track;
  horizon: number;
  plan: PlannedJob[];
  hasReleases: boolean;
  hasDueDates: boolean;
  otherMoments: number[][];
}
interface Scene extends SceneFacts {
  version: number;
  process: Queue;
  finished: number[];
  queuesToShow: Stage[];
  kinds: Set<string>;
  moments: number[][];
}
type PackedTimes = [unit: number, steps: number[]];
interface PackedTrack {
  parts: number[];
  start: PackedTimes;
  end: PackedTimes;
}
interface PackedScene extends SceneBasics {
  name: string;
  lanes: [stage: number, unit: number, tracks: [string, PackedTrack][]][];
  queues: [string, PackedTrack][];
  inProcess: PackedTrack;
}
interface UnitState {
  progress: number;
  state: string;
  part: number | null;
}
interface RunTimeline {
  at: Record<string, number[]>;
  cell: Record<string, any>;
  line: { parts: number[]; jobs: number[] };
  unit: (resource: string, k: number) => { repairs: number[][] };
}
/** What a page adds to its player: words for an event and for a job, and its own keys. */
interface Narrator {
  tell(time: number): string;
  describe(job: number, scene: Scene): Node[];
  isBusy?(): boolean;
  layOut?(): void;
  keys?: Record<string, () => void>;
}

declare class Playback {
  constructor(onChange: () => void);
  time: number;
  begin: number;
  end: number;
  speed: number;
  playing: boolean;
  setSpan(begin: number, end: number): void;
  seek(time: number): void;
  pause(): void;
  toggle(): void;
  shiftSpeed(steps: number): void;
}
declare class FloorView {
  constructor(root: Element);
  root: Element;
  layOut(scene: Scene): void;
  show(scene: Scene, time: number, litJob: number | null): void;
}
declare class GanttView {
  constructor(root: Element, isSmall: boolean);
  root: Element;
  width: number;
  view: number[];
  onView: () => void;
  draw(scene: Scene, begin: number, end: number): void;
  redraw(): void;
  show(time: number, litJob: number | null, showsAll: boolean): void;
  follow(time: number): void;
  jobAt(event: PointerEvent): number | null;
  x(time: number): number;
  timeAt(across: number): number;
  zoom(factor: number, across: number): void;
  pan(screens: number): void;
  setView(start: number, size: number): void;
}
declare const SPEEDS: number[];
declare function listenToGestures(gantt: GanttView, seek: (time: number) => void): void;
declare function listenToKeys(actions: Record<string, () => unknown>): void;
declare function svg(tag: string, attributes?: Record<string, string | number>): SVGElement;
declare function definitions(rows: string[][]): HTMLElement[];
declare function setText(node: Element, text: string): void;
declare function shorten(text: string, most: number): string;
declare function withUnit(text: string): string;
declare function instantWords(ticks: number, isEnd: boolean): string;
declare function between(first: number, end: number): number[];
declare function timesOf(packed: PackedTimes): number[];
declare function mergedWindows(windows: number[][]): number[][];
