import type { Page } from "@playwright/test";
import { execFile } from "node:child_process";
import { createHmac } from "node:crypto";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { api, expect, expectAccessible, publicUrl, send, test } from "./fixtures";

const source = { auth: "none", event_type: "body.type" };
const answer = (page: Page) => page.getByRole("status", { name: "What happened" });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const box = (page: Page) => page.getByRole("searchbox", { name: "Search" });
const panel = (page: Page) => page.getByRole("complementary", { name: "Event" });
const body = (page: Page) => page.getByRole("textbox", { name: "Body", exact: true });

test("an incident is found, read beside its list, and put right", async ({ page, app }) => {
  const destinations = [
    {
      name: "billing",
      url: app.url,
      max_retries: 0,
      headers: { Authorization: "Bearer of-billing" },
      breaker: { failures: 100 },
    },
    { name: "large", url: app.url, filters: { "body.total": { $gte: 100 } } },
  ];
  await api("POST", "/bridges", {
    name: "events-retry",
    source: { ...source, idempotency: { key: "body.order" } },
    destinations,
  });
  app.status = 500;
  const ids: string[] = [];
  for (const total of [40, 41, 42])
    ids.push(
      await send(
        "events-retry",
        { type: `paid.${total}`, order: `A-10${total}`, total },
        { "X-Request-Id": `req-${total}` },
      ),
    );
  const failedRows = page.getByRole("row", { name: /billing failed 500/ });

  await test.step("the search box finds a value in a body or a header, and a failed row is not green", async () => {
    await page.goto("/events?bridge=events-retry");
    await expect(failedRows).toHaveCount(3);
    await expect(page.locator("tbody .badge.good")).toHaveCount(0);
    await box(page).fill('"total":41');
    await page.keyboard.press("Enter");
    await expect(failedRows).toHaveText([/paid\.41 +A-1041\{…"total":41\}/]);
    await box(page).fill("1042");
    await page.keyboard.press("Enter");
    await expect(failedRows).toHaveText([/paid\.42/]);
    await box(page).fill("req-40");
    await page.keyboard.press("Enter");
    await expect(failedRows).toHaveText([/paid\.40/]);
    await box(page).fill("eq-40");
    await page.keyboard.press("Enter");
    await expect(page.getByText("Headers match by whole words only")).toBeVisible();
    await box(page).fill("");
    await page.keyboard.press("Enter");
  });

  await test.step("the histogram zooms", async () => {
    const bars = page.getByRole("slider");
    await expect(bars).toHaveAttribute("aria-valuetext", /3 events, 3 failed/);
    await bars.press("Home");
    await bars.press("Enter");
    await expect(page).toHaveURL(/from=.*&to=/);
    await expect(page.getByText("No event matches")).toBeVisible();
    await page.goBack();
  });

  await test.step("the panel steps by keyboard, and shows what was sent", async () => {
    await page.getByRole("link", { name: "paid.42" }).click();
    for (const [key, title] of [
      ["j", "paid.41"],
      ["ArrowDown", "paid.40"],
      ["k", "paid.41"],
    ] as const) {
      await page.keyboard.press(key);
      await expect(panel(page).getByRole("heading", { name: title })).toBeVisible();
    }
    await expect(answer(page)).toContainText(/Delivery to billing failed after 1 attempt.*500/);
    await expect(page.getByRole("row", { name: "body.total $gte 100 41 Fails" })).toBeVisible();
    await expect(panel(page).getByText(`POST ${app.url}`)).toBeVisible();
    await panel(page)
      .getByText(/^\d+ headers$/)
      .first()
      .click();
    await expect(panel(page).locator("details[open]")).toContainText(
      /authorization\[redacted\].*reconstructed from the stored event/,
    );
    await expect(body(page)).toBeVisible();
    await expectAccessible(page);
    app.status = 200;
    await panel(page).getByRole("button", { name: "Retry" }).click();
    await expect(page.getByRole("button", { name: /Attempt 2 200/ })).toBeVisible();
    await page.keyboard.press("Escape");
    await expect(panel(page)).toBeHidden();
    await expect(page.getByRole("link", { name: "paid.41" })).toBeFocused();
  });

  await test.step("selected rows are retried, and no others", async () => {
    await page.getByLabel(`Select ${ids[0]}`).check();
    await button(page, "Retry").click();
    await expect(page.getByText("1 event has a delivery to retry")).toBeVisible();
    await button(page, "Start").click();
    await expect.poll(() => app.bodies.slice(3).map((sent) => JSON.parse(sent).total)).toEqual([41, 40]);
  });

  await test.step("a dialog follows a typed time and counts, and a double click starts one job", async () => {
    const { received_at: last } = await api("GET", `/events/${ids[2]}`);
    await page.goto("/events?bridge=events-retry");
    await button(page, "More").click();
    await page.getByLabel("From").fill("2999-01-01T00:00");
    await button(page, "Replay").click();
    await expect(page.getByText("0 events will be replayed")).toBeVisible();
    await expect(button(page, "Start")).toBeDisabled();
    await page.goto(`/events?bridge=events-retry&from=${last}`);
    await button(page, "Replay").click();
    await expect(page.getByText("1 event will be replayed")).toBeVisible();
    await button(page, "Start").dblclick();
    await expect(page.getByText("1 replayed").first()).toBeVisible();
    const jobs: { search: { bridge: string } }[] = (await api("GET", "/replays")).data;
    expect(jobs.filter(({ search }) => search.bridge === "events-retry")).toHaveLength(1);
  });
});

