// What is computed after the first picture: a slider's frames, or a slow chart.
// Its stamp tells which state of the page it fits.

import { announce } from "./dom.js";

const MOST_KEPT = 40;
const deliveries = new Map();

export function deliver({ stamp, json }) {
  deliveries.delete(stamp);
  deliveries.set(stamp, { json });
  if (deliveries.size > MOST_KEPT) deliveries.delete(deliveries.keys().next().value);
  announce("delivered");
}

export function isDelivered(stamp) {
  return deliveries.has(stamp);
}

export function delivered(stamp) {
  const found = deliveries.get(stamp);
  return found && (found.parsed ??= JSON.parse(found.json));
}

// Only the newer half, since deliveries that are on their way may push out the older.
export function heldStamps() {
  return [...deliveries.keys()].slice(-MOST_KEPT / 2);
}
