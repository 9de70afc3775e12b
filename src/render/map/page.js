// @ts-check
"use strict";

/** @typedef {{x: number, y: number, width: number, height: number}} Box */
/** @typedef {{x: number, y: number, zoom: number}} View The middle, and screen pixels a map pixel. */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(selector: string) => SVGGraphicsElement[]} */
const inMap = (selector) => Array.from(map.querySelectorAll(selector));

const map = /** @type {SVGSVGElement} */ (document.querySelector("#map"));
const [sheet, tip] = [byId("sheet"), byId("tip")];
const whole = { x: 0, y: 0, width: map.viewBox.baseVal.width, height: map.viewBox.baseVal.height };
const ZOOMS = [0.1, 2000];
// Metres to a pixel, below which the coasts are too coarse to show.
const FINEST_BASE = 40;
// Below this zoom the labels shrink with the map.
const LEAST_LETTERED = 0.5;
const MOST_LISTED = 100;
// A large map slides as a picture during a gesture, and is drawn again when the gesture rests.
const REDRAW_DELAY = inMap("path").length > 2000 || map.innerHTML.length > 5e5 ? 150 : 0;

/** @type {View} */
let view = { x: 0, y: 0, zoom: 1 };
let drawn = view;
let timer = 0;
/** @type {Map<Element, string>} */
const tips = new Map();
/** @type {Map<string, string>} */
const siteTips = new Map();
/** @type {Map<number, PointerEvent>} */
const pointers = new Map();

/** @param {View} next */
function show(next) {
  view = next;
  const ratio = view.zoom / drawn.zoom;
  const left = (drawn.x - view.x) * view.zoom + (sheet.clientWidth / 2) * (1 - ratio);
  const top = (drawn.y - view.y) * view.zoom + (sheet.clientHeight / 2) * (1 - ratio);
  map.style.transform = `translate(${left}px, ${top}px) scale(${ratio})`;
  drawScale();
  clearTimeout(timer);
  if (REDRAW_DELAY) timer = setTimeout(redraw, REDRAW_DELAY);
  else redraw();
}

