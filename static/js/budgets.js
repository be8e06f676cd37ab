// Keeps the budget editor from losing work or showing old totals. The server does all the sums.
"use strict";

const editor = document.getElementById("editor");
let leaving = false;

editor.addEventListener("input", () => { editor.dataset.unsaved = ""; });
editor.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
  else leaving = true;
});
// Enter would reload the page only to show the totals, which are there already.
editor.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
});
editor.addEventListener("htmx:afterRequest", ({ detail }) => {
  const updated = detail.successful && detail.xhr.responseURL.endsWith(detail.pathInfo.requestPath);
  editor.toggleAttribute("data-stale", !updated && detail.xhr.readyState !== XMLHttpRequest.UNSENT);
});
editor.addEventListener("htmx:sendError", () => { editor.dataset.stale = ""; });
window.addEventListener("beforeunload", (event) => {
  if ("unsaved" in editor.dataset && !leaving) event.preventDefault();
  leaving = false;
});
