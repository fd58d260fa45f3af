// Asks the server and shows what it says. No rule of any standard is known here.

const speaker = document.createElement("p");
speaker.className = "unseen";
speaker.setAttribute("role", "status");
document.body.append(speaker);

export const $ = (selector) => document.querySelector(selector);

/** The server's response, or an Error with its message and the name of the field at fault. */
export async function post(url, body, signal) {
  let response;
  try {
    response = await fetch(url, { method: "POST", body, signal });
  } catch {
    throw new Error("The server does not answer. Is `fcfc serve` still running?");
  }
  if (response.ok) return response;
  const { error, field } = await response.json().catch(() => ({ error: response.statusText }));
  throw Object.assign(new Error(error), { field });
}

/** `html` is a template that the server rendered, with users' text escaped. */
export function show(element, html) {
  element.innerHTML = html;
  const headline = element.querySelector("[data-announce], .banner");
  if (headline) speaker.textContent = headline.textContent;
}

export function complain(element, error) {
  const message = document.createElement("p");
  message.className = "problem";
  message.setAttribute("role", "alert");
  message.textContent = error.message;
  element.replaceChildren(message);
  speaker.textContent = "";
  if (error.field) document.getElementsByName(error.field)[0]?.setAttribute("aria-invalid", "true");
}

/**
 * Keeps elements in step with the inputs, and returns the function to call when those change.
 *
 * From that call on the elements are busy, which hides their verdicts, and only the answer to the
 * newest request can end that. Where `body` gives null there is nothing to ask. `pause` is the
 * milliseconds without typing that a request waits for.
 */
export function live({ url, elements, body, onAnswer, pause = 120 }) {
  let timer, newest;
  const busy = (state) => {
    for (const element of elements) {
      element.setAttribute("aria-busy", state);
      element.inert = state;
    }
  };
  async function ask(request) {
    let answer, failure;
    try {
      const form = body();
      if (form) answer = await (await post(url, form, request.signal)).json();
    } catch (error) {
      failure = error;
    }
    if (request !== newest) return;
    for (const field of document.querySelectorAll("[aria-invalid]")) {
      if (elements[0].parentElement.contains(field)) field.removeAttribute("aria-invalid");
    }
    busy(false);
    if (answer) return onAnswer(answer);
    for (const element of elements) element.replaceChildren();
    if (failure) complain(elements[0], failure);
  }
  return () => {
    clearTimeout(timer);
    newest?.abort();
    newest = new AbortController();
    busy(true);
    timer = setTimeout(ask, pause, newest);
  };
}

/** Arrow keys move among the children, which are then one stop for the Tab key. */
export function rove(group, onMove = () => {}) {
  const items = [...group.children];
  group.addEventListener("focusin", ({ target }) => {
    for (const item of items) item.tabIndex = item === target ? 0 : -1;
  });
  group.addEventListener("keydown", (event) => {
    const at = items.indexOf(event.target);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const item = items.at(to % items.length);
    item.focus();
    onMove(item);
  });
}
