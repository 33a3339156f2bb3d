// Follows the preview's state, and turns the page's controls into orders.
import { byId, list, make, notify, onSubmit, order } from "./common.js";
import { Pane } from "./pane.js";

const PANE_PARTS = ["picture", "outline", "progress", "link", "mistakes", "notes", "busy"];
const state = {};
const panes = new Map();
const boxes = new Map();

const shownModels = () => state.setup.models.filter((model) => model.shown);
const shownParts = (part) => shownModels().map((model) => state[`${part} ${model.name}`]).filter(Boolean);

function build({ file, models }) {
  const name = file.split("/").pop();
  document.title = `${name} – vfdlua preview`;
  byId("file").textContent = name;
  byId("file").title = file;
  for (const model of [{ name: "all", part: "All" }, ...models]) {
    const button = make("button", "", model.part);
    button.value = model.name;
    button.addEventListener("click", () => order("show", model.name));
    byId("modules").append(button);
  }
  for (const model of models) {
    panes.set(model.name, new Pane(model, name.replace(/\.[^.]*$/, "")));
    byId("panes").append(panes.get(model.name).root);
  }
}

function showSetup(setup) {
  if (panes.size === 0) build(setup);
  document.body.classList.remove("starting");
  const shown = shownModels();
  const chosen = shown.length > 1 ? "all" : shown[0].name;
  for (const button of byId("modules").children) button.ariaPressed = String(button.value === chosen);
  for (const model of setup.models) panes.get(model.name).setup(model, setup);
  byId("panes").classList.toggle("several", shown.length > 1);
  byId("pause").textContent = setup.paused ? "Play" : "Pause";
  byId("flash").checked = Boolean(setup.flash);
  byId("flash-label").hidden = setup.kind !== "source";
  byId("inputs").hidden = setup.kind !== "source" || Boolean(setup.flash);
  byId("now").disabled = !setup.at;
}

function showClock({ time, wall }) {
  byId("wall").textContent = wall;
  byId("elapsed").textContent = `${time.toFixed(2)} s`;
  const [, day, clock] = wall.split(" ");
  const at = byId("at");
  if (!at.dataset.edited && at !== document.activeElement) at.value = `${day}T${clock.slice(0, 5)}`;
}

function valueBox({ name, rows }) {
  const label = make("label", "value");
  const box = make(rows ? "textarea" : "input");
  box.name = name;
  box.autocomplete = "off";
  box.addEventListener("input", () => order("value", box.value, { name }));
  label.append(make("span", "", name), box);
  return label;
}

// A box stays while its name does, so that a reload loses neither its text nor the focus.
function showValues() {
  const wanted = new Map(shownParts("outline").flatMap((outline) => list(outline.values)).map((v) => [v.name, v]));
  for (const [name, label] of boxes) {
    if (wanted.has(name)) continue;
    label.remove();
    boxes.delete(name);
  }
  for (const [name, value] of wanted) {
    if (boxes.has(name)) continue;
    boxes.set(name, byId("values").appendChild(valueBox(value)));
    boxes.get(name).control.value = new Map(Object.entries(state.setup.typed)).get(name) ?? "";
  }
  const texts = new Map(Object.entries(shownParts("progress")[0]?.values ?? {}));
  for (const [name, label] of boxes) label.control.placeholder = texts.get(name) ?? "";
  byId("live").hidden = boxes.size === 0;
  byId("alerting").hidden = !shownParts("outline").some((outline) => outline.takes_alerts);
  byId("dismiss").disabled = !shownParts("progress").some((progress) => progress.alert);
}

function show(parts) {
  Object.assign(state, parts);
  if (parts.setup) showSetup(parts.setup);
  if (parts.clock) showClock(parts.clock);
  for (const [name, pane] of panes) {
    for (const part of PANE_PARTS) if (`${part} ${name}` in parts) pane[part](parts[`${part} ${name}`]);
  }
  showValues();
}

// Each request is answered when there is something new.
async function follow() {
  for (let version = 0; ; ) {
    const news = await fetch(`state?since=${version}`).then((response) => response.json()).catch(() => null);
    if (!news) break;
    version = news.version;
    show(news.parts);
  }
  document.body.classList.add("ended");
  notify("The preview has ended. Run vfdlua preview again, and open the address that it prints.", true);
}

function turn(by) {
  const slide = panes.get(shownModels()[0].name).neighbour(by);
  if (slide) order("slide", slide);
}

const SHORTCUTS = new Map([
  [" ", () => byId("pause").click()],
  [".", () => byId("step").click()],
  ["r", () => byId("restart").click()],
  ["p", () => byId("power").click()],
  ["f", () => byId("flash").click()],
  ["arrowleft", () => turn(-1)],
  ["arrowright", () => turn(1)],
]);

// A key belongs to the control that has the focus, if that has a use for it.
document.addEventListener("keydown", (event) => {
  const action = SHORTCUTS.get(event.key.toLowerCase());
  const isTyping = event.target.matches("input:not([type=checkbox]), textarea, select");
  const isPressing = event.key === " " && event.target.matches("button, input, summary");
  if (!action || isTyping || isPressing || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

for (const name of ["step", "restart", "power", "dismiss"]) byId(name).addEventListener("click", () => order(name));
byId("pause").addEventListener("click", () => order(state.setup.paused ? "play" : "pause"));
byId("flash").addEventListener("change", (event) => order("flash", event.target.checked ? "on" : "off"));
byId("at").addEventListener("input", (event) => (event.target.dataset.edited = "yes"));
byId("now").addEventListener("click", () => {
  delete byId("at").dataset.edited;
  order("at");
});
onSubmit(byId("when"), () => order("at", byId("at").value));
onSubmit(byId("alerting"), () => order("alert", byId("alert").value));
follow();
