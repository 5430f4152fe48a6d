// Messages to Python. Streamlit keeps only the last of several quick updates, so each one repeats those not yet
// acknowledged.

/** @type {{number: number, to: string, value: number | string, held: boolean}[]} */
let outbox = [];
let lastNumber = 0;
let knownLosses = 0;
/** @type {import("./types.js").SetState | null} */
let transmit = null;

/** @param {import("./types.js").SetState} setState @param {number} acknowledged @param {number} losses */
export function connect(setState, acknowledged, losses) {
  transmit = setState;
  lastNumber = Math.max(lastNumber, acknowledged);
  outbox = outbox.filter((message) => message.number > acknowledged);
  // A change of page can swallow the messages on their way. A new one takes them along again.
  if (losses !== knownLosses && outbox.length) setTimeout(() => send("arrived"));
  knownLosses = losses;
}

/** @param {string} to @param {number | string} value @returns {number} the message's number */
export function send(to, value = "", held = false) {
  lastNumber += 1;
  outbox.push({ number: lastNumber, to, value, held });
  transmit?.("messages", outbox);
  return lastNumber;
}

export function allAcknowledged() {
  return outbox.length === 0;
}
