// A desirability curve. Its cut points are handles of the same sliders that stand beside it.

import { add, addShape, keepCount, percent, setAttributes, setText, shareOf, written } from "./dom.js";
import { hold, nearest, prepare, release, shownValue } from "./hand.js";
import { unpacked } from "./unpacking.js";

/** @param {HTMLElement} parent */
export function curvePanel(parent) {
  const panel = add(parent, "figure", "curve");
  const plot = add(panel, "div", "plot");
  const picture = addShape(plot, "svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none", role: "img" });
  const bandLayer = addShape(picture, "g");
  const firms = addShape(picture, "path", { class: "firms" });
  const line = addShape(picture, "path", { class: "line" });
  const caption = add(panel, "figcaption");
  const [low, note, high] = [0, 1, 2].map(() => add(caption, "span"));
  /** @type {SVGRectElement[]} */
  const bands = [];
  /** @type {HTMLElement[]} */
  const handles = [];
  /** @type {HTMLElement[]} */
  const guides = [];
  /** @type {import("./types.js").Curve} */
  let curve;
  let acknowledged = 0;

  /** @param {number} place */
  function makeHandle(place) {
    const handle = add(plot, "span", "handle");
    add(handle, "span");
    handle.addEventListener("pointerenter", () => prepare(curve.handles[place].slider.id));
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const { slider } = curve.handles[place];
      const { left, width } = plot.getBoundingClientRect();
      const [start, end] = curve.domain;
      const wanted = start + ((event.clientX - left) / width) * (end - start);
      hold(slider, shownValue(slider, acknowledged), nearest(slider.positions, wanted));
    });
    handle.addEventListener("lostpointercapture", release);
    return handle;
  }

  /** @param {import("./types.js").Stage} stage @param {import("./types.js").Frame} frame */
  function draw(stage, frame) {
    const board = frame.frames.curve ?? unpacked(stage.scene.rest).curve;
    panel.hidden = !(stage.scene.curve && board);
    if (!stage.scene.curve || !board) return;
    [curve, acknowledged] = [stage.scene.curve, stage.acknowledged];
    const at = frame.frames.curve ? frame.at : 0;
    /** @param {number} value */
    const across = (value) => shareOf(value, curve.domain);

    const points = board.line[at].map(
      (d, place, all) => `${(place / (all.length - 1)).toFixed(4)} ${(1 - d).toFixed(3)}`,
    );
    setAttributes(picture, { "aria-label": curve.title });
    setAttributes(line, { d: `M${points.join("L")}` });
    setAttributes(firms, { d: curve.firms.map((value) => `M${across(value).toFixed(4)} 1v-.06`).join("") });
    const edges = [0, ...board.cuts[at].map(across), 1];
    keepCount(bands, curve.bands.length, () => addShape(bandLayer, "rect", { height: 1 }));
    for (const [place, { name, colour }] of curve.bands.entries()) {
      setAttributes(bands[place], {
        x: edges[place],
        width: Math.max(0, edges[place + 1] - edges[place]),
        fill: colour,
      });
      setText(bands[place].firstElementChild ?? addShape(bands[place], "title"), name);
    }
    keepCount(guides, curve.handles.length, () => add(plot, "span", "guide"));
    keepCount(handles, curve.handles.length, makeHandle);
    for (const [place, { slider, d, label }] of curve.handles.entries()) {
      const value = shownValue(slider, acknowledged);
      guides[place].style.bottom = handles[place].style.bottom = percent(d);
      handles[place].style.left = percent(across(value));
      handles[place].title = slider.name;
      setText(guides[place], label);
      setText(handles[place].children[0], written(value, slider.decimals, slider.decimals + 2));
    }
    setText(low, written(curve.domain[0], 0, 4));
    setText(note, curve.note);
    setText(high, written(curve.domain[1], 0, 4));
  }

  return { draw };
}
