/**
 * Keeps the visitor's work in this tab, and ties each entry of its history to a desk.
 * The other end is views/keeper.py, and docs/kept-work.md gives the format.
 */

import { framed, outward, rewrite, takeKeys, tellHost } from "./address.js";
import { html } from "./dom.js";
import { holdDownloads } from "./downloads.js";
import { host } from "./host.js";
import { closeSidebarOnLeaving, onReconnection } from "./streamlit.js";
import { forgetSent, typing, watchTyping } from "./typing.js";

/**
 * @typedef {object} Order  sent in each run
 * @property {string} session
 * @property {number} orders  how many that session has sent
 * @property {boolean} waiting  the server draws nothing until it hears from us
 * @property {string} heard  the id of our last message
 * @property {string} kept
 * @property {string} desk
 * @property {number} moves  rises when the app changes desk
 * @property {string} page  the one that was drawn, as the address names it
 * @property {string} token  for the address
 * @property {string} experiment  likewise, on the Compare page
 * @property {string} pair  likewise, on Side by side
 * @property {string} cookie
 */

const [WORK, TYPING] = ["abc-lab.work", "abc-lab.typing"];

/** @type {((message: object) => void) | undefined} */ let send;
/** Said again until the server has heard it. @type {{id: string} | undefined} */ let unheard;
/** @type {(() => void)[]} */ const listeners = [];
/** The last order that was obeyed. @type {Order | undefined} */ let last;
/** The session that has been given the work. */ let session = "";
/** Back or Forward was pressed, and the server has yet to follow. */ let travelling = false;
let warned = false;
// Read at once, for the player may write to the address before we are asked.
export const arrival = place();

// Before st.switch_page leaves a page, Streamlit adds an entry for it that only lacks the query.
// Back would stop there, and not know its desk. It also adds one for a page that arrives late,
// after Back has left it.
const addEntry = history.pushState.bind(history);
history.pushState = (state, title, url) => {
  const elsewhere = new URL(url ?? "", location.href).pathname !== location.pathname;
  if (elsewhere && !travelling) addEntry(state, title, url);
};

watchTyping(() => write(TYPING, JSON.stringify(typing())));
holdDownloads(() => new Promise((resolve) => say({}, resolve)));
onReconnection(giveBack);
closeSidebarOnLeaving();
takeKeys();
addEventListener("popstate", ({ isTrusted }) => {
  travelling = isTrusted;
  say(place());
});
document.addEventListener("pointerdown", () => (travelling = false), true);
addEventListener("pagehide", keepWhatIsDrawn);
// A page that the browser has held on to knows nothing of the work done since.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

export function hasKept() {
  return Boolean(read(WORK));
}

/** @param {(message: object) => void} sender */
export function connect(sender) {
  const first = !send;
  send = sender;
  if (first && unheard) send(unheard);
}

/** @param {Order} order */
export function obey(order) {
  // Streamlit may draw an old component again.
  if (order.session === last?.session && order.orders <= last.orders) return;
  if (unheard && order.heard !== unheard.id) return send?.(unheard);
  const isNew = !unheard && order.session !== session;
  if (isNew && (order.waiting || framed || last || hasKept())) return giveBack();
  [unheard, session] = [undefined, order.session];
  const here = host.addressOf(order.page).pathname === location.pathname;
  if (travelling && !here) {
    return dispatchEvent(new PopStateEvent("popstate")); // asks for this entry's page once more
  }
  travelling = false;
  const moved = order.session === last?.session && order.moves !== last.moves;
  // An order from the page that has just been left says nothing about this entry.
  if (here && !followDesk(order, moved)) return;
  last = order;
  forgetSent();
  write(WORK, order.kept);
  write(TYPING, JSON.stringify(typing()));
  host.setCookie(order.cookie);
  for (const listener of listeners.splice(0)) listener();
}

/** False if the server is at another desk than this entry's. @param {Order} order @param {boolean} moved */
function followDesk({ desk, token, experiment, pair, kept }, moved) {
  const entry = history.state?.desk;
  const left = entry !== undefined && entry !== desk;
  if (left && !moved && Object.hasOwn(JSON.parse(kept).desks, entry)) {
    say(place());
    return false;
  }
  // The player adds the step. st.query_params would add an entry at each change of a setting.
  const [now, wanted] = [new URLSearchParams(location.search), { pair, setup: token, experiment }];
  const current = Object.entries(wanted).every(([key, value]) => (now.get(key) ?? "") === value);
  const query = String(new URLSearchParams(Object.entries(wanted).filter(([, value]) => value)));
  const { href, pathname, hash } = location; // the hash is the tour's
  const address = current ? href : pathname + (query && `?${query}`) + hash;
  if (left && moved) (addEntry({ desk }, "", address), tellHost());
  else if (entry !== desk || !current) rewrite(address, { desk });
  return true;
}

/** The page may show the outcome of an order that has yet to reach us. */
function keepWhatIsDrawn() {
  let orders = last?.orders ?? Infinity;
  for (const mark of document.querySelectorAll(".st-key-unseen [data-kept]")) {
    const drawn = /** @type {HTMLElement} */ (mark).dataset;
    if (drawn.session !== last?.session || Number(drawn.orders) <= orders) continue;
    orders = Number(drawn.orders);
    const bytes = Uint8Array.from(atob(drawn.kept ?? ""), (byte) => byte.charCodeAt(0));
    write(WORK, new TextDecoder().decode(bytes));
  }
}

function place() {
  return { desk: history.state?.desk, query: location.search };
}

export function giveBack() {
  const [kept, typed] = last ? [last.kept, typing()] : [read(WORK), parse(read(TYPING))];
  const work = kept && { kept, typed, session: last?.session, ...(last ? place() : arrival) };
  // In a frame, Streamlit may report the address of the page around it.
  say({ ...work, address: framed ? outward(host.addressOf("").href) : "" });
}

/** @param {object} message @param {() => void} [onHeard] */
function say(message, onHeard) {
  unheard = { ...unheard, ...message, id: String(Math.random()) };
  if (onHeard) listeners.push(onHeard);
  // After Streamlit's own request, when both answer the same event.
  setTimeout(() => unheard && send?.(unheard));
}

/** @param {string | null} text */
function parse(text) {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return {};
  }
}

/** @param {string} key */
function read(key) {
  try {
    // Cut short, it is still refused, but no longer too large to be sent.
    return sessionStorage.getItem(key)?.slice(0, 2_000_000) ?? null;
  } catch {
    return null;
  }
}

/** @param {string} key @param {string} text */
function write(key, text) {
  try {
    sessionStorage.setItem(key, text);
  } catch {
    if (warned) return;
    warned = true;
    const words = "This browser lets the app keep nothing, so a reload would lose your work.";
    const note = html("button", { class: "lab-unkept", title: "Close" }, words);
    note.addEventListener("click", () => note.remove());
    document.body.append(note);
  }
}
