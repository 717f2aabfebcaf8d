// Opens and searches the stand-by copy. `registry/rescue/standby/entries.py` writes its lines.
"use strict";

const MOST_SHOWN = 30;
const OLD_AFTER_HOURS = 48;
const PLAIN = { "ø": "o", "æ": "ae", "œ": "oe", "đ": "d", "ł": "l", "þ": "th", "ß": "ss" };
// Where an ID holds an aircraft's 24-bit address: C/S T.001 (user, standard location, ELT(DT)) and T.018.
const ADDRESS_IN = [/^1.{10}011011.(.{24}).{18}$/, /^0.{10}0011(.{24}).{21}$/, /^0.{10}100100(.{24}).{19}$/, /^1.{10}101.{31}100(.{24}).{20}$/];
// Whole, or grouped as alerts and labels have it.
const WRITTEN_ID = new RegExp(`\\b(?:${["23", "12 11", "6 6 6 5", "15", "5 5 5"].join("|").replace(/\d+/g, "[0-9A-F]{$&}")})\\b`, "g");

const byId = (id) => document.getElementById(id);
const say = (what, more = "") => { byId("said").textContent = what ? `${byId("said").dataset[what]} ${more}` : ""; };
const fromHex = (text) => Uint8Array.from(text.match(/../g), (pair) => parseInt(pair, 16));
const fold = (text) => (text.toLowerCase().replace(/[øæœđłþß]/g, (letter) => PLAIN[letter])
  .normalize("NFKD").replace(/\p{M}/gu, "").match(/[\p{L}\p{N}]+/gu) ?? []);
let entries = [];

function fromBase64(text) {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let place = 0; place < binary.length; place++) bytes[place] = binary.charCodeAt(place);
  return bytes;
}

async function unlock(passphrase) {
  const { salt, nonce, iterations } = byId("cards").dataset;
  const typed = new TextEncoder().encode(passphrase.trim().normalize("NFC"));
  const secret = await crypto.subtle.importKey("raw", typed, "PBKDF2", false, ["deriveKey"]);
  const hashing = { name: "PBKDF2", hash: "SHA-256", salt: fromHex(salt), iterations: Number(iterations) };
  const key = crypto.subtle.deriveKey(hashing, secret, { name: "AES-GCM", length: 256 }, false, ["decrypt"]);
  const sealed = await new Blob(byId("cards").textContent.split("\n").map(fromBase64)).arrayBuffer();
  const packed = await crypto.subtle.decrypt({ name: "AES-GCM", iv: fromHex(nonce) }, await key, sealed);
  const text = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
  return text.split("\n").filter(Boolean).map((line) => {
    const [id, bits, aircraft, words, former, card] = line.split("\t");
    const formerIds = former ? former.split(" ").map((each) => ({ id: each.slice(0, 15), bits: Number(each.slice(16)) })) : [];
    return { id, bits: Number(bits), aircraft, words, formerIds, card };
  });
}

function isSameBeacon(entry, id) {
  if (!entry.bits || entry.id.slice(0, 8) !== id.slice(0, 8)) return entry.id === id;
  return BigInt(`0x${entry.id}`) >> BigInt(entry.bits) === BigInt(`0x${id}`) >> BigInt(entry.bits);
}

function addressIn(id) {
  const bits = BigInt(`0x${id}`).toString(2).padStart(id.length * 4, "0");
  const found = ADDRESS_IN.map((layout) => layout.exec(bits)).find(Boolean);
  return found ? parseInt(found[1], 2).toString(16).toUpperCase().padStart(6, "0") : "";
}

function differences(one, other) {
  let count = 0;
  for (let place = 0; place < 15; place++) count += one[place] !== other[place];
  return count;
}

const ofAircraft = (key) => (key ? entries.filter((entry) => entry.aircraft.includes(` ${key} `)) : []);

