// Sends each change in a sheet's preview at once, and puts the answer in place without moving the
// page. The server does all the reading, and the form works without this script.
"use strict";

const form = document.getElementById("preview");
// The form itself would not be sent while its reason or its tick is still missing.
const sender = document.getElementById("sender");
const announcer = document.getElementById("announcer");
const FIELDS = "select[id], input[id], textarea[id]";
const valueOf = (field) => (field.type === "checkbox" || field.type === "radio" ? field.checked : field.value);
let sent = new Map();
let before = null;
let waiting = null;
let leaving = false;

function send(button = "update") {
  clearTimeout(waiting);
  waiting = null;
  sent = new Map([...form.querySelectorAll(FIELDS)].map((field) => [field.id, valueOf(field)]));
  form.dataset.unsaved = "";
  form.setAttribute("aria-busy", "true");
  const values = { grid: button };
  htmx.ajax("POST", form.getAttribute("action"), { source: sender, values, target: "#reading", select: "#reading", swap: "outerHTML settle:0ms" })
    .catch(() => {}); // htmx:afterRequest says so on the page
}

function showChoice(field) {
  if (field.matches(".menu select")) field.previousElementSibling.textContent = field.selectedOptions[0]?.text;
}

// Arrow keys pass through several roles on their way to one.
function sendSoon() {
  clearTimeout(waiting);
  waiting = setTimeout(send, 300);
}

form.addEventListener("change", ({ target }) => {
  showChoice(target);
  if (!target.closest(".several, #submit")) sendSoon();
});
form.addEventListener("keydown", (event) => {
  const several = event.key === "Enter" && event.target.matches("input") && event.target.closest(".several");
  if (several) {
    event.preventDefault();
    several.querySelector("button").click();
  }
});
form.addEventListener("submit", (event) => {
  if (event.submitter?.name === "grid" && !("stale" in form.dataset)) {
    event.preventDefault();
    send(event.submitter.value);
  } else {
    clearTimeout(waiting);
    leaving = true;
  }
});

form.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // An error page, or the one for signing in again, must not take the place of the work.
  detail.shouldSwap &&= detail.xhr.responseText.includes('id="reading"');
  form.toggleAttribute("data-stale", !detail.shouldSwap);
  if (!detail.shouldSwap) return;
  const active = form.contains(document.activeElement) ? document.activeElement : null;
  const anchor = active?.closest(".progress") ? null : active;
  before = {
    focus: active?.id,
    caret: active?.type === "text" ? [active.selectionStart, active.selectionEnd] : null,
    top: anchor?.getBoundingClientRect().top,
    opened: [...form.querySelectorAll("details[id][open]")].map((each) => each.id),
    scrolled: [...form.querySelectorAll(".sheet, .progress")].map((each) => [each.id, each.scrollLeft, each.scrollTop]),
    // What was changed while the answer was on its way.
    since: [...form.querySelectorAll(FIELDS)].filter((field) => sent.get(field.id) !== valueOf(field)).map((field) => [field.id, valueOf(field)]),
  };
});

form.addEventListener("htmx:afterSettle", () => {
  if (!before) return;
  const { focus, caret, top, opened, scrolled, since } = before;
  const byId = (id) => (id ? document.getElementById(id) : null);
  before = null;
  for (const id of opened) byId(id)?.setAttribute("open", "");
  for (const [id, left, down] of scrolled) byId(id)?.scrollTo(left, down);
  for (const [id, value] of since) {
    if (!byId(id)) continue;
    byId(id)[typeof value === "boolean" ? "checked" : "value"] = value;
    showChoice(byId(id));
  }
  if (since.some(([id]) => id !== focus || !caret)) sendSoon();

  const wanted = form.querySelector("[autofocus]");
  const again = byId(focus);
  if (again && top !== undefined) window.scrollBy(0, again.getBoundingClientRect().top - top);
  if (wanted) {
    wanted.focus({ preventScroll: true });
    wanted.scrollIntoView({ block: "nearest", inline: "nearest" });
  } else if (again) {
    again.focus({ preventScroll: true });
    if (caret) again.setSelectionRange(...caret);
  } else if (focus?.startsWith("answer-")) {
    (byId("answer-1") ?? byId("update")).focus({ preventScroll: true });
  }
  announcer.textContent = [...form.querySelectorAll(".progress > :not(button)")].map((each) => each.textContent).join("; ");
});

form.addEventListener("htmx:afterRequest", () => form.removeAttribute("aria-busy"));
form.addEventListener("htmx:sendError", () => { form.dataset.stale = ""; });
window.addEventListener("beforeunload", (event) => {
  if ("unsaved" in form.dataset && !leaving) event.preventDefault();
  leaving = false;
});
