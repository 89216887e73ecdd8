// Prints, as JSON, the seconds that the page takes for a first plan, a whole search, a drag, a step of the slider and Stop.
// Its arguments are the program or the one HTML file, a scenario, and perhaps a cache to drag.
import { carry, settled, withPage } from "./browser.mjs";

const DROPS = 9;
const [planner, scenario, cache] = process.argv.slice(2);
const times = {};
const median = (all) => all.toSorted((a, b) => a - b)[Math.floor(all.length / 2)];

/** Notes when the first plan shows, and how long the bar of the first search does. */
function watch() {
  const seen = (globalThis.seen = {});
  new MutationObserver(() => {
    if (document.querySelector("[data-total-fuel-lb]")) seen.first ??= performance.now();
    if (document.querySelector("#work")) seen.began ??= performance.now();
    else if (seen.began) seen.ended ??= performance.now();
  }).observe(document, { childList: true, subtree: true });
}

/** The map is marked as stale from a drop until it is drawn with the new totals. */
function timeNextDrop() {
  const map = document.getElementById("map");
  globalThis.timed = new Promise((resolve) => {
    const start = () => {
      const began = performance.now();
      const onChange = () => map.matches(".stale") || requestAnimationFrame(() => resolve(performance.now() - began));
      new MutationObserver(onChange).observe(map, { attributes: true });
    };
    addEventListener("pointerup", start, { once: true, capture: true });
  });
}

/** Until each step is on the screen. */
async function timeSteps() {
  const [slider, all] = [document.getElementById("when"), []];
  while (slider.value !== slider.max) {
    const began = performance.now();
    slider.stepUp();
    slider.dispatchEvent(new Event("input"));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    all.push(performance.now() - began);
  }
  return all;
}

/** Nothing if no search is running. */
async function timeStop() {
  const [stop, began] = [document.querySelector("#work button"), performance.now()];
  if (!stop) return undefined;
  stop.click();
  while (document.querySelector("#work")) await new Promise(requestAnimationFrame);
  return performance.now() - began;
}

async function check(page) {
  times.fuel = await settled(page);
  const { first, began = 0, ended = 0 } = await page.evaluate(() => globalThis.seen);
  Object.assign(times, { first: first / 1000, search: (ended - began) / 1000 });
  if (!cache) return;
  times.step = median(await page.evaluate(timeSteps)) / 1000;
  await page.locator("#when").fill("0");
  const [drops, stops] = [[], []];
  for (let drop = 0; drop < DROPS; drop += 1) {
    await carry(page, cache, drop % 2 ? -9 : 10, drop % 3 ? 3 : -6);
    await page.evaluate(timeNextDrop);
    await page.mouse.up();
    drops.push(await page.evaluate(() => globalThis.timed));
    await page.waitForTimeout(300 + 100 * drop);
    if (drop % 2) stops.push((await page.evaluate(timeStop)) ?? 0);
  }
  Object.assign(times, { drop: median(drops) / 1000, stop: Math.max(...stops) / 1000 });
}

await withPage(scenario, check, { planner, before: watch });
console.log(JSON.stringify(times));
