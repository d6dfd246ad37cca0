/** The line to the worker. It carries one request at a time, so that the newest need not queue. */

/**
 * @typedef {object} Request
 * @property {string} path
 * @property {string} body
 * @property {AbortSignal} [signal]
 * @property {(response: Response) => void} resolve
 *
 * @typedef {object} News
 * @property {number} [bytes]  loaded so far
 * @property {boolean} [started]  Python runs, and is reading ABC Lab
 * @property {boolean} [ready]
 * @property {string} [busy]
 * @property {string} [trouble]  after which nothing more is answered
 */

export class Line {
  /** @type {Request[]} */ waiting = [];
  /** @type {Request | undefined} */ asked;
  /** @type {Worker | undefined} */ worker;
  /** Worked out by the build. @type {Record<string, string>} */ rehearsed = {};
  ready = false;

  /** @param {(news: News) => void} onNews */
  constructor(onNews) {
    this.onNews = onNews;
  }

  open() {
    if (this.worker) return;
    this.worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.worker.onerror = ({ message }) => this.onNews({ trouble: message || "It did not load" });
    this.worker.onmessage = ({ data }) => {
      this.ready ||= Boolean(data.ready);
      if ("answer" in data) {
        const [status, text] = [Number(data.answer.slice(0, 3)), data.answer.slice(4)];
        this.asked?.resolve(new Response(text, { status }));
        this.asked = undefined;
      } else this.onNews(data);
      this.next();
    };
  }

  /**
   * Answers as the app's server would.
   * @param {string} path @param {string} body @param {AbortSignal} [signal]
   * @returns {Promise<Response>}
   */
  async post(path, body, signal) {
    const known = this.rehearsed[`${path} ${body}`];
    if (known) return new Response(known);
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener("abort", () => reject(signal.reason));
      // The page goes first, so that a long run delays an edit by one slice at most.
      this.waiting[path === "page" ? "unshift" : "push"]({ path, body, signal, resolve });
      this.next();
    });
  }

  next() {
    if (!this.ready || this.asked) return;
    this.waiting = this.waiting.filter(({ signal }) => !signal?.aborted);
    this.asked = this.waiting.shift();
    if (this.asked) this.worker?.postMessage(JSON.stringify([this.asked.path, this.asked.body]));
  }
}
