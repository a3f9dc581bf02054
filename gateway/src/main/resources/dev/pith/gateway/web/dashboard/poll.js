import { ApiError } from "./api.js";

const PERIOD_MILLIS = 2000;

/** A poll rests this many times as long as it worked, so that open pages cannot keep a small gateway busy. */
const REST_FACTOR = 3;

const trouble = /** @type {HTMLElement} */ (document.getElementById("trouble"));

/**
 * Runs a task now, and again for as long as its page is open and in sight. A failure shows at the top of the page
 * until a run succeeds.
 * @param {AbortSignal} closed
 * @param {(signal: AbortSignal) => Promise<void>} task
 * @returns {() => void} abandons the current run and starts another
 */
export function poll(closed, task) {
  let current = new AbortController();
  let timer = 0;

  function stop() {
    clearTimeout(timer);
    current.abort();
  }

  async function run() {
    stop();
    if (closed.aborted) {
      return;
    }
    current = new AbortController();
    const { signal } = current;
    const started = performance.now();
    const failure = await task(signal).catch((error) => error);
    if (signal.aborted) {
      return;
    }
    report(failure);
    if (!document.hidden && !signal.aborted) {
      timer = setTimeout(run, Math.max(PERIOD_MILLIS, REST_FACTOR * (performance.now() - started)));
    }
  }

  closed.addEventListener("abort", stop);
  document.addEventListener("visibilitychange", () => document.hidden || run(), { signal: closed });
  void run();
  return run;
}

/** @param {Error | undefined} failure */
function report(failure) {
  if (failure instanceof ApiError && failure.status === 401) {
    dispatchEvent(new Event("tokenneeded"));
    return;
  }
  const message = failure?.message ?? "";
  if (trouble.textContent !== message) {
    trouble.textContent = message;
    trouble.hidden = !failure;
  }
}
