import { $, complain, live, post, rove, show } from "./live.js";

const editor = $("#text");
const tabs = [...document.querySelectorAll("[role=tab]")];
const measurements = new Map(); // files by name
const selfMeasured = new WeakSet(); // files that are both spec and measurements
let spec = null; // the file that the editor's text came from
let earlier; // the arguments with which replaceText would undo itself
let converted = "";

// ------------------------------------------------------------------------------------ requests

function specForm(extra = {}, form = new FormData()) {
  const fields = { text: editor.value, standard: $("#standard").value, ...extra };
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return form;
}

function checkForm() {
  const form = specForm(spec ? { spec } : {}, new FormData($("#options")));
  for (const file of measurements.values()) form.append("data", file);
  refuseLarge([spec, ...measurements.values()]);
  return form;
}

/** The server would refuse them too, but a browser may not read its answer while still sending. */
function refuseLarge(files) {
  const limit = Number(document.body.dataset.uploadBytes);
  if (files.reduce((sum, file) => sum + (file?.size ?? 0), 0) <= limit) return;
  throw new Error(`That is more than the ${limit / 1e6} MB this page takes. The fcfc command takes more.`);
}

const review = live({
  url: "/workbench/review",
  elements: [$("#findings"), $("#explanation")],
  body: specForm,
  onAnswer({ findings, html }) {
    show($("#findings"), findings);
    show($("#explanation"), html);
  },
});

const convert = live({
  url: "/workbench/convert",
  elements: [$("#conversion")],
  body: () => ($("#convert").hidden ? null : specForm({ to: $("#to").value })),
  onAnswer({ html, text }) {
    converted = text;
    show($("#conversion"), html);
  },
});

const report = live({
  url: "/workbench/check",
  elements: [$("#report")],
  pause: 400,
  body: () => ($("#check").hidden || !measurements.size ? null : checkForm()),
  onAnswer({ html }) {
    show($("#report"), html);
    $("#downloads").hidden = false;
  },
});

function check() {
  $("#downloads").hidden = true;
  $("#downloading").replaceChildren();
  report();
}

function changed() {
  // Unseen copies of the lines wrap as the editor's do: they place the numbers, and size it.
  const copies = document.createDocumentFragment();
  for (const line of editor.value.split("\n")) {
    copies.appendChild(document.createElement("div")).textContent = line || " ";
  }
  $("#gutter").replaceChildren(copies);
  review();
  convert();
  check();
}

/** Run an action, and say in an element why it failed. */
async function attempt(element, action) {
  try {
    await action();
  } catch (error) {
    complain(element, error);
  }
}

// -------------------------------------------------------------------------------------- editor

/** Type over the selection. execCommand is the only way to edit that Ctrl-Z can undo. */
function type(text) {
  editor.focus();
  if (document.execCommand("insertText", false, text)) return;
  editor.setRangeText(text, editor.selectionStart, editor.selectionEnd, "end");
  changed();
}

/** That is too slow for a whole text, so a button brings back what this replaces. */
function replaceText(text, file = spec, notice = file === spec ? $("#opened").innerHTML : "") {
  earlier = [editor.value, spec, $("#opened").innerHTML];
  $("#undo").hidden = false;
  if (file !== spec && spec && measurements.get(spec.name) === spec) measurements.delete(spec.name);
  if (selfMeasured.has(file) && file !== spec) measurements.set(file.name, file);
  spec = file;
  show($("#opened"), notice);
  editor.value = text;
  editor.setSelectionRange(0, 0);
  editor.focus({ preventScroll: true });
  $(".editing").scrollTo(0, 0);
  listFiles();
  changed();
}

function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

const stem = () => spec?.name.replace(/\.[^.]*$/, "") ?? "spec";

editor.addEventListener("input", changed);
$("#standard").addEventListener("input", changed);
$("#undo").addEventListener("click", () => replaceText(...earlier));
$("#save").addEventListener("click", () => save(new Blob([editor.value]), `${stem()}.fcf`));

rove($("#palette"));
$("#palette").addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button) type(button.value);
});

