// What the page's parts share. Text goes into the page only through textContent.
const NOTICE_MS = 6000;
let noticeTimer;

export const byId = (id) => document.getElementById(id);

// An empty list arrives as an empty object, and an absent one as false.
export const list = (value) => (Array.isArray(value) ? value : []);

export function make(tag, className, text) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  if (text !== undefined) element.textContent = text;
  return element;
}

export function notify(text, lasting) {
  const notice = byId("notice");
  clearTimeout(noticeTimer);
  notice.textContent = text;
  notice.hidden = false;
  if (!lasting) noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MS);
}

// The response, or nothing once the reason has been shown.
export async function ask(path, options) {
  try {
    const response = await fetch(path, options);
    if (response.ok) return response;
    notify(await response.text());
  } catch {
    notify("vfdlua preview does not answer.");
  }
}

// Orders go one at a time, so that they arrive as they were given.
let lastOrder = Promise.resolve();
export function order(name, text = "", query = {}) {
  const send = () => ask(`${name}?${new URLSearchParams(query)}`, { method: "POST", body: String(text) });
  lastOrder = lastOrder.then(send);
}

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}
