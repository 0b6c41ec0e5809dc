// What the checked scripts use of the page's data, and of the scripts that are not checked.

declare const RUN: {
  activities: {
    ACTIVITIES: Record<string, [state: string, span: [string, string], work: string][]>;
    BUSY_STATES: string[];
    LEVELS: Record<string, [string, string]>;
  };
};

/** How many of some rising times are at or before a time. */
declare function passed(column: number[], time: number): number;
