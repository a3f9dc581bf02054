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
      "Send any CSV file of readings. Change the broker's address if yours is another.",
      "pith agent --broker tcp://127.0.0.1:1883 --device first --state first-state --replay readings.csv",
    ),
    ...step(
      "Connect a Raspberry Pi",
      "This enrols the Pi, installs the agent over SSH and waits for its first row.",
      "pith deploy pi@raspberrypi.local",
    ),
    ...step(
      "Or set up a device yourself",
      "Make its credentials and settings here, copy them over, and start the agent there.",
      "pith gateway enroll greenhouse\npith agent --config agent.toml",
    ),
  );
}

/**
 * @param {string} title
 * @param {string} text
 * @param {string} commands
 */
function step(title, text, commands) {
  return [el("h2", {}, title), el("p", { class: "muted" }, text), el("pre", {}, el("code", {}, commands))];
}
