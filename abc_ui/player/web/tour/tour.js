/** Puts a scene's words, controls and picture together, and leads from one scene to the next. */

import { button, fit, html, setText } from "../dom.js";
import { Bar } from "./bar.js";
import { Bookmark } from "./bookmark.js";
import { widget } from "./controls.js";
import { onKey } from "./keys.js";
import { Route } from "./route.js";
import { Shelf } from "./shelf.js";
import { Stage } from "./stage.js";
import { write } from "./words.js";

/** @import {Widget} from "./controls.js" */
/** @import {Control, Entry, Guide, Values} from "./types.js" */
/** @import {LabFrame} from "../frame.js" */

const SMALLEST = 0.7; // of the type's size, before the words scroll
/** Where the clip stood when the visitor left, for their return. */
let left = { place: "", at: 0 };

export class Tour {
  chapter = html("p", { class: "chapter" });
  title = html("h2");
  lines = html("div", { class: "lines" });
  controls = html("div", { class: "knobs" });
  says = html("div", { class: "says", role: "status" });
  play = button("Play", "Play or pause (Space)", () => this.togglePlay(), { class: "play" });
  more = button("Open side by side", "Change these runs as you like", () => this.sideBySide());
  bookmark = new Bookmark();
  closing = new AbortController();
  /** @type {Widget[]} */ widgets = [];
  /** The scene whose controls are on show. @type {Entry | undefined} */ entry;
  loading = false;

  /** @param {LabFrame} frame @param {Guide} guide @param {string} first  unless the tab knows better */
  constructor(frame, guide, first) {
    this.frame = frame;
    this.guide = guide;
    this.route = new Route(guide.outline);
    this.shelf = new Shelf(guide);
    this.stage = new Stage(
      guide,
      () => this.tell(),
      (error) => this.trouble(error),
    );
    this.bar = new Bar(this);
    const heading = html("header", {}, this.chapter, this.title);
    const trial = html("div", { class: "trial" }, this.says, this.controls);
    this.words = html("div", { class: "words" }, heading, this.lines, trial);
    this.page = html("div", { class: "tour-page" }, this.words, this.stage.element);
    this.root = html("div", { class: "tour", "data-testid": "tour" }, this.page, this.bar.element);
    this.listen();
    const { linked, kept } = this.bookmark;
    [linked, kept, { scene: first }].some((place) => this.route.goTo(place));
    this.show();
  }

  listen() {
    const { signal } = this.closing;
    document.addEventListener("keydown", (event) => onKey(this, event), { signal });
    addEventListener("hashchange", () => this.goTo(this.bookmark.linked), { signal });
    addEventListener("pagehide", () => this.bookmark.flush(), { signal });
    // After the pointer, the keys should drive the tour again, not the thing that was touched.
    this.root.addEventListener("click", ({ target, detail }) => {
      const touched = detail && target instanceof Element && target.closest("button, input");
      if (touched instanceof HTMLElement) touched.blur();
    });
    const sizes = new ResizeObserver(() => fit(this.words, SMALLEST));
    sizes.observe(this.root);
    signal.addEventListener("abort", () => sizes.disconnect());
  }

  /** What Next does before it leaves this place. */
  get within() {
    const { atEnd, playing } = this.stage;
    return this.loading || atEnd || playing ? "" : this.route.entry.byHand ? "step" : "play";
  }

  next() {
    const scene = this.route.number;
    if (this.within === "step") this.stage.stepBy(1);
    else if (this.within) this.stage.play();
    else if (this.route.move(1)) this.show(scene === this.route.number ? "play" : "start");
  }

  back() {
    if (!this.loading && this.route.entry.byHand && this.stage.at > 0) this.stage.stepBy(-1);
    else if (this.route.move(-1)) this.show();
    else this.stage.stepBy(-this.stage.at);
  }

  togglePlay() {
    if (this.stage.playing) this.stage.pause();
    else this.stage.play();
  }

  /** @param {Values} place */
  goTo(place) {
    if (this.route.goTo(place)) this.show();
  }

