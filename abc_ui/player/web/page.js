/** The player in an exported page, which holds its whole run. */

import { LabFrame } from "./frame.js";
import { Player } from "./player.js";
import { Run } from "./run.js";
import { fromData } from "./suppliers.js";

const frame = new LabFrame(/** @type {HTMLElement} */ (document.querySelector(".abc-lab")));
const data = JSON.parse(document.getElementById("run")?.textContent ?? "");
const plotly = Promise.resolve(Reflect.get(window, "Plotly"));
const player = new Player(frame, await Run.open(fromData(data), 0), { plotly, view: data.view });
await player.navigator.seek({ step: 0 });
frame.element.replaceChildren(player.root);
