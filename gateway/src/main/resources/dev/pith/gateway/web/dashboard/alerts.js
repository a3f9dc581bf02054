import * as api from "./api.js";
import { el, foreign, update } from "./dom.js";
import * as format from "./format.js";
import { poll } from "./poll.js";
import { deviceAddress } from "./status.js";

const MAX_LISTED = 200;

/**
 * Shows the open alerts, the latest notices, and how their delivery stands.
 * @param {HTMLElement} main
 * @param {AbortSignal} closed
 */
export function showAlerts(main, closed) {
  document.title = "Alerts · Pith";
  const open = el("ul", { class: "problems" });
  const note = el("p", { class: "muted" });
  const notices = el("ol", { class: "card notices" });
  const history = el("section", { hidden: "" }, el("h2", {}, "Latest notices"), notices);
  main.append(el("h1", {}, "Alerts"), open, note, history);
  const time = format.timeFormat(1000);

  poll(closed, async (signal) => {
    const report = await api.alerts({ limit: MAX_LISTED }, signal);
    update(open, ...heldUp(report), ...report.alerts.map((alert) => alertItem(alert, true)));
    const names = report.receivers.map(({ name }) => name).join(", ");
    update(
      note,
      report.count === 0 && "No alert is open. ",
      report.count > MAX_LISTED && `These are the newest ${MAX_LISTED} of ${format.count(report.count)}. `,
      names ? `Notices go to ${names}.` : "Rules and receivers go under [alert] in the gateway's settings.",
    );
    const items = report.notices.map((notice) => {
      const when = el("span", { class: "muted" }, time.format(notice.time));
      const title = el("strong", { class: notice.event === "started" ? "bad" : "" }, foreign(notice.title));
      return el("li", {}, el("header", {}, title, when), el("p", {}, foreign(notice.text)));
    });
    update(notices, ...items);
    history.hidden = items.length === 0;
  });
}

/**
 * The items of a list of problems: the alerts that were fetched, and a link to the rest.
 * @param {api.Alerts} report
 */
export function alertSummary(report) {
  const link = el("a", { href: "#/?alerts" }, `All ${format.count(report.count)} alerts`);
  const rest = report.count > report.alerts.length && el("li", {}, link);
  return [...heldUp(report), ...report.alerts.map((alert) => alertItem(alert, true)), rest];
}

/**
 * @param {api.Alerts["alerts"][number]} alert
 * @param {boolean} namesDevice
 */
export function alertItem({ rule, device, since, detail }, namesDevice) {
  return el(
    "li",
    { class: "loss alert" },
    el("strong", {}, foreign(rule), ". "),
    namesDevice && el("a", { href: deviceAddress(device) }, foreign(device)),
    namesDevice && ": ",
    foreign(detail.replace(/\.$/, "")),
    ` · started ${format.ago(api.gatewayNow() - since)}`,
  );
}

/** @param {api.Alerts} report */
function heldUp({ receivers }) {
  return receivers
    .filter(({ problem }) => problem !== "")
    .map(({ name, waitingNotices, problem }) => {
      const waiting = `${format.plural(waitingNotices, "notice")} waiting for ${name}. `;
      return el("li", { class: "warning" }, el("strong", {}, waitingNotices > 0 ? waiting : `${name}: `), problem);
    });
}
