"use strict";
// The one clock that the floor and the chart follow.

const SPEEDS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8];

class Playback {
  constructor(onChange) {
    Object.assign(this, { onChange, time: 0, begin: 0, end: 0, speed: 1, playing: false });
  }

  /** A new makespan. A finished run stays finished. */
  setSpan(begin, end) {
    this.time = this.time > 0 && this.time === this.end ? end : Math.max(begin, Math.min(this.time, end));
    Object.assign(this, { begin, end });
  }

  seek(time) {
    this.time = Math.min(this.end, Math.max(this.begin, time));
    this.onChange();
  }

  pause() {
    this.playing = false;
    cancelAnimationFrame(this.request);
    this.onChange();
  }

  toggle() {
    if (this.playing) return this.pause();
    if (this.time === this.end) this.time = this.begin;
    this.playing = true;
    let last = null;
    const advance = (now) => {
      // A hidden tab gets no frames, and should carry on where it stopped.
      const seconds = Math.min(0.25, (now - (last ?? now)) / 1000);
      last = now;
      this.request = requestAnimationFrame(advance);
      this.seek(this.time + ((this.end - this.begin) * this.speed * seconds) / RUN.seconds);
      if (this.time === this.end) this.pause();
    };
    this.request = requestAnimationFrame(advance);
    this.onChange();
  }

  shiftSpeed(steps) {
    this.speed = SPEEDS[SPEEDS.indexOf(this.speed) + steps] ?? this.speed;
    this.onChange();
  }
}
