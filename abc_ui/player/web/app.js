/** The player inside the Streamlit app: it fetches its own frames, and keeps the address bar. */

import { rewrite } from "./address.js";
import { html, setText } from "./dom.js";
import { LabFrame, load, stylesheet } from "./frame.js";
import { keep, recall } from "./habits.js";
import { Paced } from "./paced.js";
import { Player } from "./player.js";
import { Run } from "./run.js";
import { dismissConnectionError, isConnected, offerFormula, toggleSidebar } from "./streamlit.js";
import { fromServer, inWords } from "./suppliers.js";

/** @import {Example, Position, ViewName} from "./types.js" */

/**
 * @typedef {object} Order  from views/player.py
 * @property {string} setup
 * @property {Position} position
 * @property {ViewName | ""} view  for a run that has just been opened; if empty, it stays as it was
 * @property {ViewName} usual  the view that suits the run
 * @property {string} jump  changes when the app wants that position shown; if empty, a run resumes
 * @property {boolean} still
 * @property {string} refusal
 * @property {boolean} [undoable]
 * @property {string} [welcome]
 * @property {Example[]} [examples]
 */

const NO_SERVER =
  "This needs the server, which cannot be reached. The steps that are loaded still work.";

/** @type {Promise<any> | undefined} */ let plotly;
/**
 * Where each run was left, by its setup, with the latest last. It outlives a change of page.
 * @type {Map<string, {jump: string, position: Position, view: ViewName}>}
 */
const places = new Map();
const MOST_PLACES = 20;

/** Plotly is large, so it loads after the first picture. */
async function loadPlotly() {
  await new Promise((resolve) => setTimeout(resolve, 50));
  const script = html("script", { src: new URL("plotly.js", import.meta.url).href });
  return (plotly ??= load(script).then(() => Reflect.get(window, "Plotly")));
}

export class Host {
  /** @type {Player | undefined} */ player;
  /** @type {Order | undefined} */ order;
  address = new Paced();
  dialogs = new MutationObserver(dismissConnectionError);

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.frame = new LabFrame(parent.appendChild(html("div", { class: "abc-lab" })));
    this.frame.say("Loading the run…");
    this.dialogs.observe(document.body, { childList: true });
  }

  /** @param {Order} order @param {(message: object) => void} send */
  async obey(order, send) {
    this.send = send;
    const before = this.order;
    this.order = order;
    this.frame.element.classList.toggle("still", order.still);
    if (order.refusal) this.player?.trouble(order.refusal);
    const jumped = order.still || (order.jump && order.jump !== before?.jump);
    if (order.setup !== before?.setup || order.undoable !== before.undoable) await this.open(order);
    else if (jumped && this.player) {
      this.frame.element.querySelector("dialog")?.close();
      if (order.view) this.player.setView(order.view);
      await this.player.navigator.seek(order.position);
    }
  }

  /** @param {Order} order */
  async open(order) {
    const { setup, position, jump, still, undoable, welcome, examples } = order;
    const [place, left] = [places.get(setup), [...places.values()].at(-1)];
    const back = !still && (!jump || place?.jump === jump) ? place : undefined;
    const { element } = this.frame;
    element.ariaBusy = "true";
    const supplier = fromServer(setup, (headway) => this.tell(inWords("A slow run", headway)));
    this.opening?.close();
    this.opening = supplier;
    try {
      const [run] = await Promise.all([
        Run.open(supplier, (back?.position ?? position).step),
        stylesheet(),
      ]);
      if (this.opening !== supplier) return;
      this.opening = undefined;
      const app = {
        send: (/** @type {object} */ message) =>
          isConnected() ? (this.send?.(message), "") : NO_SERVER,
        ...{ setup, undoable, welcome, examples },
        openSetup: (toType = false) => (toType ? offerFormula() : toggleSidebar()),
        link: () => this.link(),
        onMove: () => this.remember(),
      };
      const view = order.view ? (back?.view ?? order.view) : (left?.view ?? order.usual);
      const old = this.player;
      const player = new Player(this.frame, run, {
        plotly: loadPlotly(),
        still,
        view,
        tentative: Boolean(old),
        ...(still ? {} : app),
      });
      const wanted = back?.position ?? this.order?.position ?? position;
      const habits = still ? { unit: "bee", hide: false } : recall();
      const byLine = wanted.line !== undefined && {
        unit: "line",
        hide: habits.hide || Boolean(wanted.asking),
      };
      Object.assign(player.navigator, byLine || habits);
      player.plot.follow = old?.plot.follow ?? false;
      player.controls.speed.value = old?.controls.speed.value ?? "1";
      this.player = player;
      await player.navigator.seek(wanted);
      old?.close();
      element.replaceChildren(player.root);
      element.ariaBusy = null;
    } catch (error) {
      if (this.opening !== supplier) return;
      this.player?.close();
      this.order = undefined;
      element.ariaBusy = null;
      this.frame.say(error instanceof Error ? error.message : String(error), "alert");
    }
  }

  /** Only to one who is waiting: most requests are made ahead of need. @param {string} words */
  tell(words) {
    if (!this.player?.root.isConnected) this.frame.say(words);
    else if (this.opening) setText(this.player.notice, words);
    else if (this.player.navigator.waiting) this.player.tellHeadway(words);
  }

  link() {
    const url = new URL(location.href);
    const { step, line, asking } = this.player?.navigator.position ?? {};
    const values = {
      setup: this.player?.run.heading.token,
      step,
      line: line === undefined ? 0 : line + 1,
      ask: Number(asking),
      view: this.player?.view !== this.order?.usual && this.player?.view,
    };
    url.search = String(
      new URLSearchParams(
        Object.entries(values)
          .filter(([, v]) => v && values.setup)
          .map(([k, v]) => [k, String(v)]),
      ),
    );
    return url.href;
  }

  remember() {
    if (!this.player || !this.order) return;
    const { navigator, view } = this.player;
    keep(navigator);
    const setup = this.player.options.setup ?? "";
    places.delete(setup);
    places.set(setup, { jump: this.order.jump, position: navigator.position, view });
    if (places.size > MOST_PLACES) places.delete([...places.keys()][0]);
    this.address.soon(() => {
      const current =
        this.frame.element.isConnected && this.order?.setup === this.player?.options.setup;
      if (current) rewrite(this.link());
    });
  }

  close() {
    this.address.cancel();
    this.opening?.close();
    this.opening = undefined;
    this.player?.close();
    this.dialogs.disconnect();
    this.frame.close();
  }
}
