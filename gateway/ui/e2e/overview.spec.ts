import type { Locator } from "@playwright/test";
import { readFileSync } from "node:fs";
import { api, expect, expectAccessible, publicUrl, send, test } from "./fixtures";

test("a new tenant is led to its first event, and told when it arrives", async ({ page }) => {
  await api("POST", "/tenants", { name: "newcomer" });
  await page.goto("/");
  await page.getByLabel("Tenant").selectOption("newcomer");
  await expect(page.getByText("It shows here once there is a bridge.")).toBeVisible();

  await api("POST", "/bridges", { name: "first", source: { auth: "none" } }, { "Sluice-Tenant": "newcomer" });
  await page.reload();
  await expect(page.getByText("/t/newcomer/in/first")).toBeVisible();
  await expect(page.getByText("Waiting for the first event")).toBeVisible();
  await expectAccessible(page);
  await fetch(`${publicUrl()}/t/newcomer/in/first`, { method: "POST", body: "{}" });

  await expect(page.getByText("Your first event has arrived.")).toBeVisible();
  await expect(page.getByRole("row", { name: /^first healthy 1 / })).toBeVisible();
  await page.getByRole("button", { name: "24h" }).click();
  await expect(page).toHaveURL("/?window=24h");
  await expect(page.getByText("per 5 min")).toHaveCount(2);
});

test("the overview warns while the database's disk is low", async ({ page }) => {
  let low = true;
  await page.route("**/api/v1/stats?*", async (route) => {
    const response = await route.fetch();
    const stats = (await response.json()) as { disk: object };
    expect(stats.disk).toHaveProperty("free_bytes");
    const disk = { free_bytes: 2 ** 30, total_bytes: 20 * 2 ** 30, low, holds_database: true };
    await route.fulfill({ response, json: { ...stats, disk } });
  });
  await page.goto("/");
  const warning = page.getByRole("alert").filter({ hasText: "1.0 GB of 20.0 GB is free" });
  await expect(warning).toBeVisible();
  await expectAccessible(page);

  low = false;
  await expect(warning).toBeHidden();
  await page.unrouteAll({ behavior: "ignoreErrors" });
});

test("an open breaker is found from the overview, and resetting it delivers what waited", async ({ page, app }) => {
  app.status = 500;
  const destination = { name: "ledger", url: app.url, retry_delay: "1h", breaker: { failures: 1, cool_down: "1h" } };
  await api("POST", "/bridges", { name: "ailing", source: { auth: "none" }, destinations: [destination] });
  await page.goto("/bridges/ailing");
  await page.getByRole("button", { name: "Capture the next request" }).click();
  await expect(page.getByText("Waiting for the next verified request")).toBeVisible();
  await send("ailing", '{"total": 0.10}');
  await expect(page.getByLabel("Body of the sample")).toContainText('"total": 0.10');

  await page.getByRole("link", { name: "Overview" }).click();
  const problem = page.getByRole("listitem").filter({ hasText: "Open ailing" });
  await expect(problem).toContainText(
    /ailing: ledger answers 500: 1 delivery waiting since .*The breaker is open.*Next try at/,
  );
  await expectAccessible(page);
  await page.getByRole("link", { name: "Open ailing" }).click();
  await expect(page.getByRole("row", { name: /^ledger .* 0% 1 held up now/ })).toBeVisible();
  await test.step("on a phone, a destination's buttons are below its figures", async () => {
    await page.setViewportSize({ width: 390, height: 800 });
    const table = page.getByRole("region", { name: "Destinations" });
    const boxOf = (part: Locator) => part.evaluate((element) => element.getBoundingClientRect().toJSON() as DOMRect);
    const breaker = await boxOf(table.locator("[data-label=Breaker]"));
    expect(breaker.right).toBeLessThan(390);
    expect((await boxOf(table.getByRole("button", { name: "Send now" }))).top).toBeGreaterThan(breaker.bottom);
    await page.setViewportSize({ width: 1440, height: 900 });
  });
  app.status = 200;
  await page.getByRole("list", { name: "Problems" }).getByRole("button", { name: "Send now to ledger" }).click();

  await expect(page.getByRole("row", { name: /^ledger .* 100% p95 .* 1 0 .* closed/ })).toBeVisible();
  await expect(page.getByRole("list", { name: "Problems" })).toBeHidden();
  expect(app.bodies).toHaveLength(2);
  await expectAccessible(page);
});

