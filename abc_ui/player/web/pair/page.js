/** All that stands around two runs on their own page: the choice, the words and the controls. */

import { linkParts, showDialog } from "../dialogs.js";
import { button, formula, html } from "../dom.js";
import { isFree } from "../keys.js";
import { Chooser } from "./chooser.js";
import { Clock } from "./clock.js";
import { BeeTrack } from "./tracks.js";
import { Transport } from "./transport.js";
import { SideBySide } from "./view.js";

/** @import {LabFrame} from "../frame.js" */
/** @import {Form, PairSupplier} from "./types.js" */

/**
 * @typedef {object} Surroundings
 * @property {(setups: string[]) => PairSupplier} supplier
 * @property {(message: object) => string} send  gives the reason, if it cannot
 * @property {() => string} link  empty if the setup is too large for one
 * @property {() => void} onMove
 */

const KEYS =
  "→ and ← step, and with Shift by one evaluation. Space plays, + and − change its speed, " +
  "and Home and End go to either end. F presents, and Q shows the link.";

export class PairPage {
  /** @type {Form | undefined} */ form;
  /** @type {SideBySide | undefined} */ view;
  /** @type {Clock | undefined} */ clock;
  /** @type {Transport | undefined} */ transport;
  runs = "";
  chooser = new Chooser((message) => this.send(message));
  about = html("div", { class: "pair-about" });
  trouble = html("p", { class: "pair-trouble", role: "alert" });
  stage = html("div", { class: "pair-stage" });
  controls = html("div", { class: "pair-controls" });
  summary = html("p");

  /** @param {LabFrame} frame @param {Surroundings} around */
  constructor(frame, around) {
    this.frame = frame;
    this.around = around;
    this.needRuns = [
      button("Details", "What differs, and the keys (?)", () => this.details()),
      button("Compare over many seeds", "Fill in Compare with this pair", () =>
        this.send({ compare: true }),
      ),
      button("Share", "The link and its QR code (Q)", () => this.share()),
    ];
    const present = button("Present", "Full screen (F)", () => frame.togglePresenting(), {
      class: "pair-present",
    });
    const end = html("div", { class: "pair-end" }, this.summary, ...this.needRuns, present);
    const parts = [this.chooser.element, this.trouble, this.about, this.stage, this.controls, end];
    this.element = html("div", { class: "pair-page" }, ...parts);
    document.addEventListener("keydown", (event) => this.onKey(event), frame.closing);
  }

  /** @param {object} message */
  send(message) {
    this.clock?.pause();
    const reason = this.around.send({ ...message, choice: this.chooser.typed });
    if (reason) this.trouble.textContent = reason;
  }

  /** @param {Form} form @param {number} n  where other runs than those on show begin @param {boolean} play */
  async show(form, n, play) {
    this.form = form;
    this.chooser.show(form);
    this.trouble.textContent = form.trouble;
    this.summary.textContent = form.summary;
    for (const tool of this.needRuns) tool.disabled = !form.sides.length;
    const problem = [html("b", {}, form.goal), " ", formula(form.formula), " ", form.subject];
    this.about.replaceChildren(
      html("p", { class: "pair-problem", title: form.about, tabindex: 0 }, ...problem),
      html("p", { class: "pair-point" }, form.point),
    );
    const runs = JSON.stringify(form.sides);
    if (runs === this.runs) return;
    this.runs = runs;
    await this.open(form.sides, n, play);
  }

  /** @param {Form["sides"]} sides @param {number} n @param {boolean} play */
  async open(sides, n, play) {
    const rate = this.clock?.rate;
    this.close();
    if (!sides.length) return;
    const supplier = this.around.supplier(sides.map(({ setup }) => setup));
    const view = (this.view = new SideBySide(
      supplier,
      sides.map(({ label }) => label),
    ));
    this.stage.append(view.element);
    const ready = await view.ready;
    if (view.closed) return;
    if (!ready) return void (this.runs = ""); // so that the next order tries again
    const clock = (this.clock = new Clock(view));
    const transport = (this.transport = new Transport(clock));
    clock.rate = rate ?? clock.rate;
    clock.onChange = () => (transport.show(), this.around.onMove());
    this.controls.append(transport.element);
    view.sides.forEach(({ track, foot }, side) => {
      if (!(track instanceof BeeTrack)) return;
      const open = () => this.stepThrough(side, track);
      foot.append(
        button("Step through", "Open this run in the stepper, at this move", open, {
          class: "pair-open",
        }),
      );
    });
    clock.seek(n);
    if (play) clock.play();
  }

  /** @param {number} side @param {BeeTrack} track */
  async stepThrough(side, track) {
    if (!(await this.clock?.seek(this.view?.now ?? 0))) return;
    this.send({
      side,
      step: track.momentAt(this.view?.sides[side].wanted.n ?? 0)?.frame.step ?? 0,
    });
  }

  details() {
    if (!this.form?.sides.length) return;
    const { about, summary, notes } = this.form;
    const lines = [about, summary, ...notes, KEYS].map((words) => html("p", {}, words));
    this.clock?.pause();
    showDialog(this.element, "This pair", ...lines);
  }

  share() {
    if (!this.view) return;
    this.clock?.pause();
    const link = this.around.link();
    const tooLarge = "This setup is too large for a link. Save it as a file, under Step through.";
    const note = html("p", { role: "status" }, link ? "" : tooLarge);
    const parts = link ? linkParts(link, "Link to this pair", note, this.view.supplier) : [];
    showDialog(this.element, "Share this pair", ...parts, note);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (!isFree(event, this.element)) return;
    const { frame } = this;
    /** @type {Record<string, (() => unknown) | undefined>} */
    const own = {
      f: () => frame.togglePresenting(),
      escape: frame.presenting ? () => frame.togglePresenting() : undefined,
      q: () => this.share(),
      "?": () => this.details(),
    };
    const action =
      own[event.key.toLowerCase()] ?? this.transport?.actionOf(event, frame.presenting);
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** The runs on show. */
  close() {
    this.clock?.pause();
    this.view?.close();
    this.controls.replaceChildren();
    this.view = this.clock = this.transport = undefined;
  }
}
