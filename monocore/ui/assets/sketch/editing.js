// A sketch is a list of points [x, y] in order of x. Each edit gives a new list.
// The sheet is { x: [low, high], y: [low, high] }: nothing can be drawn outside it.

import { heightAt } from "../../../figures/live/modules/points.js";

const JOIN = 0.04; // of the height: a stroke that ends so near the old curve joins it
const EDGE = 0.02; // of the width: one that ends so near the edge reaches it

export const clamped = (value, [low, high]) => Math.min(Math.max(value, low), high);
export const asCurve = (points) => [points.map(([x]) => x), points.map(([, y]) => y)];
const span = ([low, high]) => high - low;

// A hand that goes back draws over what it has just drawn.
export function extended(stroke, last, point) {
  const [low, high] = [Math.min(last[0], point[0]), Math.max(last[0], point[0])];
  const kept = stroke.filter((old) =>
    old[0] !== point[0] && (old === last || old[0] < low || old[0] > high)
  );
  return [...kept, point].sort((a, b) => a[0] - b[0]);
}

// Outside the stroke nothing changes, so each of its ends joins the old curve or jumps.
export function overdrawn(points, stroke, sheet) {
  const [drawn, curve] = [[...stroke], asCurve(points)];
  if (drawn[0][0] - sheet.x[0] < EDGE * span(sheet.x)) drawn.unshift([sheet.x[0], drawn[0][1]]);
  if (sheet.x[1] - drawn.at(-1)[0] < EDGE * span(sheet.x)) {
    drawn.push([sheet.x[1], drawn.at(-1)[1]]);
  }
  const [before, after] = [0, drawn.length - 1].map((position) => {
    const [x, y] = drawn[position];
    if (sheet.x.includes(x)) return [];
    const old = [
      x,
      (position === 0 && points.find((point) => point[0] === x)?.[1]) || heightAt(curve, x),
    ];
    if (Math.abs(old[1] - y) > JOIN * span(sheet.y)) return [old];
    drawn[position] = old;
    return [];
  });
  const [start, stop] = [drawn[0][0], drawn.at(-1)[0]];
  return [
    ...points.filter(([x]) => x < start),
    ...before,
    ...drawn,
    ...after,
    ...points.filter(([x]) => x > stop),
  ];
}

// The ends move only up and down. A point that meets its neighbour makes a jump with it.
export function movedPoint(points, position, [x, y], sheet) {
  const room = (step) => {
    const [next, beyond] = [points[position + step], points[position + 2 * step]];
    return next[0] - (!beyond || beyond[0] === next[0] ? step * span(sheet.x) / 200 : 0);
  };
  const isEnd = position === 0 || position === points.length - 1;
  const [low, high] = isEnd ? [] : [room(-1), room(1)];
  const place = isEnd || low > high ? points[position][0] : clamped(x, [low, high]);
  return points.with(position, [place, clamped(y, sheet.y)]);
}

export function withJump(points, position, sheet) {
  const [x, y] = points[position];
  const step = span(sheet.y) / 4;
  return points.toSpliced(position + 1, 0, [x, y - step < sheet.y[0] ? y + step : y - step]);
}
