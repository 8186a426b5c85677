// A handout has no server, so the frame that the slider stops at is the answer.

import { deliver, delivered } from "./deliveries.js";
import { announce } from "./dom.js";
import "./slider.js";
import "./stage.js";

const handout = JSON.parse(document.querySelector("script[type='application/json']").textContent);
const [ownStage, ownSlider] = ["mc-stage", "mc-slider"].map((tag) => document.querySelector(tag));

function restingAt({ charts, texts }) {
  const moved = (chart) => {
    const [own, next] = [chart.geometry, charts[chart.key]];
    const points = Object.entries(next.points).map((
      [n, [x, y]],
    ) => [n, [x, y ?? own.points[n][1]]]);
    const rest = chart.grab ? { ...own, ...next } : next;
    return {
      ...chart,
      geometry: { ...rest, points: { ...own.points, ...Object.fromEntries(points) } },
    };
  };
  const rows = handout.stage.rows.map((
    row,
  ) => (row.charts ? { ...row, charts: row.charts.map(moved) } : row));
  return { rows, texts };
}

deliver({ stamp: "all", json: handout.frames });
ownStage.update(handout.stage);
ownSlider.update({ ...handout.slider, stamp: "all", keys: true }, ({ value }) => {
  ownStage.update(restingAt(delivered("all")[handout.slider.texts.indexOf(value)]));
});
ownSlider.value.readOnly = true;
addEventListener("load", () => announce("plotly"));
