// Draws each <div class="plot" data-figure="ID"> from <script type="application/json" id="ID">.
// A trace whose `meta.links` is true has addresses as customdata: a click opens the point's.
"use strict";

const drawnAt = new WeakMap();

function draw(element) {
  const figure = JSON.parse(document.getElementById(element.dataset.figure).textContent);
  const config = { displaylogo: false, showSendToCloud: false };
  drawnAt.set(element, element.clientWidth);
  Plotly.newPlot(element, figure.data, figure.layout, config).then(() => {
    element.on("plotly_click", ({ points: [point] }) => {
      if (point.data.meta?.links && point.customdata) window.location.assign(point.customdata);
    });
  });
}

// Plotly's own resizing forgets a figure's height, and leaves it over its legend and what follows.
const resized = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    requestAnimationFrame(() => {
      if (target.clientWidth && target.clientWidth !== drawnAt.get(target)) draw(target);
    });
  }
});

function show(plot) {
  inView.unobserve(plot);
  draw(plot);
  resized.observe(plot);
}

const inView = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) if (isIntersecting) show(target);
}, { rootMargin: "600px" });

const undrawn = () => document.querySelectorAll(".plot[data-figure]:not(.js-plotly-plot)");
const watch = () => undrawn().forEach((plot) => inView.observe(plot));

watch();
document.addEventListener("htmx:afterSettle", watch);
window.addEventListener("beforeprint", () => undrawn().forEach(show));
