// Conveniences only: every page works without this file.

const openMenus = () => document.querySelectorAll(".tools details[open]");

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

document.addEventListener("click", async (event) => {
  for (const menu of openMenus()) menu.open = menu.contains(event.target);

  const button = event.target.closest("[data-print], [data-copy]");
  if (!button) return;
  if ("print" in button.dataset) return window.print();
  const source = document.getElementById(button.dataset.copy);
  await navigator.clipboard.writeText(source.value ?? source.textContent);
  button.dataset.label ??= button.textContent;
  button.textContent = document.body.dataset.copied;
  setTimeout(() => (button.textContent = button.dataset.label), 2000);
});

// A browser sends a half-typed date as no date at all, so the server could not refuse it.
document.addEventListener("submit", (event) => {
  const unfinished = [...event.target.elements].find((field) => field.validity?.badInput);
  if (!unfinished) return;
  event.preventDefault();
  unfinished.closest("details")?.setAttribute("open", "");
  unfinished.reportValidity();
});

// These buttons are sent hidden, since they do nothing without a script.
const usable = navigator.clipboard ? "[data-print], [data-copy]" : "[data-print]";
for (const button of document.querySelectorAll(usable)) button.hidden = false;

// Browsers ignore `autofocus` when the address has a fragment.
document.querySelector(".error-summary")?.focus();
