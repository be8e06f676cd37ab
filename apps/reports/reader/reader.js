// Adds to a frozen draft, for those in its discussion, a link from each place to its comments.
"use strict";

function link(text, address) {
  return Object.assign(document.createElement("a"), { textContent: text, href: address });
}

function mark(discussion) {
  if (!discussion.place) return;
  const counts = new Map(discussion.counts);
  document.querySelector(".site-bar").append(link("All comments", discussion.all));
  for (const place of document.querySelectorAll("main :is(section, figure, tr)[id]")) {
    const count = counts.get(place.id);
    if (!count && !discussion.mayComment) continue;
    const words = count ? `${count} comment${count > 1 ? "s" : ""}` : "Comment";
    const isRow = place.matches("tr");
    const host = place.matches("figure") ? place.querySelector("figcaption") : place.firstElementChild;
    const remark = link("", `${discussion.place}?on=${encodeURIComponent(place.id)}`);
    remark.className = count ? "remark discussed" : "remark";
    remark.dataset.label = isRow ? count || "+" : words;
    remark.title = words;
    remark.ariaLabel = `${words} on ${host.textContent.slice(0, 80)}`;
    if (isRow) host.prepend(remark); else host.append(remark);
  }
}

fetch("../marks/")
  .then((answer) => (answer.ok && !answer.redirected ? answer.json() : {}))
  .then(mark, () => {}); // the reader may have left the page
