/** The keyboard, and a presenter's clicker, which sends Page Down and Page Up. */

import { UNITS } from "./navigator.js";

/** @import {Player} from "./player.js" */

/** @type {[keys: string[], shown: string, does: string, action: (player: Player, key: string) => unknown][]} */
export const KEYS = [
  [["ArrowRight", "PageDown"], "→  Page Down", "forward", (p) => p.controls.move(1)],
  [["ArrowLeft", "PageUp"], "←  Page Up", "back", (p) => p.controls.move(-1)],
  [
    ["Shift+ArrowRight", "Shift+ArrowLeft"],
    "Shift + → ←",
    "by a phase",
    (p, key) => p.controls.move(key.endsWith("Right") ? 1 : -1, "phase"),
  ],
  [["]", "["], "]  [", "by a cycle", (p, key) => p.controls.move(key === "]" ? 1 : -1, "cycle")],
  [
    ["Home", "End"],
    "Home  End",
    "to the start or the end",
    (p, key) => (key === "Home" ? p.controls.first() : p.controls.last()),
  ],
  [[" "], "Space", "play or pause", (p) => p.controls.togglePlay()],
  [
    ["+", "=", "-"],
    "+  −",
    "faster or slower",
    (p, key) => p.controls.faster(key === "-" ? -1 : 1),
  ],
  [
    ["1", "2", "3", "4"],
    "1  2  3  4",
    "step by line, bee, phase or cycle",
    (p, key) => p.controls.stepBy(UNITS[Number(key) - 1]),
  ],
  [
    ["v"],
    "V",
    "the meadow, or the working",
    (p) => p.setView(p.view === "meadow" ? "working" : "meadow"),
  ],
  [["e"], "E", "the examples", (p) => p.tools?.use("examples")],
  [["h"], "H", "ask first: hide each result until the next key", (p) => p.controls.toggleHide()],
  [["z"], "Z", "follow the colony", (p) => p.toggle("follow")],
  [["s"], "S", "the 3-D surface", (p) => p.toggle("surface")],
  [["f"], "F", "present", (p) => p.frame.togglePresenting()],
  [["w"], "W", "what if: change this bee's draws", (p) => p.tools?.use("whatIf")],
  [["q"], "Q", "the link and its QR code", (p) => p.tools?.use("share")],
  [["?"], "?", "this list", (p) => p.tools?.use("help")],
];

const OWNS_ITS_KEYS = `input:not([type=range]), textarea, select, dialog, [contenteditable], canvas, [role=dialog],
  [role=tab], [role=slider], [role=listbox], [role=menu], [role=radiogroup], [role=grid]`;

/** Whether neither the browser nor a field has a use for a key. @param {KeyboardEvent} event @param {Element} root */
export function isFree(event, root) {
  const { key, target } = event;
  const altGr = event.getModifierState("AltGraph"); // which many keyboards need for [ and ]
  if (!(target instanceof Element) || ((event.ctrlKey || event.altKey || event.metaKey) && !altGr))
    return false;
  if (target.closest(OWNS_ITS_KEYS) || (target.matches("input") && !root.contains(target)))
    return false;
  return !(key === " " && target.closest("button, summary"));
}

/** @param {Player} player @param {KeyboardEvent} event */
export function onKey(player, event) {
  const { key, shiftKey } = event;
  if (!isFree(event, player.root)) return;
  if (key === "Escape" && player.tools?.menu.unfold(false)) return;
  if (key === "Escape" && player.frame.presenting) return player.frame.togglePresenting();

  let name = key.length === 1 ? key.toLowerCase() : shiftKey ? `Shift+${key}` : key;
  if (player.frame.presenting) name = { ArrowDown: "PageDown", ArrowUp: "PageUp" }[name] ?? name;
  const found = KEYS.find(([keys]) => keys.includes(name));
  if (found) {
    event.preventDefault();
    found[3](player, name);
  }
}
