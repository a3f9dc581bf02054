import { alertItem } from "./alerts.js";
import * as api from "./api.js";
import { el, foreign, tile, update } from "./dom.js";
import * as format from "./format.js";
import { poll } from "./poll.js";
import { readView } from "./range.js";
import { SettingsPanel } from "./settings.js";
import { backlog, deviceAddress, forecast, paceInWords, problems, ratio, stateBadge } from "./status.js";
import { StreamPanel } from "./stream.js";

/** @import { View } from "./range.js" */

/**
 * Shows a device's status and the charts of one of its streams. The address holds the stream and the range, so a
 * view can be bookmarked, and the browser's Back button undoes a zoom.
 * @param {HTMLElement} main
 * @param {URLSearchParams} address
 * @param {AbortSignal} closed
 * @returns {(address: URLSearchParams) => boolean} follows a change of address, if it is only one of range
 */
export function showDevice(main, address, closed) {
  const name = address.get("device") ?? "";
  document.title = `${name} · Pith`;
  let streamName = address.get("stream");
  let view = readView(address);

  const heading = el("h1", {}, foreign(name));
  const status = el("div", { class: "title" }, heading);
  const facts = el("p", { class: "facts muted" });
  const warnings = el("ul", { class: "problems" });
  const tiles = el("dl", { class: "tiles" });
  const settingsPanel = new SettingsPanel();
  const tabs = el("nav", { class: "tabs", "aria-label": "Streams" });
  const noRows = el("p", { class: "muted", hidden: "" }, "This device has connected, but has sent no rows yet.");
  const panel = new StreamPanel(name, choose, () => refresh(), closed);
  panel.element.hidden = true;
  main.append(status, facts, warnings, tiles, settingsPanel.element, tabs, noRows, panel.element);

  // The gateway has the device send live while the page is in use, and stops once the user has been idle too long.
  let usedAt = Date.now();
  for (const type of ["pointerdown", "pointermove", "keydown", "wheel"]) {
    addEventListener(type, () => (usedAt = Date.now()), { signal: closed, passive: true });
  }

  const refresh = poll(closed, async (signal) => {
    const idleSeconds = Math.round(Math.abs(Date.now() - usedAt) / 1000);
    const [device, alerts, streams, latest, settings] = await Promise.all([
      api.device(name, document.hidden ? {} : { watch: idleSeconds }, signal),
      api.alerts({ device: name }, signal),
      api.streams(name, signal).then(sensorsFirst),
      api.latest(name, signal),
      api.settings(name, signal),
    ]);
    update(status, heading.cloneNode(true), ...presence(device));
    const agent = [device.agentVersion && `Agent ${device.agentVersion}`, device.board].filter(Boolean).join(" · ");
    update(facts, el("span", { class: "pace" }, paceInWords(device)), agent !== "" && foreign(agent));
    const untold = problems(device).filter(({ advice }) => !alerts.alerts.some(({ detail }) => detail.endsWith(advice)));
    update(warnings, ...alerts.alerts.map((alert) => alertItem(alert, false)), ...untold.map(warning));
    update(tiles, ...totals(device, streams));
    settingsPanel.show(settings);

    const stream = streams.find((known) => known.name === streamName) ?? streams.at(0);
    noRows.hidden = stream !== undefined;
    panel.element.hidden = stream === undefined;
    if (stream) {
      streamName = stream.name;
      update(tabs, ...streams.map((other) => tab(name, other.name, other === stream, view)));
      const fails = device.failing.some(({ input }) => `${stream.name}.`.startsWith(`${input}.`));
      const works = device.state === "online" && !fails;
      await panel.show(stream, latest, view, works && ["each_flush", "live"].includes(device.pace), signal);
    }
  });

  /** @param {View} chosen */
  function choose(chosen) {
    location.hash = viewAddress(name, streamName ?? "", chosen);
  }

  return (next) => {
    const isSameStream = [streamName, address.get("stream")].includes(next.get("stream"));
    if (next.get("device") !== name || !isSameStream) {
      return false;
    }
    view = readView(next);
    refresh();
    return true;
  };
}

/**
 * Puts the agent's reports on itself after the streams of its sensors.
 * @param {api.Stream[]} streams
 */
function sensorsFirst(streams) {
  return streams.sort((a, b) => Number(a.name === "health") - Number(b.name === "health"));
}

/** @param {api.Device} device */
function presence(device) {
  const note = device.clock === "repaired" ? " · Clock set late, earlier times repaired" : "";
  const seen = `Last seen ${format.ago(api.gatewayNow() - device.lastSeen)}`;
  return [stateBadge(device), el("span", { class: "muted" }, seen + note)];
}

/** @param {import("./status.js").Problem} problem */
function warning({ severity, label, advice }) {
  return el("li", { class: severity }, el("strong", {}, foreign(label), ". "), foreign(advice));
}

/**
 * @param {api.Device} device
 * @param {api.Stream[]} streams
 */
function totals(device, streams) {
  const values = streams.flatMap((stream) => stream.channels).reduce((sum, channel) => sum + channel.values, 0);
  const cost = values > 0 && `, ${format.rough((8 * device.bytes) / values)} bits a value`;
  const use = device.dataUse;
  return [
    tile("Rows stored", format.count(device.rows), `in ${format.plural(streams.length, "stream")}`),
    tile("Data this month", use ? format.bytes(use.monthBytes) : "–", use ? forecast(use) : "The agent has not said"),
    tile("Smaller than JSON", ratio(device), `${format.bytes(device.bytes)} sent`, cost),
    tile("Backlog", backlog(device), "when last seen"),
  ];
}

/**
 * @param {string} device
 * @param {string} stream
 * @param {boolean} isShown
 * @param {View | null} view
 */
function tab(device, stream, isShown, view) {
  const href = viewAddress(device, stream, view);
  return el("a", { href, title: stream, ...(isShown && { "aria-current": "page" }) }, foreign(stream));
}

/**
 * @param {string} device
 * @param {string} stream
 * @param {View | null} view
 */
function viewAddress(device, stream, view) {
  const numbers = Object.entries(view ?? {}).map(([key, value]) => [key, String(value)]);
  return deviceAddress(device, { stream, ...Object.fromEntries(numbers) });
}
