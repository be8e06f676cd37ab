// Draws each <div class="plot" data-figure="ID"> from <script type="application/json" id="ID">.
// A trace whose `meta.links` is true has addresses as customdata: a click opens the point's.
"use strict";

function draw(element) {
  const figure = JSON.parse(document.getElementById(element.dataset.figure).textContent);
  const config = { responsive: true, displaylogo: false, showSendToCloud: false };
  Plotly.newPlot(element, figure.data, figure.layout, config).then(() => {
    element.on("plotly_click", ({ points: [point] }) => {
      if (point.data.meta?.links && point.customdata) window.location.assign(point.customdata);
    });
  });
}

const inView = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (!isIntersecting) continue;
    inView.unobserve(target);
    draw(target);
  }
}, { rootMargin: "600px" });

function watch() {
  document.querySelectorAll(".plot[data-figure]:not(.js-plotly-plot)").forEach((plot) => inView.observe(plot));
}

watch();
document.addEventListener("htmx:afterSettle", watch);
