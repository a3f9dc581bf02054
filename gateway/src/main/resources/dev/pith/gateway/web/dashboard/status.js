// How a device's status is put into words, on both pages.

import { el } from "./dom.js";
import * as format from "./format.js";

/** @typedef {{severity: "loss" | "warning", label: string, advice: string}} Problem */

const STATE_NAMES = { online: "Online", late: "Late", offline: "Offline" };

/** @param {import("./api.js").Device} device */
export function stateBadge({ state }) {
  return el("span", { class: `state ${state}` }, STATE_NAMES[state]);
}

/**
 * @param {import("./api.js").Device} device
 * @returns {Problem[]}
 */
export function problems({ gaps, lostRows, clock, nameClash }) {
  /** @type {(Problem | false)[]} */
  const candidates = [
    (gaps > 0 || lostRows > 0) && {
      severity: "loss",
      label: lostRows > 0 ? `${format.plural(lostRows, "row")} lost` : format.plural(gaps, "gap"),
      advice: "Its spool was full or damaged, or the gateway lost its database. A larger spool lasts longer offline.",
    },
    clock === "suspect" && {
      severity: "warning",
      label: "Clock wrong",
      advice: "Its rows may carry wrong times. Let it reach a time server, or fit a real-time clock.",
    },
    nameClash && {
      severity: "warning",
      label: "Name in use twice",
      advice: "Two devices have sent under this name, as after cloning an SD card. Enrol one under another name.",
    },
  ];
  return candidates.filter((problem) => problem !== false);
}

/**
 * How much smaller the messages were than JSON.
 * @param {{bytes: number, jsonBytes: number}} traffic
 */
export function ratio({ bytes, jsonBytes }) {
  return bytes > 0 && jsonBytes > 0 ? `${format.rough(jsonBytes / bytes)}×` : "–";
}

/** @param {{backlogBytes: number}} traffic */
export function backlog({ backlogBytes }) {
  return backlogBytes > 0 ? format.bytes(backlogBytes) : "None";
}

/**
 * @param {string} device
 * @param {Record<string, string>} more
 */
export function deviceAddress(device, more = {}) {
  return `#/?${new URLSearchParams({ device, ...more })}`;
}
