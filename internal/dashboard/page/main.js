// Builds the page's parts and feeds them frames.
import { fetchFrame, fetchSwarm } from "./api.js";
import { errorChart, traceChart, weightsChart } from "./charts.js";
import { faultPanel } from "./faults.js";
import { inspector } from "./inspector.js";
import { bindKeys } from "./keys.js";
import { Model } from "./model.js";
import { playback } from "./playback.js";
import { rasterChart } from "./raster.js";
import { stage } from "./stage.js";
import { showDisconnected, status } from "./status.js";
import { countsTable } from "./table.js";
import { followTheme } from "./theme.js";

/**
 * Repeats a request until the server answers it.
 * @template T
 * @param {() => Promise<T>} request
 */
async function persist(request) {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      if (error instanceof DOMException && error.name === "AbortError") continue;
      showDisconnected();
      await new Promise((resume) => setTimeout(resume, 1000));
    }
  }
}

const swarm = await persist(fetchSwarm);
const firstFollower = swarm.leader === 0 ? 1 : 0;
const model = new Model(swarm, await persist(() => fetchFrame(new URLSearchParams({ agent: String(firstFollower) }))));

// Each part sets itself up and returns the function that shows the model.
const parts = [status, playback, countsTable, faultPanel, inspector, stage, errorChart, weightsChart, rasterChart, traceChart];
const updates = parts.map((part) => part(model));
const render = () => updates.forEach((update) => update());

let waiting = new AbortController();
model.onSelect = () => {
  render();
  waiting.abort(); // to ask again, for this agent's trace
};
model.onAnswer = render;
followTheme(render);
bindKeys(model);

// The page asks for a frame only when it has drawn the last, so a slow or
// hidden one skips frames.
for (;;) {
  render();
  await new Promise(requestAnimationFrame);
  const frame = await persist(() => {
    waiting = new AbortController();
    return fetchFrame(model.cursor(), waiting.signal);
  });
  if (frame.server !== swarm.server) break;
  model.take(frame);
}
location.reload(); // another server has taken the port
