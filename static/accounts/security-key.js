// allauth's script sends the form once the key has answered, and only logs a failure.
document.getElementById("use-key").form.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("allauth.error", () => {
  document.getElementById("key-failed").hidden = false;
});
