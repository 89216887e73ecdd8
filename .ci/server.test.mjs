// What only `fuelcache serve` does.
import assert from "node:assert/strict";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { test } from "node:test";
import { carry, click, marker, middle, settled, withPage } from "./browser.mjs";
import { ROSS, use } from "./planner.mjs";

test("an input that is saved again is offered, and a stopped server is reported", async () => {
  copyFileSync(ROSS, "own.toml");
  copyFileSync(ROSS.replace("scenario.toml", "sites.csv"), "sites.csv");
  await withPage("own.toml", async (page, { server }) => {
    const first = await settled(page);
    writeFileSync("own.toml", readFileSync("own.toml", "utf8").replace("1400 lb", "1000 lb"));
    await click(page, "Reload it");
    assert.notEqual(await settled(page), first);
    server.kill();
    await page.getByText("fuelcache has stopped").waitFor();
  });
});

test("no key, a foreign host or origin, and an oversized upload are refused", () =>
  use(ROSS, async (_, { address }) => {
    const { origin, searchParams } = new URL(address);
    const status = (url, headers = {}, method = "GET") =>
      new Promise((resolve, reject) =>
        request(url, { headers, method, agent: false }, (it) => resolve(it.resume().statusCode))
          .on("error", reject)
          .end(),
      );
    const own = `${origin}/${searchParams.get("key")}`;
    assert.deepEqual(await Promise.all([address, `${own}/main.js`].map((url) => status(url))), [200, 200]);
    assert.deepEqual(
      await Promise.all([origin, `${origin}/state`, `${origin}/0/state`].map((url) => status(url))),
      [403, 403, 403],
    );
    assert.equal(await status(address, { host: "example.org" }), 403);
    assert.equal(await status(`${own}/act`, { origin: "http://example.org" }, "POST"), 403);
    assert.equal(await status(`${own}/download?format=Cargo.toml`), 404);
    assert.equal(await status(`${own}/upload`, { "content-length": 65_000_000 }, "POST"), 413);
  }));

test("after 200 quick drags the last one stands, and memory is level", () =>
  use(ROSS, async (page, { server }) => {
    const kilobytes = () => Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1]);
    await settled(page);
    const [start, sizes] = [await middle(marker(page, "South 200")), []];
    for (let drag = 1; drag <= 200; drag += 1) {
      await carry(page, "South 200", drag % 2 ? 12 : -12, 0);
      await page.mouse.up();
      if (drag % 100 === 0) sizes.push([await settled(page), kilobytes(), await page.locator("*").count()]);
    }
    (await middle(marker(page, "South 200"))).forEach((at, axis) => assert.ok(Math.abs(at - start[axis]) < 3));
    assert.ok(
      [1, 2].every((measure) => sizes[1][measure] < sizes[0][measure] * 1.25),
      String(sizes),
    );
  }));