test("a retry behind an open breaker says that it waits, and offers the reset", async ({ page, app }) => {
  const destinations = [{ name: "app", url: app.url, max_retries: 0, breaker: { failures: 1, cool_down: "1h" } }];
  await api("POST", "/bridges", { name: "events-breaker", source, destinations });
  app.status = 500;
  await send("events-breaker", { type: "first" });
  await page.goto("/events?bridge=events-breaker");
  await expect(page.getByRole("row", { name: /app failed 500/ })).toBeVisible();
  const waiting = await send("events-breaker", { type: "second" });
  app.status = 200;

  await button(page, "Retry").click();
  await expect(page.getByRole("dialog")).toContainText(/its circuit breaker is open.*One is tried in/);
  await button(page, "Start").click();
  await expect(page.locator("section").first()).toContainText(
    /Bulk retry waiting.*1 queued again.*Nothing is being sent to app/,
  );
  await test.step("a job that queued nothing waits for nothing", async () => {
    await api("POST", "/recoveries", { bridge: "events-breaker", from: "2020-01-01T00:00:00Z" });
    const job = page.locator("section").first();
    await expect(job).toContainText(/Bulk recovery done.*0 recovered.*See the events/);
    await expect(job).not.toContainText("Nothing is being sent");
  });
  await page.goto(`/events/${waiting}`);
  await button(page, "Try now").click();
  await expect(page.getByText("Queued, but not sent to app yet")).toBeVisible();
  await button(page, "Send now to app").click();
  await expect(page.getByText("with 2 deliveries waiting")).toBeVisible();
  await expect(answer(page)).toContainText("Delivered to app");
});

test("a dead letter is no match, and a consumer's lease is left alone", async ({ page, app }) => {
  const destinations = [
    { name: "app", url: app.url, max_retries: 0, dead_letter: "archive" },
    { name: "archive", type: "pull", enabled: false },
  ];
  await api("POST", "/bridges", { name: "events-lease", source, destinations });
  app.status = 500;
  const id = await send("events-lease", { type: "paid" });
  await api("POST", "/bridges/events-lease/destinations/archive/pull", { lease: "1h" });
  await page.goto(`/events/${id}`);

  await expect(page.getByText("A consumer has pulled it")).toBeVisible();
  await expect(button(page, "Try now")).toBeHidden();
  await expect(page.getByText("Matched app", { exact: true })).toBeVisible();
  await button(page, "Replay").click();
  await expect(page.getByRole("group", { name: "Replay to" }).locator("label")).toHaveText(["app"]);
});

test("a filter's verdict keeps its values whole, on a desk and on a phone", async ({ page }) => {
  await api("POST", "/bridges", { name: "events-verdict", source, filters: { "body.type": "order.refunded" } });
  await send("events-verdict", { type: "order.paid" });
  await page.goto("/events?bridge=events-verdict");
  await page.getByRole("link", { name: "order.paid" }).click();
  const expected = panel(page).getByRole("cell").getByText('$eq "order.refunded"');
  const linesOf = (text: Element) => new Set([...text.getClientRects()].map((line) => line.top)).size;

  for (const width of [1440, 390]) {
    await page.setViewportSize({ width, height: 900 });
    await expect.poll(() => expected.evaluate(linesOf)).toBe(1);
  }
  await expectAccessible(page);
});

