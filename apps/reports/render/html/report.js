// Draws each graph when it comes near the window, and all that are left before printing.
(() => {
  "use strict";
  const waiting = new Set(document.querySelectorAll(".graph"));

  function draw(element) {
    if (!waiting.delete(element)) return;
    observer.unobserve(element);
    Plotly.newPlot(element, JSON.parse(element.nextElementSibling.textContent));
  }

  const observer = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && draw(entry.target)),
    { rootMargin: "300px" },
  );
  waiting.forEach((element) => observer.observe(element));
  addEventListener("beforeprint", () => {
    waiting.forEach(draw);
    // Paper is narrower than the window; with a view box, a graph shrinks instead of being cut.
    for (const svg of document.querySelectorAll(".graph .main-svg")) {
      svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
    }
  });
  addEventListener("afterprint", () => {
    document.querySelectorAll(".graph .main-svg").forEach((svg) => svg.removeAttribute("viewBox"));
  });
})();
