// @ts-check
"use strict";

// On paper the whole map is shown, at a width that fits A4 and Letter.
const PRINTED_WIDTH = 700;
const PRINTED_HEIGHT = 640;

/** @type {View | undefined} */
let onScreen;

window.addEventListener("beforeprint", () => {
  onScreen ??= view;
  const zoom = Math.min(PRINTED_WIDTH / whole.width, PRINTED_HEIGHT / whole.height);
  Object.assign(sheet.style, { width: `${PRINTED_WIDTH}px`, height: `${zoom * whole.height}px` });
  fit(whole, 1);
  redraw();
});

window.addEventListener("afterprint", () => {
  Object.assign(sheet.style, { width: "", height: "" });
  show(onScreen ?? view);
  onScreen = undefined;
});
