// Starts `fuelcache serve` and opens its page in Chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const newDataFolder = () => mkdtempSync(join(tmpdir(), "fuelcache-"));

/**
 * Runs `check` on the page, and returns every console error and request for another host.
 * `data` stands in for the user's data folder, and `screen` holds Playwright's options for the page.
 */
export async function withServer(program, args, check, { data = newDataFolder(), screen = {} } = {}) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...screen });
  const started = performance.now();
  const env = { ...process.env, XDG_DATA_HOME: data };
  const server = spawn(program, ["serve", ...args, "--no-open"], { stdio: ["ignore", "pipe", "ignore"], env });
  const [address] = await once(createInterface({ input: server.stdout }), "line");
  const problems = [];
  // A test that kills the server expects the requests that then fail.
  page.on("console", (message) => message.type() === "error" && !server.killed && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on(
    "request",
    (request) => new URL(request.url()).origin !== new URL(address).origin && problems.push(request.url()),
  );
  try {
    await page.goto(address);
    await check(page, { address, server, started });
  } finally {
    await browser.close();
    server.kill();
  }
  return problems;
}

export const marker = (page, name) => page.locator(`[data-site=${JSON.stringify(name)}]`);
export const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const openTab = (page, name) => page.getByRole("tab", { name }).click();

export async function type(field, text) {
  await field.fill(text);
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