test("the list is live, holds still under the pointer, and keeps its rows current", async ({ page, app }) => {
  await api("POST", "/bridges", {
    name: "events-live",
    source,
    destinations: [{ name: "app", url: app.url, retry_delay: "1h" }],
  });
  await page.goto("/events?bridge=events-live");
  await expect(page.getByText("No event matches")).toBeVisible();
  app.status = 503;
  const id = await send("events-live", { type: "first" });
  await page.getByRole("row", { name: /first.*app pending/ }).hover();
  await expect(page.getByText("Updates paused")).toBeVisible();
  await send("events-live", { type: "second" });
  await expect(page.getByText("1 new event")).toBeVisible();
  await api("POST", `/deliveries/${(await api("GET", `/events/${id}`)).deliveries[0].id}/cancel`);
  await expect(page.getByRole("row", { name: /app cancelled/ })).toBeVisible();
  await expect(page.getByRole("link", { name: "second" })).toBeHidden();
  await page.mouse.move(0, 0);
  await expect(page.getByRole("link", { name: "second" })).toBeVisible();

  await box(page).fill((await api("GET", `/events/${id}`)).deliveries[0].id);
  await expect(answer(page)).toContainText("Cancelled for app");
  app.status = 200;
  await panel(page).getByRole("button", { name: "Replay" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Replay" }).click();
  await expect(answer(page)).toContainText("Delivered to app");
  await page.getByRole("link", { name: "an earlier event" }).click();
  await expect(answer(page)).toContainText("Cancelled for app");
  await button(page, "Erase").click();
  await page.getByRole("dialog").getByRole("button", { name: "Erase" }).click();
  await expect(page).toHaveURL(/\/events$/);
  expect((await api("GET", "/events?bridge=events-live")).data).toMatchObject([{ event_type: "second" }]);
});

test.describe("in the dark", () => {
  test.use({ colorScheme: "dark" });

  test("a sender's text stays text, in the page and in a shell", async ({ page, app, context }) => {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    await api("POST", "/bridges", {
      name: "events-hostile",
      source,
      destinations: [{ name: "app", url: app.url, enabled: false }],
    });
    const markup = "<img src=x onerror=alert(1)><script>alert(2)</script>";
    const shell = "'; echo broken; '$(echo run) `echo run`";
    const sent = `{"type":"${markup}","shell":"${shell}","id":8202522731445525542,"price":0.10}`;
    await send("events-hostile", sent, { "X-Note": markup + shell });
    const copied = async () => {
      await button(page, "Copy as curl").click();
      // An event with no sub-path adds nothing to the address.
      await expect(page.getByRole("textbox", { name: "Command" })).toContainText("/in/events-hostile'");
      await page.getByLabel("Aim at").selectOption("The destination app");
      await button(page, "Copy the command").click();
      const command = await page.evaluate(() => navigator.clipboard.readText());
      expect((await promisify(execFile)("sh", ["-c", command], { env: { PATH: process.env.PATH } })).stdout).toBe("");
      return command;
    };

    await page.goto("/events?bridge=events-hostile");
    const link = page.getByRole("link", { name: markup });
    await expect(link).toBeVisible();
    await expect(page.locator("main img, main script")).toHaveCount(0);
    await link.click();
    await expect(panel(page).getByRole("heading").first()).toHaveText(markup);
    await expect(page.getByText(markup + shell, { exact: true })).toBeVisible();
    await expect(body(page)).toContainText(`"type": "${markup}"`);
    await expect(body(page)).toContainText(/"id": 8202522731445525542,\s*"price": 0\.10/);
    await expect(page.locator("main img, main script")).toHaveCount(0);
    await expectAccessible(page);
    await button(page, "Raw").click();
    await expect(body(page)).toHaveText(sent);
    await copied();

    const escapes = "a\u001b[201~\tb\r\n";
    await page.goto(`/events/${await send("events-hostile", escapes)}`);
    expect(await copied()).toMatch(/^[ -~\n]+$/);
    expect(app.bodies).toEqual([sent, escapes]);
    expect(app.paths).toEqual(["/hooks", "/hooks"]);

    const zipped = await fetch(`${publicUrl()}/in/events-hostile`, {
      method: "POST",
      body: gzipSync(sent),
      headers: { "Content-Encoding": "gzip" },
    });
    await page.goto(`/events/${(await zipped.json()).id}`);
    await expect(body(page)).toContainText('"price": 0.10');
  });
});

test("a rejected request is found by its text, checked again with its signature, and recovered", async ({
  page,
  app,
}) => {
  const destinations = [{ name: "app", url: app.url }];
  const signedWith = (secret: string) => ({ source: { provider: "github", secret }, destinations });
  await api("POST", "/bridges", { name: "events-recover", ...signedWith("an-old-secret") });
  const sent = '{"to": "Zoë"}';
  const signature = `sha256=${createHmac("sha256", "the-new-secret").update(sent).digest("hex")}`;
  await send("events-recover", sent, { "X-GitHub-Event": "push", "X-Hub-Signature-256": signature });

  await page.goto("/events?bridge=events-recover&status=rejected&q=zoë");
  await page
    .getByRole("row", { name: /push unverified/ })
    .getByRole("link")
    .click();
  await expect(page.getByRole("link", { name: "Check its signature" })).toHaveAttribute(
    "href",
    /^\/tester\/verify\?event=evt_/,
  );
  await button(page, "Test with the current rules").click();
  await expect(page.getByRole("dialog")).toContainText(/It would still be rejected.*signature/);
  await button(page, "Close").click();
  await api("PUT", "/bridges/events-recover", signedWith("the-new-secret"));
  await button(page, "Test with the current rules").click();
  await expect(page.getByRole("dialog")).toContainText("It would be accepted");
  await button(page, "Close").click();

  await page.getByRole("group", { name: "Bulk actions" }).getByRole("button", { name: "Recover" }).click();
  await page.getByLabel("Only count those").check();
  await expect(page.getByText("1 rejected request will be checked")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Start").click();
  await button(page, "Recover them").click();
  await expect(page.getByText("1 recovered, 0 duplicates, 0 still rejected")).toBeVisible();
});

test("every page says that the node is spooling", async ({ page }) => {
  await page.route("/readyz", (route) => route.fulfill({ json: { status: "ok", spooling: true } }));
  await page.goto("/events");
  await expect(page.getByText("This node is spooling")).toBeVisible();
});
