// The reverse of finlib/live/packing.py. A board is unpacked when a slider first needs it.

const TYPES = { int8: Int8Array, int16: Int16Array, int32: Int32Array, float64: Float64Array };

/** @type {WeakMap<import("./types.js").PackedFrames, import("./types.js").Frames>} */
const unpackedFrames = new WeakMap();

/** @param {import("./types.js").PackedFrames} frames */
export function unpacked(frames) {
  const known = unpackedFrames.get(frames);
  if (known) return known;
  const boards = Object.entries(frames.boards).map(([name, board]) => [
    name,
    Object.fromEntries(Object.entries(board).map(([key, array]) => [key, linesOf(array)])),
  ]);
  /** @type {import("./types.js").Frames} */
  const whole = Object.fromEntries(boards);
  unpackedFrames.set(frames, whole);
  return whole;
}

/** @param {import("./types.js").Packed} array */
function linesOf({ shape: [count, width], type, scale, cells }) {
  const text = atob(cells);
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place += 1) bytes[place] = text.charCodeAt(place);
  const numbers = [...new TYPES[type](bytes.buffer)].map((cell) => cell / scale);
  return Array.from({ length: count }, (_unused, line) => {
    const start = (line * (width ?? 1)) % (numbers.length || 1);
    return width === undefined ? numbers[start] : numbers.slice(start, start + width);
  });
}
