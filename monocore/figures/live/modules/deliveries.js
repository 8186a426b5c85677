// What is computed after the first picture: a slider's frames, or a slow chart.

import { announce } from "./dom.js";

const deliveries = new Map();

export function deliver({ id, stamp, json }) {
  if (deliveries.get(id)?.stamp !== stamp) deliveries.set(id, { stamp, json });
  announce("delivered");
}

// A stamp tells whether a delivery fits the page as it is now.
export function isDelivered(id, stamp) {
  return deliveries.get(id)?.stamp === stamp;
}

export function delivered(id, stamp) {
  if (!isDelivered(id, stamp)) return null;
  const found = deliveries.get(id);
  return found.parsed ??= JSON.parse(found.json);
}
