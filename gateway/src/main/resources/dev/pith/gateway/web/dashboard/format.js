// Numbers and times as people read them, in the browser's language and time zone.

const whole = new Intl.NumberFormat(undefined, { maximumFractionDigits: 0 });
const twoDigits = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 2 });
const threeDigits = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3 });
const sixDigits = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 6 });
const allDigits = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 17 });

/** @type {[string, number][]} */
const TIME_UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
];

/** @param {number} number */
export function count(number) {
  return whole.format(number);
}

/**
 * @param {number} number
 * @param {string} noun in the singular
 */
export function plural(number, noun) {
  return `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {number} number */
export function rough(number) {
  return threeDigits.format(number);
}

/**
 * In powers of 1,000, as data plans are sold.
 * @param {number} byteCount
 */
export function bytes(byteCount) {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, Math.abs(byteCount) * 1.0005)) / 3));
  return `${rough(byteCount / 1000 ** power)} ${units[power]}`;
}

/**
 * A reading with every digit that it has.
 * @param {import("./api.js").Value} value
 */
export function exact(value) {
  if (typeof value !== "number") {
    return value ?? "–";
  }
  return isExtreme(value) ? value.toExponential() : allDigits.format(value);
}

/**
 * A reading for a glance: six digits, but never fewer than its whole part has. A meter's keeps its few decimals.
 * @param {import("./api.js").Value} value
 */
export function brief(value) {
  if (typeof value !== "number") {
    return exact(value);
  }
  if (isExtreme(value)) {
    return value.toExponential(3);
  }
  if (Math.abs(value) < 1e9 && Number(value.toFixed(3)) === value) {
    return exact(value);
  }
  return Math.abs(value) < 1e6 ? sixDigits.format(value) : whole.format(value);
}

/** @param {number} millis */
export function duration(millis) {
  const [unit, size] = TIME_UNITS.find(([, unitMillis]) => millis >= unitMillis) ?? ["ms", 1];
  return `${Math.floor(millis / size)} ${unit}`;
}

/**
 * To within a few percent, where {@link duration} may be short by half.
 * @param {number} millis
 */
export function interval(millis) {
  const [unit, size] = TIME_UNITS.find(([, unitMillis]) => millis >= unitMillis) ?? ["s", 1000];
  return `${twoDigits.format(millis / size)} ${unit}`;
}

/** @param {number} ageMillis */
export function ago(ageMillis) {
  if (ageMillis < -60_000) {
    return `dated ${duration(-ageMillis)} ahead`;
  }
  return ageMillis < 2000 ? "just now" : `${duration(ageMillis)} ago`;
}

/**
 * @param {number} stepMillis the smallest difference that matters
 * @returns {Intl.DateTimeFormat} a format for dates and times that shows such a difference
 */
export function timeFormat(stepMillis) {
  return new Intl.DateTimeFormat(undefined, {
    year: "numeric",
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    second: stepMillis < 60_000 ? "2-digit" : undefined,
    fractionalSecondDigits: stepMillis < 1000 ? 3 : undefined,
  });
}

/** @param {number} number */
function isExtreme(number) {
  return Math.abs(number) >= 1e16 || (number !== 0 && Math.abs(number) < 1e-6);
}
