/** The player's tools. A few stand in the bar, and the rest are folded into a menu. */

import { icon } from "./controls.js";
import { examples, help, share, whatIf } from "./dialogs.js";
import { button, html, setPressed } from "./dom.js";
import { Menu } from "./menu.js";

/** @import {Player} from "./player.js" */

/** Those in the bar, by view. Each needs about 6 em, and the first to go is the last. */
const IN_THE_BAR = {
  meadow: ["examples", "present"],
  working: ["hide", "whatIf", "examples", "present"],
};
const BAR_NEEDS = 42; // em, with none of them

export class Tools {
  /** @type {Map<string, HTMLElement>} */ all = new Map();
  bar = html("div", { class: "group tools" });
  arranged = "";

  /** @param {Player} player */
  constructor(player) {
    const { controls, options, run } = player;
    const { send, openSetup, link } = options;
    const { free, trap, cut } = run.heading;
    this.player = player;
    /** @type {[name: string, offered: unknown, face: string, title: string, action: () => unknown][]} */
    const tools = [
      [
        "setup",
        openSetup,
        "Setup",
        "Change the problem and the settings",
        () => player.openSetup(),
      ],
      [
        "examples",
        options.examples,
        "Examples",
        "The lectures' runs, and large colonies (E)",
        () => examples(player),
      ],
      [
        "hide",
        true,
        "Ask first",
        "Hide each result until the next key (H)",
        () => controls.toggleHide(),
      ],
      ["whatIf", send, "What if…", "Change this bee's draws (W)", () => whatIf(player)],
      [
        "place",
        send && free.length <= 2,
        "Place sources",
        "Click the starting sources onto the picture",
        () => player.placing.toggle(),
      ],
      [
        "follow",
        true,
        "Follow the colony",
        "Zoom in as it converges (Z)",
        () => player.toggle("follow"),
      ],
      ["surface", free.length > 1, "3-D", "Show the surface (S)", () => player.toggle("surface")],
      ["first", true, "To the start", "Home", () => controls.first()],
      ["last", true, "To the end", "End", () => controls.last()],
      ["share", link, "Share", "Link, QR code and picture (Q)", () => share(player)],
      ["present", true, "Present", "Full screen (F)", () => player.frame.togglePresenting()],
      [
        "help",
        true,
        "Help and keys",
        "The rules in force, the columns and the keys (?)",
        () => help(player),
      ],
    ];
    for (const [name, offered, face, title, action] of tools) {
      if (offered) this.all.set(name, button(face, title, action));
    }
    this.all.set("speed", html("label", {}, "Speed", controls.speed));
    this.views = /** @type {const} */ (["meadow", "working"]).map((view) =>
      button(view === "meadow" ? "Meadow" : "Working", `The ${view} view (V)`, () =>
        player.setView(view),
      ),
    );
    this.menu = new Menu(icon("more"), "More", player.closing.signal);
    const views = html(
      "div",
      { class: "group views", role: "group", "aria-label": "View" },
      ...this.views,
    );
    controls.element.append(views, this.bar, this.menu.element);

    const undo = () => player.send({ undo: true, step: player.navigator.position.step });
    this.notes = html(
      "div",
      { class: "notes" },
      ...(options.undoable
        ? [
            button("Undo what if", "The draws have been changed. Go back to the first ones", undo, {
              class: "main",
            }),
          ]
        : []),
      ...(cut ? [html("b", {}, cut)] : []),
      ...(trap
        ? [button(`⚠ ${trap.short}`, trap.long, () => help(player), { class: "trap" })]
        : []),
    );
  }

  /** @param {string} name */
  use(name) {
    this.all.get(name)?.click();
  }

  arrange() {
    const { root, view, controls } = this.player;
    const width =
      controls.element.clientWidth / parseFloat(getComputedStyle(controls.element).fontSize);
    const room = Math.max(0, Math.floor((width - BAR_NEEDS) / 6));
    const shown = IN_THE_BAR[view].filter((name) => this.all.has(name)).slice(0, room);
    if (!root.isConnected || this.arranged === `:${shown}`) return;
    this.arranged = `:${shown}`;
    for (const [name, tool] of this.all)
      (shown.includes(name) ? this.bar : this.menu.list).append(tool);
  }

  show() {
    const { navigator, scene, plot, placing, view } = this.player;
    const states = {
      hide: navigator.hide,
      place: Boolean(placing.points),
      follow: plot.follow,
      surface: plot.surface,
    };
    for (const [name, on] of Object.entries(states)) {
      const tool = this.all.get(name);
      if (tool) setPressed(tool, on);
    }
    this.views.forEach((tool, n) => setPressed(tool, (view === "working") === Boolean(n)));
    this.all.get("whatIf")?.toggleAttribute("disabled", !scene?.frame.whatIf || !scene.complete);
  }
}
