import * as api from "./api.js";
import { button, el, foreign, tile, update } from "./dom.js";
import * as format from "./format.js";
import { poll } from "./poll.js";
import { backlog, deviceAddress, problems, ratio, stateBadge } from "./status.js";
import { welcome } from "./welcome.js";

const PAGE_SIZE = 100;

/** @type {{label: string, total: keyof api.Fleet, query: api.Query}[]} */
const FILTERS = [
  { label: "All", total: "devices", query: {} },
  { label: "Online", total: "online", query: { state: "online" } },
  { label: "Late", total: "late", query: { state: "late" } },
  { label: "Offline", total: "offline", query: { state: "offline" } },
  { label: "Lost data", total: "lostData", query: { lostData: "true" } },
];

/** @type {{label: string, style: string, cell: (device: api.Device) => Node | string}[]} */
const COLUMNS = [
  { label: "Last seen", style: "", cell: (device) => format.ago(api.gatewayNow() - device.lastSeen) },
  { label: "Rows", style: "number", cell: (device) => format.count(device.rows) },
  { label: "Backlog", style: "number wide-only", cell: backlog },
  { label: "Sent", style: "number wide-only", cell: (device) => format.bytes(device.bytes) },
  { label: "Smaller than JSON", style: "number", cell: ratio },
];

/**
 * Shows who is online, late or losing data, and the bytes saved.
 * @param {HTMLElement} main
 * @param {AbortSignal} closed
 */
export function showFleet(main, closed) {
  document.title = "Fleet · Pith";
  let filter = FILTERS[0];
  let limit = PAGE_SIZE;

  const tiles = el("dl", { class: "tiles" });
  const choices = FILTERS.map((choice) => button(choice.label, () => reload(choice, PAGE_SIZE)));
  const choiceGroup = el("div", { class: "segments", role: "group", "aria-label": "Show" }, ...choices);
  const search = el("input", { type: "search", placeholder: "Find a device", "aria-label": "Find a device" });
  const list = el("div", { class: "card devices" });
  const note = el("span", { role: "status" });
  const more = button("Show more", () => reload(filter, limit + PAGE_SIZE));
  const overview = [
    el("h1", {}, "Fleet"),
    tiles,
    el("div", { class: "filters" }, choiceGroup, search),
    list,
    el("p", { class: "more" }, note, more),
  ];
  const firstSteps = [welcome()];

  const refresh = poll(closed, async (signal) => {
    const query = { ...filter.query, search: search.value.trim(), limit: limit + 1 };
    const [fleet, devices] = await Promise.all([api.fleet(signal), api.devices(query, signal)]);
    update(tiles, ...totals(fleet));
    FILTERS.forEach((choice, index) => {
      update(choices[index], `${choice.label} ${format.count(fleet[choice.total])}`);
      choices[index].setAttribute("aria-pressed", String(choice === filter));
    });
    update(list, table(devices.slice(0, limit)));
    list.hidden = devices.length === 0;
    more.hidden = devices.length <= limit;
    update(note, list.hidden && "No device matches.", !more.hidden && `The first ${format.count(limit)} by name.`);
    const content = fleet.devices === 0 ? firstSteps : overview;
    if (!content[0].isConnected) {
      main.replaceChildren(...content);
    }
  });
  search.addEventListener("input", () => reload(filter, PAGE_SIZE));

  /**
   * @param {typeof filter} newFilter
   * @param {number} newLimit
   */
  function reload(newFilter, newLimit) {
    filter = newFilter;
    limit = newLimit;
    refresh();
  }
}

/** @param {api.Fleet} fleet */
function totals(fleet) {
  const silent = [
    fleet.late > 0 && `${format.count(fleet.late)} late`,
    fleet.offline > 0 && `${format.count(fleet.offline)} offline`,
  ];
  const losses =
    fleet.lostData > 0 && el("span", { class: "bad" }, `${format.plural(fleet.lostData, "device")} lost data`);
  const waiting = fleet.backlogBytes > 0 && `${format.bytes(fleet.backlogBytes)} wait on devices`;
  return [
    tile(
      "Devices online",
      `${format.count(fleet.online)} of ${format.count(fleet.devices)}`,
      silent.filter(Boolean).join(", ") || "All are reporting",
    ),
    tile("Rows stored", format.count(fleet.rows), losses || waiting || "None lost"),
    tile("Sent", format.bytes(fleet.bytes), `${format.bytes(fleet.jsonBytes)} as JSON`),
    tile(
      "Saved",
      format.bytes(Math.max(0, fleet.jsonBytes - fleet.bytes)),
      fleet.jsonBytes > fleet.bytes ? `${ratio(fleet)} smaller than JSON` : "First messages carry the schema",
    ),
  ];
}

/** @param {api.Device[]} devices */
function table(devices) {
  const headings = [{ label: "Device", style: "" }, { label: "State", style: "" }, ...COLUMNS].map(({ label, style }) =>
    el("th", { scope: "col", class: style }, label),
  );
  return el(
    "table",
    { "aria-label": "Devices" },
    el("thead", {}, el("tr", {}, ...headings)),
    el("tbody", {}, ...devices.map(row)),
  );
}

/** @param {api.Device} device */
function row(device) {
  const tags = problems(device).map(({ severity, label }) => el("span", { class: `tag ${severity}` }, label));
  return el(
    "tr",
    {},
    el("th", { scope: "row" }, el("a", { href: deviceAddress(device.name) }, foreign(device.name)), ...tags),
    el("td", {}, stateBadge(device)),
    ...COLUMNS.map(({ label, style, cell }) => el("td", { class: style, "data-label": label }, cell(device))),
  );
}
