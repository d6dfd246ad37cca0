/** Puts the views together, and shows the navigator's position in the one that is chosen. */

import { Board } from "./board.js";
import { Controls } from "./controls.js";
import { button, fit, html, setText } from "./dom.js";
import { Equations } from "./equations.js";
import { Header } from "./header.js";
import { onKey } from "./keys.js";
import { colonyAct, plantingAct } from "./meadow/colony.js";
import { Meadow } from "./meadow/meadow.js";
import { Navigator } from "./navigator.js";
import { Placing } from "./placing.js";
import { Plot } from "./plot.js";
import { HeatMap, Progress } from "./progress.js";
import { sceneAt } from "./scene.js";
import { Sentence } from "./sentence.js";
import { Table } from "./table.js";
import { Tools } from "./tools.js";

/** @import {LabFrame} from "./frame.js" */
/** @import {Run} from "./run.js" */
/** @import {Example, Scene, ViewName} from "./types.js" */

/**
 * @typedef {object} Options
 * @property {Promise<any>} plotly
 * @property {ViewName} view
 * @property {boolean} [still]  no controls: Practice says what to show
 * @property {boolean} [undoable]  a what-if is in force
 * @property {boolean} [tentative]  it comes of a change, and the next may follow before any step
 * @property {string} [setup]  as JSON
 * @property {string} [welcome]  what the first screen says
 * @property {Example[]} [examples]
 * @property {(message: object) => string} [send]  to the app; or else it says why not
 * @property {(toType?: boolean) => void} [openSetup]
 * @property {() => string} [link]
 * @property {() => void} [onMove]
 */

const LENGTHY = 60; // characters
const REST = 0.45; // seconds between two flights, in play
const SHORTEST_FLIGHT = 0.12; // seconds

export class Player {
  /** @type {Scene | undefined} */ scene;
  notice = html("div", { class: "notice", role: "status" });
  headway = html("span");
  closing = new AbortController();
  moves = 0;
  pointedAt = false;

  /** @param {LabFrame} frame  it outlives the player @param {Run} run @param {Options} options */
  constructor(frame, run, options) {
    const { heading } = run;
    this.frame = frame;
    this.run = run;
    this.options = options;
    this.view = options.view;
    this.navigator = new Navigator(
      run,
      (onward) => this.show(onward),
      (message) => this.trouble(message),
    );
    this.header = new Header(heading);
    this.sentence = new Sentence(this);
    this.meadow = new Meadow(heading);
    this.plot = new Plot(heading, options.plotly);
    this.equations = new Equations(heading);
    this.table = new Table(heading);
    this.board = new Board(heading, Boolean(options.still));
    this.progress = new Progress();
    this.heat = heading.heat ? new HeatMap(heading) : null;
    this.controls = new Controls(this.navigator);
    this.placing = new Placing(this);
    this.tools = options.still ? null : new Tools(this);

    const below = html("div", { class: "below" }, this.progress.element, this.heat?.element ?? "");
    const pictures = [
      this.equations.element,
      this.plot.bar,
      this.meadow.element,
      this.plot.element,
    ];
    const parts = this.tools
      ? [
          this.sentence.element,
          below,
          this.board.pseudocode,
          this.controls.element,
          this.tools.notes,
        ]
      : [];
    // A long equation's numbers need room, which the table and the pseudocode give up.
    const lengthy = heading.equations.some(({ text }) => text.length > LENGTHY);
    const kinds = {
      still: options.still,
      crowded: lengthy || heading.sources > 6,
      typed: heading.equations.length,
      sliced: heading.free.length > 2,
      lengthy,
    };
    const kind = Object.entries(kinds)
      .flatMap(([name, is]) => (is ? name : []))
      .join(" ");
    this.root = html(
      "div",
      { class: `player ${kind}`, "data-testid": "player", role: "group", "aria-label": "Player" },
      this.header.element,
      html("div", { class: "pictures" }, ...pictures),
      this.table.element,
      this.board.element,
      ...parts,
      this.placing.element,
      this.notice,
    );
    this.listen();
  }

  listen() {
    const { root, options } = this;
    const { signal } = this.closing;
    root.addEventListener("axes", () => this.show());
    root.addEventListener("pointerover", ({ target }) => this.light(target));
    root.addEventListener("pointerleave", () => this.light(null));
    // After a click, the keys should drive the player again, not the thing that was clicked.
    root.addEventListener(
      "click",
      ({ target, detail }) =>
        detail && target instanceof Element && target.closest("button")?.blur(),
    );
    root.addEventListener(
      "change",
      ({ target }) =>
        target instanceof HTMLSelectElement && target.matches(":hover") && target.blur(),
    );
    const sizes = new ResizeObserver(() => this.refit());
    sizes.observe(root);
    signal.addEventListener("abort", () => sizes.disconnect());
    if (options.still) return;
    document.addEventListener("keydown", (event) => onKey(this, event), { signal });
    const wake = () => ((this.pointedAt = true), this.fetchAhead());
    root.addEventListener("pointerover", wake, { once: true });
    this.run.onOverview = () => {
      if (!this.run.overview) return;
      this.progress.draw(this.run.overview);
      this.controls.drawTicks(this.run.overview);
      this.controls.show();
      if (this.navigator.seeksFar) {
        const cycles = [this.run.overview.steps.length - 1, this.run.heading.cycles];
        this.tellHeadway(
          `Running ahead: cycle ${cycles.map((n) => n.toLocaleString("en")).join(" of ")}…`,
        );
      }
      if (this.scene) this.progress.show(this.scene, this.navigator.hide);
      this.fetchAhead();
    };
  }

