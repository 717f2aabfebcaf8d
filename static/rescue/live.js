// Keeps an open page up to date. Only parts marked data-live are replaced, and nothing is typed
// in those.

const EVERY_MS = 5000;
const MISSES_TOLERATED = 2;
const news = document.querySelector("[data-refresh]");
const firstSeen = new WeakMap();
let misses = 0;

// In the units of the `age` tag.
function showAges() {
  for (const age of document.querySelectorAll("[data-age]")) {
    if (!firstSeen.has(age)) firstSeen.set(age, Date.now());
    const all = Math.floor((Number(age.dataset.age) + (Date.now() - firstSeen.get(age)) / 1000) / 60);
    const [days, hours, minutes] = [Math.floor(all / 1440), Math.floor(all / 60) % 24, all % 60];
    age.textContent = days ? `${days} d ${hours} h` : hours ? `${hours} h ${minutes} min` : `${minutes} min`;
  }
}

async function get(url) {
  const response = await fetch(url, {
    headers: { "X-Requested-With": "fetch" },
    redirect: "error",
    signal: AbortSignal.timeout(3 * EVERY_MS),
  });
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

function replace(part, fresh) {
  const words = (element) => element.textContent.replace(/\s+/g, " ");
  if (words(part) === words(fresh) && !news.dataset.news) return;
  const kept = "details, a, button";
  const name = (element) => element.id || (element.querySelector("summary") ?? element).outerHTML;
  const opened = new Set([...part.querySelectorAll("details[open]")].map(name));
  const focused = part.contains(document.activeElement) && name(document.activeElement);
  for (const button of fresh.querySelectorAll("[data-print], [data-copy]")) {
    button.hidden = "copy" in button.dataset && !navigator.clipboard;
  }
  part.replaceChildren(...fresh.childNodes);
  for (const element of part.querySelectorAll(kept)) {
    if (opened.has(name(element))) element.open = true;
    if (name(element) === focused) element.focus({ preventScroll: true });
  }
}

async function refresh() {
  const text = await (await get(news.dataset.refresh)).text();
  const page = new DOMParser().parseFromString(text, "text/html");
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (fresh) replace(part, fresh);
  }
  // Signing in again changes the token.
  const token = page.querySelector("[name=csrfmiddlewaretoken]").value;
  for (const input of document.querySelectorAll("[name=csrfmiddlewaretoken]")) input.value = token;
  news.dataset.version = page.getElementById(news.id).dataset.version;
  document.title = page.title;
}

async function poll() {
  try {
    const version = news.dataset.news && (await (await get(news.dataset.news)).json()).version;
    if (misses || version !== news.dataset.version || !version) await refresh();
    misses = 0;
  } catch {
    misses += 1;
  }
  document.getElementById("stale").hidden = misses < MISSES_TOLERATED;
  setTimeout(poll, EVERY_MS);
}

showAges();
setInterval(showAges, EVERY_MS);
if (news) setTimeout(poll, EVERY_MS);

// A cause that was chosen for another outcome would be refused.
document.addEventListener("change", ({ target }) => {
  const cause = target.name === "outcome" && document.querySelector("[name=cause]:checked");
  if (cause && !cause.dataset.fits.split(" ").includes(target.value)) cause.checked = false;
});