  /** @param {Control} control @param {string} value */
  set({ name, values, slides }, value) {
    const { place } = this.route;
    if (place[name] === value) return;
    this.route.set({ ...place, [name]: value });
    const distance = (/** @type {string} */ v) =>
      Math.abs(values.indexOf(v) - values.indexOf(value));
    const nearest = [...values].sort((a, b) => distance(a) - distance(b)).slice(1, 9);
    this.show(
      slides ? "stay" : "play",
      nearest.map((other) => ({ ...place, [name]: other })),
    );
  }

  stepThrough() {
    const { clip, stop } = this.stage;
    if (!clip || !stop) return;
    this.bookmark.flush();
    this.guide.stepThrough(clip.setup, stop.step);
  }

  sideBySide() {
    const { clip, stop } = this.stage;
    this.bookmark.flush();
    if (clip && stop) this.guide.sideBySide(clip.setup, clip.choice, stop.evaluations);
  }

  /** @param {"start" | "stay" | "play"} how  the clip opens  @param {typeof this.route.place[]} likely */
  async show(how = "start", likely = []) {
    const { place, entry } = this.route;
    this.bookmark.keep(place);
    if (entry !== this.entry) this.open(entry);
    entry.controls.forEach(({ name }, n) => this.widgets[n].show(place[name]));
    this.setLoading(true);
    try {
      const loaded = await this.shelf.get(place);
      if (place !== this.route.place || this.closing.signal.aborted) return;
      write(this.lines, loaded.view.lines);
      this.setLoading(false);
      const at = how === "start" && left.place === JSON.stringify(place) ? left.at : 0;
      left = { place: "", at: 0 };
      this.stage.show(loaded, how);
      if (at) this.stage.stepBy(at, 0);
    } catch (error) {
      if (place === this.route.place) this.trouble(error);
      return;
    }
    const { route } = this;
    const around = [route.neighbour(1), route.opening(1), route.neighbour(-1)];
    this.shelf.fetchAhead([...likely, ...around.flatMap((to) => to?.place ?? [])]);
  }

  /** @param {Entry} entry */
  open(entry) {
    const { outline, number } = this.route;
    this.entry = entry;
    this.root.dataset.scene = entry.name;
    setText(this.chapter, `${number + 1} of ${outline.length} · ${entry.chapter}`);
    setText(this.title, entry.title);
    this.widgets = entry.controls.map((control) => widget(control, (v) => this.set(control, v)));
    this.controls.replaceChildren(
      ...this.widgets.map(({ element }) => element),
      this.play,
      this.more,
    );
    const dragged = entry.controls.find(({ places }) => places.length);
    this.stage.leave();
    this.stage.onDrag = dragged && {
      places: dragged.places,
      to: (n) => this.set(dragged, dragged.values[n]),
    };
    this.play.hidden = this.more.hidden = true;
    write(this.lines, []);
    write(this.says, []);
    this.page.scrollTop = this.words.scrollTop = 0;
    this.words.style.removeProperty("--fit");
  }

  /** @param {boolean} loading */
  setLoading(loading) {
    this.loading = this.bar.stepper.disabled = loading;
    this.root.setAttribute("aria-busy", String(loading));
    this.bar.show(this.within);
  }

  /** The stage has moved on. */
  tell() {
    const { view, stop, playing, atEnd, clip } = this.stage;
    if (!view || !stop) return;
    this.says.setAttribute("aria-live", playing ? "off" : "polite");
    write(this.says, stop.says.length ? stop.says : view.says);
    this.play.hidden = clip?.stops.length === 1 || this.route.entry.byHand;
    this.more.hidden = !clip?.choice.length;
    setText(this.play, playing ? "Pause" : atEnd ? "Play again" : "Play");
    this.page.classList.toggle("paired", Boolean(clip?.sides.length));
    this.root.dataset.step = String(stop.step);
    this.bar.show(this.within);
    fit(this.words, SMALLEST);
  }

  /** @param {unknown} error */
  trouble(error) {
    write(this.says, [error instanceof Error ? error.message : String(error)]);
  }

  close() {
    if (this.stage.view) left = { place: JSON.stringify(this.route.place), at: this.stage.at };
    this.closing.abort();
    this.shelf.fetchAhead([]);
    this.stage.close();
    this.root.remove();
  }
}
