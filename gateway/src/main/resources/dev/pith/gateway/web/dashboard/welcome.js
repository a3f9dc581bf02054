import { el } from "./dom.js";

/** What a gateway without devices shows. */
export function welcome() {
  return el(
    "section",
    { class: "card welcome" },
    el("h1", {}, "No devices yet"),
    el("p", { class: "muted" }, "The gateway is running. This page changes by itself when the first message arrives."),
    ...step(
      "Try it on the gateway's machine",
      "This sends the machine's own load and temperature; add --replay FILE.csv to send a recording instead. " +
        "The gateway's log names its broker, if that is another.",
      "pith agent --broker tcp://127.0.0.1:1883 --device first --state first-state",
    ),
    ...step(
      "Connect a Raspberry Pi",
      "Start the gateway with --mqtt-bind 0.0.0.0, so that enrolled devices can reach it. This then enrols the Pi, " +
        "installs the agent over SSH and waits for its first row. DIR is the gateway's data folder.",
      "pith deploy pi@raspberrypi.local --data DIR",
    ),
    ...step(
      "Or set up a device yourself",
      "Make its credentials on the gateway's machine, copy the file to the device, and start the agent there.",
      "pith gateway enroll greenhouse --data DIR --host GATEWAY\npith agent --config greenhouse.toml",
    ),
  );
}

/**
 * @param {string} title
 * @param {string} text
 * @param {string} commands
 */
function step(title, text, commands) {
  const explanation = el("p", { class: "muted" }, ...withFlags(text));
  return [el("h2", {}, title), explanation, el("pre", {}, el("code", {}, commands))];
}

/** @param {string} text */
function withFlags(text) {
  return text.split(/(--\S+ [\w.]+)/).map((part, index) => (index % 2 === 1 ? el("code", {}, part) : part));
}
