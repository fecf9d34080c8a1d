// Requests to the server.
import { byId } from "./dom.js";

/** @import { Command, Frame, Swarm } from "./types" */

/**
 * @param {string} url
 * @param {RequestInit} [options]
 */
async function ask(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/** @returns {Promise<Swarm>} */
export const fetchSwarm = async () => (await ask("page/swarm")).json();

/**
 * Waits for a frame that is newer than the cursor.
 * @param {URLSearchParams} cursor
 * @param {AbortSignal} [signal]
 * @returns {Promise<Frame>}
 */
export const fetchFrame = async (cursor, signal) => (await ask(`page/frame?${cursor}`, { signal })).json();

let queue = Promise.resolve();
let hiding = 0;

/**
 * Sends a command after those before it, and shows why if it is refused.
 * @param {Command} command
 */
export function send(command) {
  queue = queue.then(async () => {
    try {
      await (await ask("command", { method: "POST", body: JSON.stringify(command) })).text();
    } catch (error) {
      const refusal = byId("refusal");
      refusal.textContent = error instanceof Error && !(error instanceof TypeError) ? error.message : "The server does not answer.";
      refusal.hidden = false;
      clearTimeout(hiding);
      hiding = setTimeout(() => (refusal.hidden = true), 5000);
    }
  });
}
