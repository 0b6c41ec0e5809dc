"use strict";
// What a plan is worth by an objective. Scores are exact: big integers on the scale of the Python side.

const COSTS = {
  itself: (time) => time,
  if_positive: (lateness) => Math.max(0, lateness),
  one_if_late: (lateness) => Number(lateness > 0),
};

const objectiveOf = (cell) => RUN.objectives[cell.objective];

function objectiveWords(cell) {
  const hasWeights = cell.book.weight.some((weight) => weight !== RUN.ticksPerUnit);
  return objectiveOf(cell).words[Number(hasWeights)];
}

function scoreOf(cell, plan) {
  const { counts_from, is_a_sum, cost } = objectiveOf(cell);
  const scores = plan
    .filter((planned) => planned[counts_from] !== null)
    .map((planned) => {
      const own = COSTS[cost](planned.finish - (planned[counts_from] ?? 0));
      return BigInt(own) * BigInt(is_a_sum ? cell.book.weight[planned.job] : 1);
    });
  return scores.reduce(is_a_sum ? (a, b) => a + b : (a, b) => (a > b ? a : b));
}

function scoreWords(cell, score) {
  const { is_a_sum, is_a_time } = objectiveOf(cell);
  const ticks = Math.round(Math.abs(Number(score)) / (is_a_sum && is_a_time ? RUN.ticksPerUnit : 1));
  return (score < 0 ? "−" : "") + (is_a_time ? amount(ticks) : exactly(ticks));
}
