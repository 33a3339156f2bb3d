// One module: its glass, slides, link, stores, keys and messages. Each part of the state has a method of its name.
import { ask, byId, list, make, onSubmit, order } from "./common.js";
import { Glass } from "./glass.js";

const PLAIN_KEYS = 16; // as on a keypad of four by four
const USUAL_SECONDS = 5; // the width of a slide whose length is not known

const count = (number) => number.toLocaleString("en");

function placeItem({ text, line, source }, showsSource) {
  const item = make("li");
  if (line) item.append(make("b", "line", `line ${line}`), " ");
  item.append(make("span", "", text));
  if (showsSource && source) item.append(make("code", "", source));
  return item;
}

function gauge(name, share, figure) {
  const row = make("div", "gauge");
  const meter = make("meter");
  Object.assign(meter, { value: share, ariaLabel: name });
  row.title = name;
  row.append(make("span", "name", name), meter, make("span", "figure", figure));
  return row;
}

function describeSlide(button, { title, kind, seconds }, number) {
  const length = seconds ? ` · ${+seconds.toFixed(1)} s` : "";
  button.firstChild.textContent = title;
  button.lastChild.textContent = `${number} · ${kind}${length}`;
  button.style.flexGrow = Math.sqrt(seconds ?? USUAL_SECONDS);
}

export class Pane {
  constructor(model, stem) {
    this.model = model;
    this.root = byId("pane").content.firstElementChild.cloneNode(true);
    this.root.dataset.model = model.name;
    this.root.ariaLabel = model.part;
    this.find("h2").textContent = model.part;
    this.find("canvas").ariaLabel = `What the ${model.part} shows`;
    this.glass = new Glass(this.find("canvas"), model.cells);
    this.slides = [];
    this.offerSpeeds();
    for (const format of ["png", "gif"]) this.offerDownload(format, stem);
    onSubmit(this.find(".keys form"), () => this.order("key", this.find(".keys input").value));
  }

  find(selector) {
    return this.root.querySelector(selector);
  }

  order(name, text) {
    order(name, text, { model: this.model.name });
  }

  offerSpeeds() {
    const select = this.find(".baud");
    for (const baud of this.model.bauds) select.add(new Option(`${baud} baud`, baud));
    select.add(new Option("Ideal link", "ideal"));
    select.addEventListener("change", () => this.order("baud", select.value));
  }

  // The file is fetched first, so that a refusal is shown and not saved.
  offerDownload(format, stem) {
    const link = this.find(`.${format}`);
    link.href = `${this.model.name}.${format}`;
    link.download = `${stem}-${this.model.name}.${format}`;
    link.addEventListener("click", async (event) => {
      event.preventDefault();
      const response = await ask(link.href);
      if (!response) return;
      URL.revokeObjectURL(this.saved);
      this.saved = URL.createObjectURL(await response.blob());
      Object.assign(make("a"), { href: this.saved, download: link.download }).click();
    });
  }

  setup(model, setup) {
    const hasHost = setup.kind === "source" && !setup.flash;
    this.root.hidden = !model.shown;
    this.find(".baud").value = model.baud || "ideal";
    this.find(".link").hidden = !hasHost && setup.kind !== "capture";
    this.find(".keys").hidden = !(model.keys && hasHost);
  }

  picture(picture) {
    this.glass.show(picture);
  }

  outline(outline) {
    const timeline = this.find(".timeline");
    const slides = list(outline.slides);
    for (const button of this.slides.splice(slides.length)) button.remove();
    slides.forEach((slide, i) => {
      this.slides[i] ??= timeline.appendChild(this.slideButton(i + 1));
      describeSlide(this.slides[i], slide, i + 1);
    });
    timeline.hidden = slides.length === 0;
    this.showStorage(list(outline.stores), list(outline.costs));
    this.showKeys(list(outline.keys));
    this.progress(this.lastProgress ?? false);
  }

