// The server keeps what is sent after a session has ended, but not a very long paste. That waits
// in this tab until a page answers it.

const KEPT = "rescue-paste";
const LONG = 90_000;
const pasteBox = document.querySelector("[data-search]");
const keptNotice = document.getElementById("kept-paste");

if (keptNotice && !pasteBox.value && sessionStorage.getItem(KEPT)) {
  pasteBox.value = sessionStorage.getItem(KEPT);
  keptNotice.hidden = false;
}
sessionStorage.removeItem(KEPT);
pasteBox?.form.addEventListener("submit", () => {
  if (pasteBox.value.length > LONG) sessionStorage.setItem(KEPT, pasteBox.value);
});
