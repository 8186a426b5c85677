// What a chart shows at the place that is pointed at.

import { isInside, paintDot, paintLine } from "./canvas.js";
import { destination, heightAt } from "./points.js";
import { readingText } from "./ticks.js";

const SNAP = 5; // pixels

// The nearest drawn point, if one is near: for data, that is a row.
export function snapped({ spec, curves, axes }, pixel) {
  const place = axes.x.value(pixel);
  const first = spec.series.findIndex(({ kind }) => kind === "line");
  const nearest = (a, b) => (Math.abs(a - place) < Math.abs(b - place) ? a : b);
  const corner = curves[first]?.[0].reduce(nearest, Infinity);
  return Math.abs(axes.x.pixel(corner) - pixel) < SNAP ? corner : place;
}

// The named curves that have a value there.
function readings({ spec, curves }, place) {
  return spec.series
    .map((series, position) => ({ ...series, value: heightAt(curves[position], place) }))
    .filter(({ kind, name, value }) => kind === "line" && name && !isNaN(value));
}

function paintArrow(context, [from, top], to, colour, em) {
  const sign = Math.sign(to - from);
  const [tip, head] = [to - sign * 0.5 * em, 0.45 * em];
  paintLine(context, [[from, top], [tip, top]], colour, em / 9);
  const barbs = [[tip - sign * head, top - head / 1.6], [tip, top], [
    tip - sign * head,
    top + head / 1.6,
  ]];
  paintLine(context, barbs, colour, em / 9);
}

export function paintPointer(context, picture, place) {
  const { spec, curves, axes, theme } = picture;
  const left = axes.x.pixel(place);
  if (left < axes.left - 1 || left > axes.right + 1) return;
  paintLine(context, [[left, axes.top], [left, axes.bottom]], theme.faint, 1, [3, 3]);
  const dot = (centre, colour, fill = colour) => {
    if (isInside(axes, centre)) {
      paintDot(context, centre, { colour, fill, radius: axes.em / 3.2, width: axes.em / 5 });
    }
  };
  const top = axes.y.pixel(heightAt(curves[0], place));
  if (spec.showsSorting && curves[1][0].length && isInside(axes, [left, top])) {
    const arrival = axes.x.pixel(destination(curves[0], curves[1], place));
    if (Math.abs(arrival - left) > axes.em) {
      paintArrow(context, [left, top], arrival, theme.ink, axes.em);
    }
    dot([arrival, top], spec.series[1].colour);
    return dot([left, top], theme.ink);
  }
  for (const { colour, value } of readings(picture, place)) {
    dot([left, axes.y.pixel(value)], colour ?? theme.ink);
  }
}

// HTML: the names are labels that Python has escaped.
export function pointerText(picture, place, height) {
  const { spec, curves, axes } = picture;
  const text = ({ scale, range }, value) => readingText(scale, range, value);
  const parts = [`${spec.xLabel.html} = ${text(axes.x, place)}`];
  if (spec.series[0].z) {
    const cell = (centres, value) => Math.round((value - centres[0]) / (centres[1] - centres[0]));
    const drop = spec.series[0].z[cell(curves[0][1], height)]?.[cell(curves[0][0], place)];
    parts.push(
      `${spec.yLabel} = ${text(axes.y, height)}`,
      drop ? `drop ≈ ${drop.toPrecision(2)}` : "",
    );
  } else {parts.push(
      ...readings(picture, place).map(({ name, value }) => `${name} ≈ ${text(axes.y, value)}`),
    );}
  if (spec.showsSorting && curves[1][0].length && parts[1]) {
    parts[1] += `, sorted to ${text(axes.x, destination(curves[0], curves[1], place))}`;
  }
  return parts.filter(Boolean).map((part) => `<span>${part}</span>`).join("");
}

// The corner in which a box covers least of the curves. It does not move with the pointer.
export function freeCorner({ curves, axes }, { offsetWidth: width, offsetHeight: height }) {
  const room = Math.max(width, 11 * axes.em);
  const covered = (left, top) =>
    curves.flatMap((curve) =>
      [0, 1, 2, 3, 4, 5].map((i) => heightAt(curve, axes.x.value(left + i * room / 5)))
    )
      .filter((value) => Math.abs(axes.y.pixel(value) - top - height / 2) < height * 0.7).length;
  const [high, low] = [axes.top + 4, axes.bottom - height - 10];
  const corners = [[false, high], [true, low], [true, high], [false, low]].map((
    [isRight, top],
  ) => ({
    cost: covered(isRight ? axes.right - room : axes.left, top),
    place: [isRight ? axes.right - width - 4 : axes.left + 4, top],
  }));
  return corners.reduce((best, corner) => (corner.cost < best.cost ? corner : best)).place;
}
