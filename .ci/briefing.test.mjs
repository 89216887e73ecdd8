// Opens plan.html, compare.html and suggest.html of samples/ross, and days.html of samples/ross-flights, offline.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

/** Runs `check` on a page, and fails on any console error or request for another file. */
async function withPage(file, settings, check) {
  const page = await browser.newPage({ offline: true, ...settings });
  const [address, problems] = [pathToFileURL(file).href, []];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.url() !== address && problems.push(request.url()));
  await page.goto(address);
  await check(page);
  assert.deepEqual(problems, []);
}

test("picking a cache highlights its flights", () =>
  withPage("plan.html", {}, async (page) => {
    await page.locator("#map .site", { hasText: "Cape Reynolds" }).locator("text.desk").click();
    assert.equal(await page.locator("#map .route.picked").count(), 1);
    assert.equal(await page.locator("#map .stocking_route.picked").count(), 1);
    assert.match(await page.locator(".flight-card.picked").last().innerText(), /Cape Hallett AWS/);
  }));

test("picking a day lights its flights", () =>
  withPage("days.html", {}, async (page) => {
    const day = page.locator(".calendar button").nth(3);
    await day.click();
    assert.equal(
      await page.locator("#map :is(.route, .stocking_route).picked").count(),
      await day.locator("span").count(),
    );
  }));

test("on a phone the caches' labels can be read unzoomed", () =>
  withPage("plan.html", { viewport: { width: 360, height: 740 } }, async (page) => {
    const heights = await page
      .locator("#map .site text:visible")
      .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().height));
    assert.ok(heights.length === 4 && heights.every((height) => height >= 11), String(heights));
  }));

test("a phone opens on the days, and a link shows one card", () =>
  withPage("days.html", { viewport: { width: 360, height: 740 }, javaScriptEnabled: false }, async (page) => {
    assert.equal(await page.locator(".flight-card:visible").count(), 0);
    assert.ok((await page.locator("body").boundingBox()).height < 4000);
    await page.getByRole("link", { name: /^Card\s3$/ }).click();
    assert.match(await page.locator(".flight-card:visible").innerText(), /Flight 3:/);
  }));

test("the map zooms and pans", () =>
  withPage("plan.html", { viewport: { width: 1000, height: 1400 } }, async (page) => {
    const view = () => page.locator("#map .world").getAttribute("transform");
    await page.getByLabel("Zoom in").click();
    const zoomed = await view();
    assert.match(zoomed, /scale\(1\.6\)/);
    await page.locator("#map > svg").hover();
    await page.mouse.down();
    await page.mouse.move(300, 600);
    await page.mouse.up();
    assert.notEqual(await view(), zoomed);
  }));

test("without script it is all still there", () =>
  withPage("plan.html", { javaScriptEnabled: false }, async (page) => {
    const counts = [".flight-card:visible", ".cache-sheet:visible", "#map > svg:visible"];
    assert.deepEqual(await Promise.all(counts.map((selector) => page.locator(selector).count())), [31, 3, 1]);
  }));

for (const file of ["plan.html", "compare.html", "suggest.html"]) {
  test(`${file} fits a phone`, () =>
    withPage(file, { viewport: { width: 360, height: 740 } }, async (page) => {
      assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), 360);
    }));
}
