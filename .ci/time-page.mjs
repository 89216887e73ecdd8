// Prints, as JSON, the seconds from starting the program to a first plan, and from dropping a cache to new totals.
// Its arguments are the program, a scenario and a cache.
import { carry, settled, withServer } from "./browser.mjs";

const DROPS = 9;
const [program, scenario, cache] = process.argv.slice(2);
const seconds = [];
let first;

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

await withServer(program, [scenario], async (page, { started }) => {
  await page.waitForFunction(() => document.querySelector("[data-total-fuel-lb]"));
  first = (performance.now() - started) / 1000;
  await settled(page);
  for (let drop = 0; drop < DROPS; drop += 1) {
    await carry(page, cache, drop % 2 ? -9 : 10, drop % 3 ? 3 : -6);
    await page.evaluate(timeNextDrop);
    await page.mouse.up();
    seconds.push((await page.evaluate(() => globalThis.timed)) / 1000);
    await page.waitForTimeout(300);
  }
});
seconds.sort((a, b) => a - b);
console.log(JSON.stringify({ first, median: seconds[Math.floor(DROPS / 2)], longest: seconds.at(-1) }));
