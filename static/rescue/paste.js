// A paste is kept in this tab until a page answers it, so that signing in again does not lose it.

const KEPT = "rescue-paste";
const pasteBox = document.querySelector("[data-search]");
const keptNotice = document.getElementById("kept-paste");

if (keptNotice && !pasteBox.value && sessionStorage.getItem(KEPT)) {
  pasteBox.value = sessionStorage.getItem(KEPT);
  keptNotice.hidden = false;
}
sessionStorage.removeItem(KEPT);
pasteBox?.form.addEventListener("submit", () => sessionStorage.setItem(KEPT, pasteBox.value));
