const MIN_DRAG_PIXELS = 16;

/**
 * Gives fingers what uPlot gives a mouse: a tap reads a value, and a sideways drag selects a range.
 * @param {import("./uplot.js").default} plot
 */
export function enableTouch(plot) {
  const { over } = plot;
  let startX = 0;

  /** @param {PointerEvent} event */
  const xOf = (event) => Math.min(Math.max(event.clientX - over.getBoundingClientRect().left, 0), over.clientWidth);

  /**
   * @param {number} endX
   * @param {boolean} isFinal
   */
  function select(endX, isFinal) {
    const width = Math.abs(endX - startX) < MIN_DRAG_PIXELS ? 0 : Math.abs(endX - startX);
    plot.setSelect({ left: Math.min(startX, endX), width, top: 0, height: over.clientHeight }, isFinal);
  }

  /**
   * @param {"pointerdown" | "pointermove" | "pointerup" | "pointercancel"} type
   * @param {(x: number) => void} handle
   */
  function onTouch(type, handle) {
    over.addEventListener(type, (event) => event.pointerType === "touch" && handle(xOf(event)));
  }

  onTouch("pointerdown", (x) => {
    startX = x;
    plot.setCursor({ left: x, top: over.clientHeight / 2 });
  });
  onTouch("pointermove", (x) => select(x, false));
  onTouch("pointerup", (x) => {
    if (plot.select.width > 0) {
      plot.setCursor({ left: -1, top: -1 }); // A finger, unlike a mouse, no longer points at anything.
    }
    select(x, true);
  });
  onTouch("pointercancel", () => select(startX, false));
}
