// A list of firms whose rows slide to their new places. A long field has breaks where firms are left out.

import { add, keepCount, setAttributes, setText, written } from "./dom.js";
import { lightUp, litFirm } from "./hand.js";
import { send } from "./post.js";

/** @typedef {import("./types.js").Stage} Stage */
/** `column` is the firm's in the board, or -1 for a pointed-at firm that the board leaves out.
 * @typedef {{firm: number, column: number, rank: number, gained: number}} Entry */

const SLIDE_TIME = 260; // a little over the transition in panels.css

/**
 * @param {HTMLElement} parent
 * @param {(cells: HTMLElement) => (entry: Entry) => void} makeCells builds the middle of a row, and returns its painter
 */
export function slidingRows(parent, makeCells) {
  const list = add(parent, "div", "rows");
  list.role = "list";
  /** @type {Map<number, ReturnType<typeof makeRow>>} */
  const rows = new Map();
  /** @type {HTMLElement[]} */
  const breaks = [];
  /** @type {Stage} */
  let stage;
  /** @type {number[]} */
  let listed = [];
  let settling = 0;
  list.addEventListener("pointerleave", () => lightUp(-1));

  /** @param {number} firm @param {number} line */
  function makeRow(firm, line) {
    const element = add(list, "div", "row");
    element.role = "listitem";
    element.style.setProperty("--line", String(line));
    const rank = add(element, "span", "rank");
    const name = add(element, "button", "firm");
    const paint = makeCells(element);
    const gain = add(element, "span", "gain");
    const open = add(element, "button", "open");
    setText(open, "›");
    element.addEventListener("pointermove", () => lightUp(firm));
    element.addEventListener("focusin", () => lightUp(firm));
    element.addEventListener("focusout", () => lightUp(-1));
    element.addEventListener("click", (event) => {
      const shown = stage.scene.firms[firm];
      if (shown) send(event.target === open ? "open" : shown.pinned ? "unpin" : "pin", shown.row);
    });
    return { element, rank, name, gain, open, paint };
  }

  /** @param {ReturnType<typeof makeRow>} row @param {Entry} entry @param {number} line */
  function fill(row, entry, line) {
    const firm = stage.scene.firms[entry.firm];
    const states = [firm.pinned && "pinned", entry.firm === litFirm() && "lit", entry.column < 0 && "guest"];
    setAttributes(row.element, { class: ["row", ...states.filter(Boolean)].join(" ") });
    row.element.inert = false;
    row.element.style.setProperty("--line", String(line));
    setText(row.rank, entry.rank ? written(entry.rank, 0) : "–");
    setText(row.name, firm.name);
    const title = [firm.full, firm.note, stage.words.pin].filter(Boolean).join("\n");
    setAttributes(row.name, { title, "aria-pressed": String(firm.pinned) });
    setAttributes(row.open, { title: stage.words.open, "aria-label": `${firm.name}: ${stage.words.open}` });
    setText(row.gain, entry.gained ? `${entry.gained > 0 ? "▲" : "▼"}${Math.abs(entry.gained)}` : "");
    row.gain.classList.toggle("fell", entry.gained < 0);
    row.paint(entry);
  }

  /** Moving an element would cut its slide short, so the order for keyboards and screen readers follows later. */
  function settle() {
    for (const [firm, row] of rows) {
      if (!row.element.inert) continue;
      row.element.remove();
      rows.delete(firm);
    }
    const elements = listed.flatMap((firm) => rows.get(firm)?.element ?? []);
    const present = [...list.children].filter((child) => elements.some((element) => element === child));
    if (elements.every((element, place) => element === present[place])) return;
    const focused = list.querySelector(":focus");
    list.append(...elements);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }

  /**
   * @param {Stage} current
   * @param {import("./types.js").Listing | undefined} board
   * @param {number} at
   * @param {(firm: import("./types.js").Firm) => number} rankAtRest
   */
  function draw(current, board, at, rankAtRest) {
    stage = current;
    const { entries, gaps, lines } = board ? laidOut(board, at) : { entries: [], gaps: [], lines: 0 };
    list.style.setProperty("--lines", String(Math.max(lines, stage.scene.rows)));
    const fold = gaps[0]?.line ?? lines;
    listed = entries.map(({ entry }) => entry.firm);

    const lit = stage.scene.firms[litFirm()];
    const rank = lit ? rankAtRest(lit) : 0;
    const home = lit && !listed.includes(litFirm()) && (gaps.findLast((gap) => gap.from < rank) ?? gaps[0]);
    if (home) entries.push({ entry: { firm: litFirm(), column: -1, rank, gained: 0 }, line: home.line });

    const entering = entries.filter(({ entry }) => !rows.has(entry.firm));
    const slides = rows.size > 0 && entering.some(({ entry }) => entry.column >= 0);
    for (const { entry, line } of entering) rows.set(entry.firm, makeRow(entry.firm, slides ? fold : line));
    // A new row starts in the break, and has to be styled there before it can slide out of it.
    if (slides) for (const { entry } of entering) getComputedStyle(rows.get(entry.firm)?.element ?? list).opacity;
    const staying = new Set(entries.map(({ entry }) => entry.firm));
    for (const [firm, row] of rows) {
      if (staying.has(firm) || row.element.inert) continue;
      row.element.inert = true;
      row.element.style.setProperty("--line", String(fold));
    }
    for (const { entry, line } of entries) {
      const row = rows.get(entry.firm);
      if (row) fill(row, entry, line);
    }

    keepCount(breaks, gaps.length, () => add(list, "div", "break"));
    for (const [place, gap] of gaps.entries()) {
      breaks[place].style.setProperty("--line", String(gap.line));
      breaks[place].hidden = gap === home;
      setText(breaks[place], stage.words.skipped.replace("#", written(gap.count, 0)));
    }
    clearTimeout(settling);
    settling = setTimeout(settle, SLIDE_TIME);
  }

  return { draw };
}

/** The board's firms in order, each once, with a line left for every break.
 * @param {import("./types.js").Listing} board @param {number} at */
function laidOut(board, at) {
  const columns = new Map(board.place[at].map((place, column) => [place, column]));
  const entries = [];
  const gaps = [];
  let next = 0;
  for (const [place, column] of [...columns].sort(([one], [other]) => one - other)) {
    const [firm, rank, gained] = [board.firm, board.rank, board.gained].map((cells) => cells[at][column]);
    if (rank && place > next) gaps.push({ from: next, count: place - next, line: entries.length + gaps.length });
    entries.push({ entry: { firm, column, rank, gained }, line: entries.length + gaps.length });
    next = place + 1;
  }
  return { entries, gaps, lines: entries.length + gaps.length };
}
