// The editor: buttons that put a mark or a line into the text, and the number of the present line.
(() => {
  "use strict";
  const text = document.getElementById("id_text");
  const line = document.getElementById("line");

  function put(words) {
    text.focus();
    // This keeps the browser's undo, which setRangeText would lose.
    if (document.execCommand("insertText", false, words)) return;
    text.setRangeText(words, text.selectionStart, text.selectionEnd, "end");
    text.dispatchEvent(new Event("input", { bubbles: true }));
  }

  document.addEventListener("click", ({ target }) => {
    const { insert, line: added } = target.closest("button")?.dataset ?? {};
    if (insert) put(insert);
    if (added && !text.value.split("\n").includes(added)) {
      text.setSelectionRange(text.value.length, text.value.length);
      put(`${/(^|\n)$/.test(text.value) ? "" : "\n"}${added}\n`);
    }
  });
  for (const event of ["keyup", "click", "input"]) {
    text.addEventListener(event, () => {
      line.textContent = `Line ${text.value.slice(0, text.selectionStart).split("\n").length}`;
    });
  }
})();
