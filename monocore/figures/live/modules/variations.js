// The table of variations. Python writes its HTML; this fits, lights and reveals it.

import { announce, define, Part } from "./dom.js";

const ROWS = 3;

export class Variations extends Part {
  revealed = ROWS;

  connect() {
    const changes = new MutationObserver(() => this.fit());
    const sizes = new ResizeObserver(() => this.fit());
    changes.observe(this, { childList: true, subtree: true });
    sizes.observe(this);
    this.connection.signal.onabort = () => {
      changes.disconnect();
      sizes.disconnect();
      announce("light", null);
    };
    this.onpointerover = ({ target }) => this.light(target);
    this.onpointerleave = ({ pointerType }) => pointerType !== "touch" && this.light(null);
    const { signal } = this.connection;
    document.fonts.addEventListener("loadingdone", () => this.fit(), { signal });
    this.addEventListener("focusin", ({ target }) => this.light(target), { signal });
    this.addEventListener("focusout", () => this.light(null), { signal });
    this.listen("mc-point", ({ detail }) => this.mark(this.columnAt(detail.place)));
    this.listen("mc-preview", () => this.light(null));
    this.listen("mc-subject", () => this.revealed < ROWS && this.reveal(0));
    for (const button of this.querySelectorAll("button")) {
      button.onclick = () => this.turn(button.dataset.remote === "next" ? 1 : -1);
    }
    this.reveal(this.revealed);
  }

  // A label shrinks into its place, so that a longer form of it moves nothing.
  fit() {
    const labels = /** @type {HTMLElement[]} */ ([...this.querySelectorAll(".mc-fit > *")]);
    const scales = labels.map(({ offsetWidth, offsetHeight, parentElement: place }) =>
      Math.min(1, place.clientWidth / offsetWidth, place.clientHeight / offsetHeight)
    );
    labels.forEach(({ style }, i) => style.scale = String(scales[i] || 1));
  }

  /** @returns {HTMLElement[]} */
  get columns() {
    return /** @type {HTMLElement[]} */ ([...this.querySelectorAll("[data-from]")]);
  }

  columnAt(place) {
    return this.columns.find(({ dataset }) => +dataset.from < place && place < +dataset.to);
  }

  mark(chosen) {
    for (const column of this.columns) column.classList.toggle("mc-lit", column === chosen);
  }

  // The graph shows the stretch, or the point, of the column that holds this element.
  light(element) {
    const column = element?.closest("[data-from]");
    this.mark(column);
    announce("light", column ? [+column.dataset.from, +column.dataset.to] : null);
  }

  // From the whole table, the next step is the empty one.
  turn(step) {
    this.reveal(step > 0 && this.revealed === ROWS ? 0 : Math.max(this.revealed + step, 0));
  }

  reveal(rows) {
    this.revealed = rows;
    this.dataset.revealed = String(rows);
    this.closest("mc-stage")?.classList.toggle("mc-withheld", rows < ROWS);
    const next = this.querySelector("[data-remote=next]");
    if (next) next.textContent = rows === ROWS ? "Row by row" : "Next row";
  }
}

define("mc-variations", Variations);
