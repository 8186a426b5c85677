// A slider that shows frames computed in Python while it moves, and reports its value on release.
// It does no mathematics. Without frames or charts it is a plain slider.

const previews = (window.monocorePreviews ??= new Map()); // by slider id
const sliders = (window.monocoreSliders ??= new Map());
const GAP = 65535;
const SWEEP_MS = 5000;
const ICONS = { play: "M4 2l10 6-10 6z", pause: "M3 2h4v12H3zM9 2h4v12H9z" };

const chartOf = (key) => document.querySelector(`.st-key-chart-${key} .js-plotly-plot`);

function unpack(values) {
  if (Array.isArray(values)) return values;
  const bytes = Uint8Array.from(atob(values.counts), (c) => c.charCodeAt(0));
  return Array.from(new Uint16Array(bytes.buffer), (n) => (n === GAP ? null : values.low + n * values.step));
}

function draw(frame) {
  for (const [name, text] of Object.entries(frame.texts)) {
    for (const slot of document.querySelectorAll(`[data-live="${name}"]`)) slot.textContent = text;
  }
  const instant = { transition: { duration: 0 }, frame: { duration: 0, redraw: false }, mode: "immediate" };
  const drawn = Object.entries(frame.charts).map(async ([key, traces]) => {
    const data = traces.map(([, x, y]) => ({ x: unpack(x), ...(y && { y: unpack(y) }) }));
    await window.Plotly.animate(chartOf(key), { data, traces: traces.map(([n]) => n) }, instant);
  });
  return Promise.allSettled(drawn);
}

class Slider {
  constructor(root) {
    for (const part of ["play", "name", "value", "low", "high", "slider"]) this[part] = root.querySelector(`.${part}`);
    this.slider.oninput = () => this.moveTo(this.slider.valueAsNumber);
    this.slider.onchange = () => this.commit(this.byKey ? 150 : 0);
    this.slider.onkeydown = () => this.take(true);
    this.slider.onpointerdown = () => this.take(false);
    // A drag that ends where it began fires no change, yet its preview must be replaced.
    this.slider.onpointerup = this.slider.onpointercancel = () => this.moved && this.commit(0);
    for (const field of [this.value, this.low, this.high]) field.onchange = () => this.commit(0);
    this.play.onclick = () => (this.playing ? this.commit(0) : this.sweep());
    this.onClick = (event) => this.followClick(event);
    document.addEventListener("click", this.onClick, true);
    this.setPlaying(false);
  }

  update({ data, setTriggerValue }) {
    Object.assign(this, { data, send: setTriggerValue });
    this.name.textContent = data.label;
    this.slider.max = data.texts.length - 1;
    const names = { slider: "", value: "Value of ", low: "Lowest ", high: "Highest ", play: "Play or pause " };
    for (const [part, prefix] of Object.entries(names)) this[part].ariaLabel = prefix + data.label;
    this.low.hidden = this.high.hidden = !data.range;
    this.markReady();
    // An answer to an older change must not pull the slider back.
    if (this.moved || (this.serial && this.serial !== data.seen)) return;
    this.slider.value = data.index;
    this.slider.ariaValueText = data.value;
    [data.value, ...(data.range ?? [])].forEach((text, i) => {
      const field = [this.value, this.low, this.high][i];
      if (!field.matches(":focus") || text !== field.defaultValue) field.value = field.defaultValue = text;
    });
  }

  get frames() {
    const sent = previews.get(this.data.id);
    return sent?.stamp === this.data.stamp ? (sent.parsed ??= JSON.parse(sent.frames)) : null;
  }

  markReady() {
    this.slider.dataset.ready = previews.get(this.data.id)?.stamp === this.data.stamp;
    if (this.moved) this.preview();
  }

  take(byKey) {
    this.byKey = byKey;
    this.setPlaying(false);
  }

  moveTo(index) {
    clearTimeout(this.timer);
    this.moved = true;
    this.slider.value = index;
    this.value.value = this.slider.ariaValueText = this.data.texts[index];
    this.preview();
  }

  // Draws the latest position only, however fast the hand moves.
  async preview() {
    this.stale = true;
    if (this.drawing) return;
    this.drawing = true;
    while (this.stale && this.moved) {
      this.stale = false;
      const frame = this.frames?.[this.slider.valueAsNumber];
      if (frame) await Promise.race([draw(frame), new Promise((done) => setTimeout(done, 250))]);
    }
    this.drawing = false;
  }

  commit(delay) {
    this.setPlaying(false);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.moved = false;
      this.serial = Math.random().toString(36);
      this.send("change", { value: this.value.value, low: this.low.value, high: this.high.value, serial: this.serial });
    }, delay);
  }

  setPlaying(playing) {
    this.playing = playing;
    this.play.ariaPressed = playing;
    this.play.querySelector("path").setAttribute("d", playing ? ICONS.pause : ICONS.play);
    cancelAnimationFrame(this.tick);
  }

  sweep() {
    this.setPlaying(true);
    const last = this.data.texts.length - 1;
    const first = this.slider.valueAsNumber < last ? this.slider.valueAsNumber : 0;
    const start = performance.now();
    const step = () => {
      const index = Math.min(last, first + Math.floor(((performance.now() - start) / SWEEP_MS) * last));
      if (index !== this.slider.valueAsNumber) this.moveTo(index);
      if (index === last) this.commit(0);
      else this.tick = requestAnimationFrame(step);
    };
    step();
  }

  followClick(event) {
    const chart = this.data.chart && chartOf(this.data.chart);
    if (!chart?.contains(event.target) || !event.target.matches(".nsewdrag")) return;
    const x = chart._fullLayout.xaxis.p2d(event.clientX - event.target.getBoundingClientRect().left);
    const gaps = this.data.values.map((value) => Math.abs(value - x));
    this.moveTo(gaps.indexOf(Math.min(...gaps)));
    this.commit(0);
  }

  remove() {
    this.setPlaying(false);
    document.removeEventListener("click", this.onClick, true);
  }
}

export default function (component) {
  const { data, parentElement } = component;
  if (data.frames) {
    previews.set(data.id, data);
    sliders.get(data.id)?.markReady();
    return;
  }
  const slider = (parentElement.slider ??= new Slider(parentElement));
  sliders.set(data.id, slider);
  slider.update(component);
  return () => slider.remove();
}