test("a bridge's page counts what is failed now, and does not call a paused bridge healthy", async ({ page, app }) => {
  app.status = 400;
  const destinations = [{ name: "billing", url: app.url, max_retries: 0 }];
  const filters = { "body.total": { $gt: 0 } };
  await api("POST", "/bridges", {
    name: "lossy",
    source: { auth: { type: "bearer", token: "t0ken" } },
    filters,
    destinations,
  });
  await api("POST", "/bridges/lossy/rotate-secret", {});
  await Promise.all([1, 2].map((total) => send("lossy", { total }, { Authorization: "Bearer t0ken" })));
  await expect.poll(async () => (await api("GET", "/problems?bridge=lossy")).data[0]?.count).toBe(2);
  app.status = 404;
  app.reply = "<b>no such</b> account";
  await send("lossy", { total: 3 }, { Authorization: "Bearer t0ken" });
  await page.goto("/bridges/lossy");
  const problems = page.getByRole("list", { name: "Problems" });

  await test.step("it shows why, with the rules, the events and the old secret", async () => {
    await expect(problems).toContainText("billing answered 400: 2 deliveries failed");
    await expect(problems).toContainText("Its reply: <b>no such</b> account");
    await expect(page.getByRole("link", { name: "Failed now" })).toHaveAttribute(
      "href",
      "/events?bridge=lossy&delivery_status=failed",
    );
    await expect(page.getByRole("region", { name: "Recent events" }).getByText("failed")).toHaveCount(3);
    await expect(page.getByText('{ "body.total": { "$gt": 0 } }')).toBeVisible();
    await expect(page.getByText("The old value is valid until")).toBeVisible();
  });

  await test.step("a tile's time window reaches the list and its dialog", async () => {
    await page.getByRole("link", { name: "Received" }).click();
    await page.getByRole("button", { name: "Replay" }).click();
    await expect(page.getByRole("dialog")).toContainText(/Bridge lossy\s*From .*3 events will be replayed/);
    await page.goBack();
  });

  const start = async (button: string, counted: string) => {
    await problems.getByRole("button", { name: button }).click();
    await expect(page.getByRole("dialog")).toContainText(counted);
    await page.getByRole("dialog").getByRole("button", { name: "Start" }).click();
    await expect(page).toHaveURL("/events/jobs");
    await expect(page.locator("main a[href*='destination=billing']").first()).not.toHaveAttribute("href", /cause/);
    await page.goBack();
  };

  await test.step("a problem's link and its buttons cover its own cause only", async () => {
    await problems.getByRole("link", { name: "2 deliveries failed" }).click();
    await expect(page.getByText("2 matching events")).toBeVisible();
    await page.goBack();
    await start("Give up: billing answered 404", "1 event has a failed delivery");
    await expect(problems.getByRole("listitem")).toHaveText([/billing answered 400: 2 deliveries failed/]);
  });

  await test.step("retried failures are no longer counted, and a pause is named", async () => {
    app.status = 200;
    await page.getByRole("button", { name: "Pause billing" }).click();
    await start("Retry: billing answered 400", "2 events have a delivery to retry");
    await expect(problems.getByRole("listitem")).toHaveText([/billing is paused: 2 deliveries waiting/]);
    await expect(page.locator(".page-head .badge")).toHaveText("paused");
    await problems.getByRole("button", { name: "Resume billing" }).click();
    await expect.poll(() => app.bodies.length).toBe(5);
  });

  await test.step("what was given up on is found from Retry", async () => {
    await page.goto("/events?bridge=lossy");
    await page.getByRole("button", { name: "Retry", exact: true }).click();
    await page.getByRole("button", { name: "Count the cancelled ones" }).click();
    await expect(page.getByRole("dialog")).toContainText("1 event has a delivery to retry");
    await page.getByRole("button", { name: "Start" }).click();
    await expect.poll(() => app.bodies.length).toBe(6);
  });
});

