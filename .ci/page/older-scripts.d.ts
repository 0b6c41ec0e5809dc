// What the checked scripts use of the page's data, and of the scripts that are not checked.

declare const RUN: {
  calendar: object | null;
  unit: string;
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