  refit() {
    this.tools?.arrange();
    this.header.fit(Boolean(this.options.welcome));
    fit(this.board.pseudocode, 0.7);
    if (this.scene) this.showWords(this.scene);
  }

  fetchAhead() {
    if (!this.scene || this.options.still) return;
    const quietly = () => {}; // a move that needs a missing window reports the trouble
    const stepped = this.moves > 1;
    if (stepped || this.pointedAt || !this.options.tentative)
      this.run.fetchAhead(this.scene.frame.cycle, stepped ? 8 : 1).catch(quietly);
    this.run.survey().catch(quietly);
  }

  /** @param {boolean} [onward]  it follows on from the last, so the bees can fly to it */
  show(onward = false) {
    const { moment, position, hide, span } = this.navigator;
    if (!moment) return;
    const asks = hide || Boolean(this.options.still);
    const previous = onward ? this.scene : undefined;
    const scene = (this.scene = sceneAt(moment, position, { asks, span }));
    this.moves += 1;
    const line = scene.complete ? "all" : `${position.line}${position.asking ? "?" : ""}`;
    Object.assign(this.root.dataset, { step: position.step, line, view: this.view });
    this.plot.hover = !asks;
    this.header.show(scene.frame);
    this.equations.show(scene.frame);
    this.controls.show();
    this.tools?.show();
    setText(this.notice, "");
    this.showPicture(scene, previous);
    this.showWords(scene);
    this.options.onMove?.();
    setTimeout(() => this.fetchAhead());
  }

  /** @param {Scene} scene @param {Scene} [previous] */
  showPicture(scene, previous) {
    const { meadow, plot, controls } = this;
    const [{ heading }, { points }] = [this.run, this.placing];
    const inMeadow = this.view === "meadow" && !plot.surface;
    [meadow.element.hidden, plot.element.hidden] = [!inMeadow, inMeadow];
    meadow.element.dataset.testid = inMeadow ? "picture" : "";
    plot.stage.dataset.testid = inMeadow ? "" : "picture";
    controls.seconds = 1;
    if (!inMeadow) {
      meadow.stop();
      return plot.show(scene, points);
    }
    meadow.axes = plot.axes;
    meadow.followed = plot.follow && !points ? scene.cycleStart : null;
    const act = points ? plantingAct(heading, points) : colonyAct(heading, scene, previous);
    const flight = previous ? act.seconds / Math.max(controls.pace, controls.playing ? 0 : 1) : 0;
    if (previous) controls.seconds = act.seconds + REST;
    meadow.show(act, flight < SHORTEST_FLIGHT ? 0 : flight);
  }

  /** @param {Scene} scene */
  showWords(scene) {
    const inMeadow = this.view === "meadow";
    this.sentence.show(scene, inMeadow, this.controls.playing);
    if (inMeadow) return;
    this.progress.show(scene, this.navigator.hide);
    this.board.show(scene);
    this.heat?.show(scene);
    this.table.show(scene, this.plot.axes);
  }

  /** @param {ViewName} view */
  setView(view) {
    this.view = view;
    this.plot.surface = false;
    this.show();
    this.refit();
  }

  /** @param {"follow" | "surface"} option */
  toggle(option) {
    this.plot[option] = !this.plot[option] && (option === "follow" || this.plot.axes.length > 1);
    this.show();
  }

  /** @param {boolean} [toType]  a formula */
  openSetup(toType) {
    if (this.frame.presenting) this.frame.togglePresenting();
    this.options.openSetup?.(toType);
  }

  /** @param {object} message */
  send(message) {
    const refusal = this.options.send?.(message);
    if (refusal) this.trouble(refusal);
  }

  /** To one who waits for a step. @param {string} words */
  tellHeadway(words) {
    setText(this.headway, words);
    if (this.notice.contains(this.headway)) return;
    const stay = () => this.navigator.seek(this.navigator.position);
    this.notice.replaceChildren(this.headway, button("Stop waiting", "Stay at this step", stay));
  }

  /** In the dialog that asked, if one is open. @param {string} message */
  trouble(message) {
    this.controls.setPlaying(false);
    setText(this.root.querySelector("dialog .trouble") ?? this.notice, message);
  }

  /** Pointing at a number lights up its cell, its row and its point. @param {EventTarget | null} target */
  light(target) {
    const ref =
      target instanceof Element ? target.closest("[data-ref]")?.getAttribute("data-ref") : null;
    for (const element of this.root.querySelectorAll(".lit")) element.classList.remove("lit");
    const same = ref
      ? `[data-ref="${ref}"], :is(tr, g, path)[data-ref="${ref.split(".")[0]}."]`
      : ":not(*)";
    for (const element of this.root.querySelectorAll(same)) element.classList.add("lit");
  }

  close() {
    this.closing.abort();
    this.controls.setPlaying(false);
    this.meadow.close();
    this.plot.close();
    this.run.supplier.close();
    this.root.remove();
  }
}
