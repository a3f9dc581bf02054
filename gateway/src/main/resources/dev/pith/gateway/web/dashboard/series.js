// Turns rows and aggregates into what a chart draws, with the gaps found.

/** @import { Value, RowTable, Summary } from "./api.js" */

/**
 * A reading, or the readings of a window. A point without a value breaks the line.
 * @typedef {{time: number, value: number | null, min?: number, max?: number, reading?: Value}} Point
 */

/**
 * @typedef {object} Series
 * @property {Point[]} points in order of time
 * @property {import("./range.js").Range[]} gaps
 * @property {number} windowMillis 0 for single readings
 */

/** A pause counts as a gap when it is this many times as long as nine in ten pauses. */
const GAP_FACTOR = 2.5;

/** @type {Record<string, number>} */
const UNITS_PER_MILLISECOND = { time: 1, time_us: 1e3, time_ns: 1e6 };

/**
 * @param {RowTable} table
 * @param {string} channel
 * @returns {Series}
 */
export function fromRows({ columns, rows }, channel) {
  const column = columns.indexOf(channel, 1);
  /** @type {Point[]} */
  const all = rows.map((row) => ({
    time: Number(row[0]) / UNITS_PER_MILLISECOND[columns[0]],
    value: finite(row[column]),
    reading: row[column] ?? null,
  }));
  // In a channel that most rows leave out, a missing value is no break: its own rhythm tells where the gaps are.
  const present = all.filter((point) => point.reading !== null);
  const points = present.length * 2 > all.length ? all : present;
  points.sort((a, b) => a.time - b.time);
  return withGaps(points, 0);
}

/**
 * @param {Summary[]} summaries
 * @param {number} windowMillis
 * @returns {Series}
 */
export function fromSummaries(summaries, windowMillis) {
  const points = summaries.map(({ start, mean, min, max }) => ({
    time: start + windowMillis / 2,
    value: finite(mean),
    min: finite(min) ?? undefined,
    max: finite(max) ?? undefined,
  }));
  return withGaps(points, windowMillis);
}

/**
 * @param {Point[]} points
 * @param {number} windowMillis
 * @returns {Series}
 */
function withGaps(points, windowMillis) {
  const longestPause = GAP_FACTOR * usualPause(points);
  /** @type {Series} */
  const series = { points: [], gaps: [], windowMillis };
  /** @type {number | null} */
  let lastValueTime = null;
  for (const point of points) {
    const previous = series.points.at(-1);
    if (previous && point.time - previous.time > longestPause) {
      series.points.push({ time: (previous.time + point.time) / 2, value: null });
    }
    if (point.value !== null) {
      if (lastValueTime !== null && series.points.at(-1)?.value === null) {
        series.gaps.push({ from: lastValueTime, to: point.time });
      }
      lastValueTime = point.time;
    }
    series.points.push(point);
  }
  return series;
}

/** @param {Point[]} points */
function usualPause(points) {
  const pauses = Float64Array.from(points.slice(1), (point, index) => point.time - points[index].time)
    .filter((pause) => pause > 0)
    .sort();
  return pauses[Math.floor((pauses.length - 1) * 0.9)] ?? Infinity;
}

/** @param {Value | undefined} value */
function finite(value) {
  const number = Number(value ?? NaN);
  return Number.isFinite(number) ? number : null;
}
