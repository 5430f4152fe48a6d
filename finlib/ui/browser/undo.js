// Undo and redo of settings. This panel is on every page, so it also carries the messages of the others.

import { add, setAttributes, setText } from "./dom.js";
import { stream } from "./hand.js";
import { connect, send } from "./post.js";

/** @typedef {{name: string, possible: boolean}} Step */

// Streamlit adds an entry to the browser's history whenever the address changes, so Back would walk through every
// move. It offers no way to replace the entry instead. Another page still gets one of its own.
const pushState = history.pushState.bind(history);
history.pushState = (state, unused, url) => {
  const samePage = new URL(url ?? "", location.href).pathname === location.pathname;
  if (samePage) history.replaceState(state, unused, url);
  else pushState(state, unused, url);
};

/** @param {HTMLElement} root */
export function undoPanel(root) {
  const [undo, redo] = ["undo", "redo"].map((action) => {
    const button = add(root, "button", action);
    button.addEventListener("click", () => send(action));
    return button;
  });
  setAttributes(undo, { title: "Ctrl+Z", "aria-keyshortcuts": "Control+Z" });
  setAttributes(redo, { title: "Ctrl+Y", "aria-keyshortcuts": "Control+Y" });

  /** By the key's place, since a Ukrainian layout has other letters there. @param {KeyboardEvent} event */
  function shortcut(event) {
    const [target] = event.composedPath();
    const fields = "textarea, input:not([type=range], [type=radio], [type=checkbox], .exact:not(.typing))";
    const typing = target instanceof Element && target.matches(fields);
    if (typing || event.altKey || !(event.ctrlKey || event.metaKey) || !["KeyZ", "KeyY"].includes(event.code)) return;
    event.preventDefault();
    send(event.code === "KeyY" || event.shiftKey ? "redo" : "undo");
  }
  // One handler, not a listener: the panels of two pages overlap for a moment.
  window.onkeydown = shortcut;

  /** @param {import("./types.js").Data & {losses: number, undo: Step, redo: Step}} data
   * @param {import("./types.js").SetState} setState */
  function update(data, setState) {
    connect(setState, data.acknowledged, data.losses);
    setText(undo, data.undo.name);
    setText(redo, data.redo.name);
    undo.disabled = !data.undo.possible;
    redo.disabled = !data.redo.possible;
    stream();
  }

  return { update };
}
