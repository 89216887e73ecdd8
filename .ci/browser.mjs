// Opens the planning page in a browser. PLANNER names the program or the one HTML file, and FIREFOX picks that browser.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

const { PLANNER = "fuelcache", CHROMIUM = "/usr/bin/chromium", FIREFOX } = process.env;
export const isOneFile = PLANNER.endsWith(".html");
const PATIENCE_MS = 40_000;

const launch = () =>
  FIREFOX
    ? firefox.launch({ channel: "moz-firefox", executablePath: FIREFOX })
    : chromium.launch({ executablePath: CHROMIUM });

/**
 * Runs `check` on the page, and returns every console error and every request that leaves the planner.
 * `scenario` is opened first, `screen` holds Playwright's options for the page, and `before` runs in the page ahead of its own scripts.
 */
export async function withPage(scenario, check, { screen = {}, before, planner = PLANNER } = {}) {
  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...screen });
  page.setDefaultTimeout(PATIENCE_MS);
  if (before) await page.addInitScript(before);
  const env = { ...process.env, XDG_DATA_HOME: mkdtempSync(join(tmpdir(), "fuelcache-")) };
  const run = { started: performance.now(), restart };

  async function start(args) {
    run.address = pathToFileURL(planner).href;
    if (!planner.endsWith(".html")) {
      run.server = spawn(planner, ["serve", ...args, "--no-open"], { stdio: ["ignore", "pipe", "ignore"], env });
      [run.address] = await once(createInterface({ input: run.server.stdout }), "line");
    }
    await page.goto(run.address);
    if (run.server || args.length === 0) return;
    await page.locator("#drop input").setInputFiles([scenario, join(scenario, "../sites.csv")]);
  }

  /** As after a crash. */
  async function restart() {
    run.server?.kill("SIGKILL");
    await page.goto("about:blank");
    await start([]);
  }

  const problems = [];
  const isOwn = (url) => /^(data|blob|about):/.test(url) || url.startsWith(run.address.split("?")[0]);
  // A test that kills the server expects the requests that then fail.
  page.on("console", (message) => message.type() === "error" && !run.server?.killed && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => isOwn(request.url()) || run.server?.killed || problems.push(request.url()));
  try {
    await start(scenario ? [scenario] : []);
    await check(page, run);
  } catch (error) {
    if (process.env.SHOTS) await page.screenshot({ path: join(process.env.SHOTS, `${Date.now()}.png`) });
    throw error;
  } finally {
    await browser.close();
    run.server?.kill();
  }
  return problems;
}

export const marker = (page, name) => page.locator(`[data-site=${JSON.stringify(name)}]`);
export const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const openTab = (page, name) => page.getByRole("tab", { name }).click();

export async function type(field, text) {
  await field.selectText();
  await field.pressSequentially(text);
  await field.press("Enter");
}

export async function middle(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Takes hold of a site and moves it by so many pixels, but does not let go. */
export async function carry(page, name, across, down) {
  const [x, y] = await page.evaluate(
    (selector) => {
      const box = document.querySelector(selector).getBoundingClientRect();
      return [box.x + box.width / 2, box.y + box.height / 2];
    },
    `[data-site=${JSON.stringify(name)}]`,
  );
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + across, y + down, { steps: 2 });
}

/** The total, once the search has ended. */
export async function settled(page) {
  await page.locator("[data-total-fuel-lb]").waitFor();
  await page.waitForTimeout(300);
  await page.locator("#work progress, #map.stale").first().waitFor({ state: "detached" });
  return Number(await page.locator("[data-total-fuel-lb]").getAttribute("data-total-fuel-lb"));
}