  // It is kept from one outline to the next, so that neither a click nor the focus is lost.
  slideButton(number) {
    const button = make("button", "slide");
    button.append(make("span", "title"), make("small"));
    button.addEventListener("click", () => this.order("slide", number));
    return button;
  }

  showStorage(stores, costs) {
    const most = Math.max(...costs.map((cost) => cost.bytes));
    const storeRow = ({ name, used, size }) => gauge(name, used / size, `${count(used)} of ${count(size)} bytes`);
    const costRow = ({ line, text, source, bytes }) => {
      const name = [line && `line ${line}`, text, source].filter(Boolean).join(" · ");
      return gauge(name, bytes / most, `${count(bytes)} bytes`);
    };
    this.find(".storage").hidden = stores.length === 0;
    this.find(".stores").replaceChildren(...stores.map(storeRow));
    this.find(".costs").replaceChildren(...costs.map(costRow));
  }

  showKeys(bound) {
    if (JSON.stringify(bound) === this.bound) return;
    this.bound = JSON.stringify(bound);
    const plain = Array.from({ length: PLAIN_KEYS }, (_, i) => ({ code: i + 1 }));
    const buttons = (bound.length ? bound : plain).map((key) => {
      const button = make("button", "", key.order ? `${key.code}: ${key.order}` : key.code);
      button.addEventListener("click", () => this.order("key", key.code));
      return button;
    });
    this.find(".keypad").replaceChildren(...buttons);
    if (bound.length) this.find(".keys").open = true;
  }

  progress(progress) {
    const resting = list(progress.resting);
    const hasTurned = progress.slide !== this.lastProgress?.slide;
    this.lastProgress = progress;
    this.slides.forEach((button, i) => {
      const isUp = progress.slide === i + 1;
      const rests = resting.includes(i + 1);
      button.ariaCurrent = isUp ? "true" : null;
      button.ariaDisabled = rests ? "true" : null;
      button.title = rests ? "Not due at this date and time" : button.firstChild.textContent;
      button.style.setProperty("--done", isUp ? progress.done ?? 1 : 0);
      if (isUp && hasTurned) this.reveal(button);
    });
    this.showState();
  }

  // Scrolls the timeline alone, and never the page.
  reveal(button) {
    const timeline = button.parentElement;
    timeline.scrollLeft = button.offsetLeft - (timeline.clientWidth - button.offsetWidth) / 2;
  }

  // The nearest slide that is due, forwards (1) or back (-1).
  neighbour(by) {
    const total = this.slides.length;
    const from = (this.lastProgress?.slide ?? 1) - 1;
    for (let tried = 1; tried <= total; tried++) {
      const i = (from + by * tried + total) % total;
      if (!this.slides[i].ariaDisabled) return i + 1;
    }
  }

  busy(isBusy) {
    this.isBusy = isBusy;
    this.showState();
  }

  showState() {
    const { alert, off, slide, resting } = this.lastProgress || {};
    let state = "";
    if (resting && !slide) state = "No slide is due";
    if (off) state = "Off by schedule";
    if (alert) state = "Alert";
    if (this.isBusy) state = "Working…";
    this.find(".state").textContent = state;
  }

  link(link) {
    const { load = 0, bytes = 0, backlog = 0 } = link;
    const queued = backlog >= 0.05 ? ` · ${backlog.toFixed(1)} s queued` : "";
    this.find(".load").value = load;
    this.find(".traffic").textContent = `${Math.round(100 * load)} % load · ${count(bytes)} bytes${queued}`;
  }

  mistakes(mistakes) {
    this.root.classList.toggle("failed", Boolean(mistakes));
    this.find(".mistakes").hidden = !mistakes;
    this.find(".mistakes").replaceChildren(...list(mistakes).map((place) => placeItem(place, true)));
  }

  notes(notes) {
    const log = this.find(".notes");
    log.replaceChildren(...list(notes).map((place) => placeItem(place, false)));
    log.hidden = list(notes).length === 0;
    log.scrollTop = log.scrollHeight;
  }
}