test("a bridge is found, rotated, exported, copied and deleted, and one of the file is read-only", async ({ page }) => {
  const source = { auth: [{ type: "bearer", token: "the-old-token" }] };
  await api("POST", "/bridges", { name: "managed", title: "<b>Quince</b> orders", source });
  const statusWith = async (token: string) =>
    (
      await fetch(`${publicUrl()}/in/managed`, {
        method: "POST",
        body: "{}",
        headers: { Authorization: `Bearer ${token}` },
      })
    ).status;
  const press = (name: string) => page.getByRole("button", { name, exact: true }).last().click();
  const dialog = page.getByRole("dialog");
  const confirm = (name: string) => dialog.getByRole("button", { name, exact: true }).click();
  await page.goto("/bridges");
  await page.getByLabel("Search bridges").pressSequentially("quince");
  await expect(page).toHaveURL("/bridges?q=quince");
  await expect(page.getByRole("article")).toHaveText([/<b>Quince<\/b> orders/]);
  await expectAccessible(page);
  await page.getByRole("link", { name: "managed" }).click();

  await press("Rotate secret");
  await page.getByLabel("Keep the old value for").selectOption("0");
  await confirm("Rotate");
  const token = await dialog.locator("code").innerText();
  await confirm("Done");
  expect([await statusWith("the-old-token"), await statusWith(token)]).toEqual([401, 200]);
  await test.step("a bridge that has a problem is not called healthy", async () => {
    await statusWith("the-old-token");
    await expect(page.locator(".page-head .badge")).toHaveText("needs attention");
  });

  await press("Deactivate");
  await confirm("Deactivate");
  await expect(page.getByText("This bridge is inactive")).toBeVisible();
  expect(await statusWith(token)).toBe(503);

  await press("Export");
  await expect(dialog).toContainText("{{secret.");
  const [download] = await Promise.all([page.waitForEvent("download"), confirm("Download")]);
  expect(download.suggestedFilename()).toBe("managed.yaml");
  await confirm("Close");

  await press("Duplicate");
  await confirm("Duplicate");
  await expect(page.getByRole("heading", { name: "managed-copy" })).toBeVisible();
  await press("Activate");
  await expect(page.getByText("no events yet", { exact: true })).toBeVisible();
  await press("Delete");
  await confirm("Delete");
  await expect(page.getByRole("article", { name: "from-file" })).toContainText("read-only");
  await expect(page.getByRole("article", { name: "managed-copy" })).toHaveCount(0);

  await test.step("an export is imported, once its changes have been seen", async () => {
    const exported = readFileSync(await download.path(), "utf8").replace("Quince", "Pear");
    await press("Import");
    await page.getByLabel("Bridges as YAML").fill("name: managed");
    await confirm("Show the changes");
    await expect(dialog.getByRole("alert")).toContainText("needs a list named bridges");
    await page.getByLabel("A YAML file").setInputFiles({ name: "a.yaml", mimeType: "", buffer: Buffer.from(exported) });
    await expect(page.getByLabel("Bridges as YAML")).toContainText("Pear");
    await confirm("Show the changes");
    await expect(page.getByLabel("Changes to the bridge managed")).toContainText(/- title: .*Quince.*\+ title: .*Pear/);
    await expectAccessible(page);
    await api("POST", "/bridges/managed/activate");
    await confirm("Apply them");
    await expect(dialog.getByRole("alert")).toContainText("Nothing was imported");
    await confirm("Apply them");
    await expect(dialog).toContainText("1 change made.");
    await confirm("Done");
    await expect(page.getByRole("article", { name: "managed" })).toContainText("Pear");
  });

  await page.getByRole("link", { name: "from-file" }).click();
  await expect(page.getByText("it is read-only here")).toBeVisible();
  await expect(page.getByRole("button", { name: "Delete" })).toHaveCount(0);
});
