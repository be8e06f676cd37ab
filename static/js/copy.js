// Browsers offer the clipboard only over HTTPS or on localhost; elsewhere a click selects the text.
for (const button of navigator.clipboard ? document.querySelectorAll("[data-copy]") : []) {
  button.hidden = false;
  button.onclick = () => {
    const text = button.previousElementSibling;
    navigator.clipboard.writeText(text.textContent).then(
      () => { button.textContent = "Copied"; },
      () => getSelection().selectAllChildren(text),
    );
  };
}
