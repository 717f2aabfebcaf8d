// Conveniences only: the desk works without this file.

const box = document.querySelector("[data-search]");

// Enter looks up, and Shift+Enter starts a new line.
box?.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  box.form.requestSubmit();
});

// The next paste replaces the last search. On a touch screen the keyboard would cover the card.
const startsAtTheTop = !location.hash && !document.querySelector(".error-summary");
if (box && startsAtTheTop && matchMedia("(pointer: fine)").matches) {
  box.focus({ preventScroll: true });
  box.select();
}