$("#findings").addEventListener("click", ({ target }) => {
  if (target.dataset.start) {
    editor.focus({ preventScroll: true });
    editor.setSelectionRange(target.dataset.start, target.dataset.end);
    $("#gutter").children[target.dataset.line - 1].scrollIntoView({ block: "nearest" });
  } else if (target.id === "fix") {
    attempt($("#findings"), async () => {
      const before = editor.value;
      const { text } = await (await post("/workbench/fix", specForm())).json();
      if (editor.value === before) replaceText(text);
    });
  }
});

// --------------------------------------------------------------------------------------- files

/** A copy, so that what is downloaded is the report on what was checked. */
async function snapshot(file) {
  refuseLarge([file]);
  try {
    return new File([await file.arrayBuffer()], file.name);
  } catch {
    throw new Error(`${file.name} cannot be read.`);
  }
}

let opening;

async function openSpec([chosen]) {
  opening = chosen;
  const form = new FormData();
  const file = await snapshot(chosen);
  form.set("spec", file);
  const { text, html, measured } = await (await post("/workbench/open", form)).json();
  if (opening !== chosen) return;
  if (measured) selfMeasured.add(file);
  $("#unopened").replaceChildren();
  replaceText(text, file, html);
  if (measured) select($("#check-tab"));
}

async function addMeasurements(files) {
  select($("#check-tab"));
  for (const file of await Promise.all(files.map(snapshot))) measurements.set(file.name, file);
  $("#unread").replaceChildren();
  listFiles();
}

function listFiles() {
  const items = [...measurements.keys()].map((name) => {
    const item = Object.assign(document.createElement("li"), { textContent: name });
    const remove = Object.assign(document.createElement("button"), { textContent: "✕" });
    remove.setAttribute("aria-label", `Remove ${name}`);
    remove.addEventListener("click", () => {
      measurements.delete(name);
      listFiles();
      $("#add").focus();
    });
    item.append(remove);
    return item;
  });
  $("#files").replaceChildren(...items);
  check();
}

/** Files reach `take` from a button's chooser, or by being dropped on an area. */
function accept(button, input, area, problems, take) {
  const receive = (files) => files.length && attempt(problems, () => take(files));
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    receive([...input.files]);
    input.value = "";
  });
  for (const name of ["dragover", "dragleave", "drop"]) {
    area.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      area.classList.toggle("receiving", name === "dragover");
      if (name === "drop") receive([...event.dataTransfer.files]);
    });
  }
}

accept($("#open"), $("#spec-file"), $("#editor"), $("#unopened"), openSpec);
accept($("#add"), $("#data-files"), $("#views"), $("#unread"), addMeasurements);
for (const name of ["dragover", "drop"]) {
  // Left to the browser, a dropped file would take the place of the page and its text.
  addEventListener(name, (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
}

$("#opened").addEventListener("click", ({ target }) => {
  if (target.id === "close") replaceText("", null);
});

// --------------------------------------------------------------------------------------- views

function select(chosen) {
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    document.getElementById(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
  }
  convert();
  check();
}

rove($("[role=tablist]"), select);
for (const tab of tabs) tab.addEventListener("click", () => select(tab));

$("#to").addEventListener("input", convert);
$("#conversion").addEventListener("click", ({ target }) => {
  if (target.id === "apply") replaceText(converted);
});

$("#options").addEventListener("input", check);
$("#options").addEventListener("submit", (event) => event.preventDefault());
$("#downloads").addEventListener("click", ({ target }) => {
  const { form } = target.dataset;
  if (!form) return;
  attempt($("#downloading"), async () => {
    $("#downloading").textContent = "Writing the report…";
    const response = await post(`/workbench/report.${form}`, checkForm());
    save(await response.blob(), `${stem()}-report.${form}`);
    $("#downloading").replaceChildren();
  });
});

// The text outlasts a reload, or a visit to the calculator.
addEventListener("pagehide", () => sessionStorage.setItem("text", editor.value));
editor.value = sessionStorage.getItem("text") ?? editor.value;
addEventListener("pageshow", changed);