function redraw() {
  const [width, height] = [sheet.clientWidth / view.zoom, sheet.clientHeight / view.zoom];
  map.setAttribute("viewBox", `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
  map.style.transform = "";
  for (const labels of inMap(".labels")) {
    const isShown = view.zoom >= Number(labels.dataset.zoom ?? 0) && view.zoom < Number(labels.dataset.until ?? Infinity);
    labels.classList.toggle("off", !isShown);
    labels.setAttribute("font-size", `${12 / Math.max(view.zoom, LEAST_LETTERED)}`);
  }
  const isTooClose = Number(map.dataset.pixel) / view.zoom < FINEST_BASE && view.zoom > 2;
  for (const layer of inMap("[data-layer=base]")) layer.classList.toggle("off", isTooClose);
  drawn = view;
}

function drawScale() {
  const pixel = Number(map.dataset.pixel) / view.zoom;
  const power = 10 ** Math.floor(Math.log10(150 * pixel));
  const length = ([5, 2].find((digit) => digit * power <= 150 * pixel) ?? 1) * power;
  const inKilometres = map.dataset.unit === "m" && length >= 1000;
  const amount = Number((inKilometres ? length / 1000 : length).toPrecision(1));
  byId("length").textContent = `${amount} ${inKilometres ? "km" : map.dataset.unit}`;
  byId("bar").style.width = `${length / pixel}px`;
}

/** Fills a share of the screen with a box. @param {Box} box @param {number} share */
function fit(box, share) {
  const zoom = share * Math.min(sheet.clientWidth / box.width, sheet.clientHeight / box.height);
  show({ x: box.x + box.width / 2, y: box.y + box.height / 2, zoom: Math.min(zoom, 50) });
}

/** @param {number} right @param {number} down Screen pixels. */
function pan(right, down) {
  show({ x: view.x - right / view.zoom, y: view.y - down / view.zoom, zoom: view.zoom });
}

/** @param {number} factor @param {{clientX: number, clientY: number}} [about] */
function zoomBy(factor, about) {
  const box = sheet.getBoundingClientRect();
  const right = about ? about.clientX - box.left - box.width / 2 : 0;
  const down = about ? about.clientY - box.top - box.height / 2 : 0;
  const zoom = Math.min(Math.max(view.zoom * factor, ZOOMS[0]), ZOOMS[1]);
  const shift = 1 / view.zoom - 1 / zoom;
  show({ x: view.x + right * shift, y: view.y + down * shift, zoom });
}

/** @param {string | null | undefined} site */
function light(site) {
  for (const mark of inMap(".lit")) mark.classList.remove("lit");
  if (site) for (const mark of inMap(`[data-site="${site}"]`)) mark.classList.add("lit");
}

/** Dots and lines near the pointer come before the reach under it. @param {PointerEvent} event */
function hover({ clientX, clientY }) {
  const offsets = [[0, 0], [3, 0], [-3, 0], [0, 3], [0, -3]];
  const near = offsets.map(([x, y]) => document.elementFromPoint(clientX + x, clientY + y));
  const mark = near.find((element) => element && tips.has(element)) ?? near[0];
  const site = mark?.getAttribute("data-site");
  const text = (mark && tips.get(mark)) ?? siteTips.get(site ?? "");
  light(site);
  tip.hidden = !text;
  tip.textContent = text ?? "";
  const box = sheet.getBoundingClientRect();
  const [x, y] = [clientX - box.left, clientY - box.top];
  tip.style.left = `${Math.max(0, Math.min(x + 14, box.width - tip.offsetWidth))}px`;
  tip.style.top = `${y + 18 + tip.offsetHeight < box.height ? y + 18 : y - 12 - tip.offsetHeight}px`;
}

/** One pointer pans, and two pinch. @param {PointerEvent} event */
function move(event) {
  const last = pointers.get(event.pointerId);
  if (!last) return hover(event);
  tip.hidden = true;
  pointers.set(event.pointerId, event);
  pan((event.clientX - last.clientX) / pointers.size, (event.clientY - last.clientY) / pointers.size);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  if (!other) return;
  const [before, after] = [last, event].map((pointer) =>
    Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY));
  const [clientX, clientY] = [(event.clientX + other.clientX) / 2, (event.clientY + other.clientY) / 2];
  if (before > 0) zoomBy(after / before, { clientX, clientY });
}

/** Lists marks beside the map, each a button that goes there. @param {string} heading @param {SVGGraphicsElement[]} marks */
function list(heading, marks) {
  if (!marks.length) return;
  const count = marks.length > MOST_LISTED ? `first ${MOST_LISTED} of ${marks.length}` : marks.length;
  byId("lists").appendChild(document.createElement("h2")).textContent = `${heading} (${count})`;
  for (const mark of marks.slice(0, MOST_LISTED)) {
    const [name, ...details] = (tips.get(mark) ?? "").split("\n");
    const button = byId("lists").appendChild(document.createElement("button"));
    button.textContent = name;
    button.appendChild(document.createElement("small")).textContent = details.at(-1) ?? "";
    const site = mark.dataset.site;
    button.onpointerenter = button.onfocus = () => light(site);
    button.onclick = () => fit((inMap(`[data-layer=reaches] [data-site="${site}"]`)[0] ?? mark).getBBox(), 0.6);
  }
}

function listen() {
  sheet.onpointerdown = (event) => {
    hover(event);
    pointers.set(event.pointerId, event);
    sheet.setPointerCapture(event.pointerId);
  };
  sheet.onpointermove = move;
  sheet.onpointerup = sheet.onpointercancel = (event) => pointers.delete(event.pointerId);
  sheet.onpointerleave = (event) => (tip.hidden ||= event.pointerType === "mouse");
  sheet.ondblclick = (event) => zoomBy(2, event);
  sheet.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoomBy(2 ** (-event.deltaY / (event.deltaMode ? 8 : 300)), event);
  }, { passive: false });
  byId("in").onclick = () => zoomBy(2);
  byId("out").onclick = () => zoomBy(0.5);
  byId("fit").onclick = () => fit(whole, 1);
  window.onresize = () => show(view);
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => pan(80, 0), ArrowRight: () => pan(-80, 0),
    ArrowUp: () => pan(0, 80), ArrowDown: () => pan(0, -80),
    "+": () => zoomBy(2), "=": () => zoomBy(2), "-": () => zoomBy(0.5),
  };
  sheet.parentElement?.addEventListener("keydown", (event) => keys[event.key]?.());
  for (const box of byId("legend").querySelectorAll("input")) {
    box.onchange = () => inMap(`[data-layer="${box.value}"]`).forEach((layer) => layer.classList.toggle("off", !box.checked));
  }
}

for (const title of inMap("title")) {
  const [mark, text] = [/** @type {Element} */ (title.parentElement), title.textContent ?? ""];
  const site = mark.getAttribute("data-site");
  tips.set(mark, text);
  if (site) siteTips.set(site, text);
  title.remove();
}
list("Holes, largest first", inMap('[data-layer=holes] path:not([d$="h0"])').filter((mark) => tips.has(mark)));
list("Gaps, longest first", inMap('[data-layer=gaps] path:not([d$="h0"])').filter((mark) => tips.has(mark)));
list("Sites", inMap("[data-layer=chosen] [data-site]"));
listen();
fit(whole, 1);
redraw();
