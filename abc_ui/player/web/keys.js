/** The keyboard, and a presenter's clicker, which sends Page Down and Page Up. */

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
    (p, key) => p.controls.units[Number(key) - 1].click(),
  ],
  [["h"], "H", "ask first: hide each result until the next key", (p) => p.controls.toggleHide()],
  [["z"], "Z", "follow the colony", (p) => p.plot.toggle("follow")],
  [["s"], "S", "the 3-D surface", (p) => p.plot.toggle("surface")],
  [["f"], "F", "present", (p) => p.togglePresenting()],
  [["w"], "W", "what if: change this bee's draws", (p) => p.tools.get("whatIf")?.click()],
  [["q"], "Q", "the link and its QR code", (p) => p.tools.get("share")?.click()],
  [["?"], "?", "this list", (p) => p.tools.get("help")?.click()],
];

const OWNS_ITS_KEYS = `input:not([type=range]), textarea, select, dialog, [contenteditable], canvas, [role=dialog],
  [role=tab], [role=slider], [role=listbox], [role=menu], [role=radiogroup], [role=grid]`;

/** @param {Player} player @param {KeyboardEvent} event */
export function onKey(player, event) {
  const { key, shiftKey, target } = event;
  const altGr = event.getModifierState("AltGraph"); // which many keyboards need for [ and ]
  if (!(target instanceof Element) || ((event.ctrlKey || event.altKey || event.metaKey) && !altGr))
    return;
  if (target.closest(OWNS_ITS_KEYS) || (target.matches("input") && !player.root.contains(target)))
    return;
  if (key === " " && target.closest("button, a, summary")) return;
  if (key === "Escape" && player.presenting) return player.togglePresenting();

  let name = key.length === 1 ? key.toLowerCase() : shiftKey ? `Shift+${key}` : key;
  if (player.presenting) name = { ArrowDown: "PageDown", ArrowUp: "PageUp" }[name] ?? name;
  const found = KEYS.find(([keys]) => keys.includes(name));
  if (found) {
    event.preventDefault();
    found[3](player, name);
  }
}
