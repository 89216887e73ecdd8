// What the page's tests do again and again. SAMPLES names the folder of the samples.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { click, openTab, settled, withPage } from "./browser.mjs";

export const sample = (name) => join(process.env.SAMPLES, name, "scenario.toml");
export const ROSS = sample("ross");

export const use = async (scenario, check, options) => assert.deepEqual(await withPage(scenario, check, options), []);
export const planOf = (...args) =>
  JSON.parse(execFileSync("fuelcache", ["plan", ...args, "--json"], { stdio: ["ignore", "pipe", "ignore"] }));
export const give = (page, name, content) =>
  page
    .locator("#drop input")
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

/** Firefox takes no data in a made-up paste event, so it is put there afterwards. */
export const paste = (page, text) =>
  page.evaluate((text) => {
    const event = Object.assign(new Event("paste", { bubbles: true }), { clipboardData: { getData: () => text } });
    document.activeElement.dispatchEvent(event);
  }, text);

/** Playwright gets no word of Firefox's downloads, so there the file is taken as the page hands it over. */
function catchNextFile() {
  const { createObjectURL } = URL;
  let blob;
  URL.createObjectURL = (given) => createObjectURL.call(URL, (blob = given));
  globalThis.caught = new Promise((resolve) => {
    HTMLAnchorElement.prototype.click = function () {
      URL.createObjectURL = createObjectURL;
      const reader = Object.assign(new FileReader(), { onload: () => resolve([this.download, reader.result]) });
      reader.readAsDataURL(blob);
    };
  });
}

/** Writes the file that `act` downloads into the current folder, and returns its name. */
export async function downloadedBy(page, act) {
  if (process.env.FIREFOX) {
    await page.evaluate(catchNextFile);
    await act();
    const [name, address] = await page.evaluate(() => globalThis.caught);
    writeFileSync(name, Buffer.from(address.split(",")[1], "base64"));
    return name;
  }
  const [file] = await Promise.all([page.waitForEvent("download"), act()]);
  await file.saveAs(file.suggestedFilename());
  return file.suggestedFilename();
}
export const downloaded = (page, name) => downloadedBy(page, () => click(page, name));
export const saved = async (page) => readFileSync(await downloaded(page, "Save"));

export async function keep(page, name) {
  await openTab(page, "Compare");
  await page.getByLabel("Keep this plan as").fill(name);
  await click(page, "Keep");
  await page.getByRole("heading", { name }).waitFor();
  await openTab(page, "Plan");
}

/** The command line must make the plan that the page shows. Returns that plan. */
export async function saveAndPlan(page) {
  await openTab(page, "Plan");
  await settled(page);
  const plan = planOf(await downloaded(page, "Save"));
  assert.ok((await page.locator("#notice").innerText()).includes(plan.fingerprint));
  return plan;
}
