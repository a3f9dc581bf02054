// Which channels the fleet page shows. A column is named as the API names it: stream/channel.

import * as api from "./api.js";
import { el, foreign, menu, update } from "./dom.js";
import * as format from "./format.js";

const MAX_COLUMNS = 16;
const USUAL_COLUMNS = 3;
const USUAL_STREAMS = 4;
const MAX_LISTED = 200;
const STORAGE_KEY = "pith.columns";

/** The first devices tell at once what most of a fleet measures. All are read only when the list is opened. */
const SAMPLED_DEVICES = 50;

/**
 * @param {string} stream
 * @param {string} channel
 */
export function columnOf(stream, channel) {
  return `${stream.replaceAll("%", "%25").replaceAll("/", "%2F")}/${channel}`;
}

/** @param {string} column */
export function partsOf(column) {
  const slash = column.indexOf("/");
  const stream = column.slice(0, Math.max(0, slash)).replaceAll("%2F", "/").replaceAll("%25", "%");
  return { stream, channel: column.slice(slash + 1) };
}

/** The chosen columns, and the menu that changes them. They come from the address, or else from the last visit. */
export class ColumnPicker {
  /** @type {string[] | null} */
  #chosen;
  /** @type {api.FleetChannel[]} */
  #known = [];
  /** @type {string[]} */
  #usual = [];
  #search = el("input", { type: "search", placeholder: "Find a channel", "aria-label": "Find a channel" });
  #list = el("div", { class: "choices" });

  /**
   * @param {string[]} fromAddress
   * @param {() => void} onChange
   * @param {AbortSignal} closed
   */
  constructor(fromAddress, onChange, closed) {
    this.#chosen = fromAddress.length > 0 ? fromAddress.slice(0, MAX_COLUMNS) : remembered();
    this.element = menu("Columns", closed, this.#search, this.#list);
    this.#search.addEventListener("input", () => this.#show());
    this.element.addEventListener("toggle", async () => {
      if (this.element.open) {
        this.#show();
        this.#known = await api.channels({}, closed).catch(() => this.#known);
        this.#show();
      }
    });
    this.#list.addEventListener("change", ({ target }) => {
      const { value, checked } = /** @type {HTMLInputElement} */ (target);
      const others = this.#current().filter((column) => column !== value);
      this.#chosen = (checked ? [...others, value] : others).slice(-MAX_COLUMNS);
      remember(this.#chosen);
      this.#show();
      onChange();
    });
  }

  /** What the user has chosen, if anything. */
  get chosen() {
    return this.#chosen ?? [];
  }

  /**
   * The columns to show. Until the user chooses, they are the commonest channels of the sensors.
   * @param {AbortSignal} signal
   */
  async columns(signal) {
    if (this.#chosen === null && this.#usual.length === 0) {
      this.#known = await api.channels({ devices: SAMPLED_DEVICES }, signal);
      this.#usual = usualColumns(this.#known.filter(({ stream }) => stream !== "health"));
    }
    return this.#current();
  }

  #current() {
    return this.#chosen ?? this.#usual;
  }

  #show() {
    const current = this.#current();
    const wanted = this.#search.value.trim().toLowerCase();
    const known = [...this.#known].sort((a, b) => Number(a.stream === "health") - Number(b.stream === "health"));
    const counts = new Map(known.map(({ column, devices }) => [column, devices]));
    const all = [...current.filter((column) => !counts.has(column)), ...counts.keys()];
    const shown = all.filter((column) => column.toLowerCase().includes(wanted));
    const choices = shown.slice(0, MAX_LISTED).map((column) => {
      const { stream, channel } = partsOf(column);
      const note = el("small", {}, foreign(stream), ` · ${format.plural(counts.get(column) ?? 0, "device")}`);
      return el("label", {}, el("input", { type: "checkbox", value: column }), foreign(channel), note);
    });
    const rest = shown.length - choices.length;
    const hint = shown.length === 0 ? "No channel matches." : rest > 0 && `Search for the other ${format.count(rest)}.`;
    update(this.#list, ...choices, hint && el("p", { class: "muted" }, hint));
    this.#list.querySelectorAll("input").forEach((box) => (box.checked = current.includes(box.value)));
  }
}

/**
 * One channel of each common stream, so that in a mixed fleet most devices show a reading, and then the commonest.
 * @param {api.FleetChannel[]} channels the commonest first
 */
function usualColumns(channels) {
  const streams = new Set();
  const firsts = channels
    .filter(({ stream, devices }) => 2 * devices > channels[0].devices && !streams.has(stream) && streams.add(stream))
    .slice(0, USUAL_STREAMS);
  const others = channels.filter((each) => !firsts.includes(each)).slice(0, Math.max(0, USUAL_COLUMNS - firsts.length));
  return channels.filter((each) => firsts.includes(each) || others.includes(each)).map(({ column }) => column);
}

/** @returns {string[] | null} */
function remembered() {
  try {
    const stored = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "null");
    return Array.isArray(stored) ? stored.slice(0, MAX_COLUMNS).map(String) : null;
  } catch {
    return null;
  }
}

/** @param {string[]} columns */
function remember(columns) {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(columns));
  } catch {
    // The browser keeps nothing, and the address still holds them.
  }
}