// Gives groups of [why they are shown, entries, whether to open them], and the IDs that are not here.
function search(text) {
  const upper = text.toUpperCase(), key = upper.replace(/[^A-Z0-9]/g, "");
  const written = /^(?:[0-9A-F]{23}|[0-9A-F]{15})$/.test(key) ? [key]
    : upper.replace(/[\s-]+/g, " ").match(WRITTEN_ID) ?? [];
  const groups = [], unknown = [];
  for (const id of new Set(written.map((each) => each.replaceAll(" ", "")))) {
    const exact = entries.filter((entry) => isSameBeacon(entry, id.slice(0, 15)));
    // The first 15 of 23 characters name the beacon; the rest differ once it has been recoded.
    const isRecoded = (entry) => id.length === 23 && /^ \w{23} /.test(entry.words) && !entry.words.includes(id.toLowerCase());
    groups.push(["", exact.filter((entry) => !isRecoded(entry)), true], ["similar", exact.filter(isRecoded), true]);
    groups.push(["formerId", entries.filter((entry) => entry.formerIds.some((each) => isSameBeacon(each, id.slice(0, 15)))), !exact.length]);
    if (exact.length) continue;
    unknown.push(id);
    groups.push(["sameAircraft", ofAircraft(addressIn(id)), true]);
    groups.push(["similar", entries.filter((entry) => differences(entry.id, id) <= 2), false]);
  }
  if (!groups.some(([, found]) => found.length)) {
    const words = /^[\d\s+().-]+$/.test(text) ? fold(key.replace(/^0+/, "")) : fold(text);
    const marks = upper.match(/\b\w\w?-\w{2,5}\b/g) ?? [];
    for (const each of [key, ...marks]) groups.push(["aircraft", ofAircraft(each.replace("-", "")), true]);
    groups.push(["words", words.length ? entries.filter((entry) => words.every((word) => entry.words.includes(word))) : [], false]);
  }
  return [groups, unknown];
}

// Every text goes in as a text node, never as markup.
function make(name, ...children) {
  const [tag, className = ""] = name.split(".");
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

const rows = (pairs) => make("dl", ...pairs.flatMap(([label, value]) => [make("dt", label), make("dd", value)]));
const call = ([name, numbers, about]) => make("li",
  ...numbers.map(([number, note]) => make("div", make("strong.number", number), ` ${note}`)),
  [name, about].filter(Boolean).join(" · "));

function shown(card, open) {
  return Object.assign(make("details",
    make("summary", make("code", card.id), card.title),
    ...card.cautions.map(([title, message]) => make("p.caution", make("strong", `${title}. `), message)),
    ...card.calls.flatMap(([title, calls]) => [make("h3", title), make("ol", ...calls.map(call))]),
    ...card.notes.map(([title, text]) => make("p", make("strong", `${title}: `), text)),
    ...card.facts.flatMap(([title, pairs]) => [make("h3", title), rows(pairs)]),
  ), { open });
}

function show(text) {
  const [groups, unknown] = search(text), texts = byId("said").dataset, seen = new Set(), parts = [];
  for (const [why, found, open] of groups) {
    const fresh = found.filter((entry) => !seen.has(entry) && seen.add(entry));
    const cards = fresh.slice(0, MOST_SHOWN).map((entry) => JSON.parse(entry.card)).sort((a, b) => a.rank - b.rank);
    if (cards.length && why) parts.push(make("h2", texts[why]));
    parts.push(...cards.map((card) => shown(card, open)));
    if (fresh.length > MOST_SHOWN) parts.push(make("p.caution", texts.more));
  }
  if (!parts.length) say("nothing");
  else say(unknown.length ? "unknown" : "", unknown.join(", "));
  byId("found").replaceChildren(...parts);
}

function showAge() {
  const minutes = Math.round((Date.now() - Date.parse(byId("age").dataset.made)) / 60000);
  const [size, unit] = [[2880, "day"], [120, "hour"]].find(([least]) => minutes >= least) ?? [2, "minute"];
  const ago = new Intl.RelativeTimeFormat(document.documentElement.lang).format(-Math.floor(minutes / (size / 2)), unit);
  byId("age").lastElementChild.textContent = `(${ago})`;
  byId("age").classList.toggle("old", minutes >= OLD_AFTER_HOURS * 60);
}

addEventListener("DOMContentLoaded", () => {
  showAge();
  setInterval(showAge, 30000);
  byId("lock").addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!window.crypto?.subtle || !window.DecompressionStream) return say("unable");
    say("opening");
    try {
      entries = await unlock(byId("passphrase").value);
    } catch {
      return say("wrong");
    }
    say("");
    byId("lock").remove();
    byId("search").hidden = false;
    byId("q").focus();
  });
  byId("search").addEventListener("submit", (event) => {
    event.preventDefault();
    show(byId("q").value);
    byId("q").select();
  });
});
