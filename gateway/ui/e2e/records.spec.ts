import type { Page } from "@playwright/test";
import { api, expect, expectAccessible, test } from "./fixtures";

const MARKUP = "<img src=x onerror=alert(1)>";

/** Puts the page in a new tenant, and gives the way to call the API there. */
async function inTenant(page: Page, name: string) {
  await api("POST", "/tenants", { name });
  await page.addInitScript((tenant) => sessionStorage.setItem("sluice.tenant", tenant), name);
  return (method: string, path: string, body?: unknown) => api(method, path, body, { "Sluice-Tenant": name });
}

const order = (resource_id: string, action: string, rest = {}) => ({
  resource_id,
  resource_type: "ORDER",
  action,
  origin: "SHOP",
  ...rest,
});

test("an interaction is found, followed through its trace, and given legible colours", async ({ page }) => {
  const call = await inTenant(page, "records-interactions");
  await page.goto("/interactions");
  await expect(page.getByText("action: record_interaction")).toBeVisible();

  const start = Date.now() - 3_600_000;
  const uow_id = "checkout/7 a.b";
  await call("POST", "/interactions", order(MARKUP, "CREATED", { uow_id, interaction_timestamp: start }));
  await call(
    "POST",
    "/interactions",
    order(MARKUP, "PAID", { uow_id, interaction_timestamp: start + 5000, interaction: { note: "gift" } }),
  );
  await Promise.all(
    Array.from({ length: 25 }, (_, n) => call("POST", "/interactions", order(`order-${n}`, "CREATED"))),
  );
  await page.reload();
  await page.getByRole("button", { name: "24h" }).click();
  await expect(page.getByRole("heading", { name: "27 interactions in this range" })).toBeVisible();
  await page.getByRole("button", { name: "6 hours" }).click();
  await expect(page.getByText("Interactions per 6 hours")).toBeVisible();
  await page.getByRole("button", { name: "Next" }).click();
  await expect(page.getByRole("link", { name: MARKUP })).toHaveCount(2);
  await page.getByLabel("Action", { exact: true }).selectOption("PAID");
  await expect(page.getByText("1 found")).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("link", { name: MARKUP }).click();
  await expect(page.getByRole("textbox", { name: "Data" })).toContainText('"note": "gift"');
  await page.getByRole("link", { name: "Open its trace" }).click();
  await expect(page.getByRole("heading", { name: `Trace ${uow_id}` })).toBeVisible();
  await page.reload();
  await expect(page.getByRole("row", { name: /PAID/ })).toContainText("+5 s");
  await expectAccessible(page);

  await page.goto("/interactions/labels");
  await page.getByRole("button", { name: "Edit PAID" }).click();
  await page.getByLabel("Icon", { exact: true }).fill("$");
  await page.getByLabel("Background").fill("#ffff00");
  await page.getByLabel("Text", { exact: true }).fill("#ffffff");
  await expect(page.getByText("hard to read")).toBeVisible();
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.getByText("$PAID")).toHaveCSS("color", "rgb(0, 0, 0)");
  expect(await call("GET", "/interaction-actions/PAID")).toMatchObject({
    icon: "$",
    font_color_hex: "#ffffff",
    bg_color_hex: "#ffff00",
  });
});

test.describe("in Los Angeles", () => {
  test.use({ timezoneId: "America/Los_Angeles", locale: "en-US" });

  test("times are local and complete, and a range leaves nothing out", async ({ page }) => {
    const call = await inTenant(page, "records-times");
    await call("POST", "/interactions", order("old", "PAID", { interaction_timestamp: "2024-03-09T22:30:30-08:00" }));
    await call("POST", "/interactions", order("yesterday", "PAID", { interaction_timestamp: Date.now() - 86_380_000 }));
    const timeline = page.waitForResponse(/timeline/);
    await page.goto("/interactions");
    const { data } = await (await timeline).json();
    expect(data[0].date).toMatch(/T0[78]:00:00/);
    await expect(page.getByRole("row", { name: /old/ })).toContainText("Mar 9, 2024, 22:30:30");

    await page.getByRole("button", { name: "24h" }).click();
    await expect(page.getByText("1 found")).toBeVisible();
    await page.getByRole("button", { name: "More filters" }).click();
    await page.getByLabel("From").fill("2024-03-09T22:30");
    await page.getByLabel("To", { exact: true }).fill("2024-03-09T22:30");
    await page.getByRole("button", { name: "Search" }).click();
    await expect(page.getByRole("link", { name: "yesterday" })).toBeHidden();
    await expect(page.getByRole("link", { name: "old" })).toBeVisible();
  });
});

test("a metric is defined, shows exact sums and what it left out, and is changed and deleted", async ({ page }) => {
  const call = await inTenant(page, "records-metrics");
  for (const [currency, total] of [
    ["usd", 9007199254740991],
    ["usd", 0.25],
    ["eur", 0.1],
    ["eur", 0.2],
    ["eur", "5"],
    ["test", 9],
  ])
    await call("POST", "/interactions", order("order-1", "PAID", { interaction: { currency, total } }));
  await page.goto("/interaction-metrics");
  await page.getByRole("link", { name: "New metric" }).click();
  await page.getByLabel("Name").fill("sales");
  await page.getByLabel("Resource type").selectOption("ORDER");
  await page.getByLabel("Type", { exact: true }).selectOption("Sum");
  await expect(page.locator('datalist option[value="interaction.total"]')).toBeAttached();
  await page.getByLabel("Field", { exact: true }).fill("interaction.total");
  await page.getByRole("button", { name: "Add a filter" }).click();
  await page.getByLabel("Filter 1 field").fill("interaction.currency");
  await page.getByLabel("Filter 1 operator").selectOption("is not");
  await page.getByLabel("Filter 1 value").fill("test");
  await page.getByRole("button", { name: "Add a grouping" }).click();
  await page.getByLabel("Group by 1").fill("interaction.currency");
  await test.step("on a phone, the preview comes before the Save button", async () => {
    await page.setViewportSize({ width: 390, height: 900 });
    const topOf = async (role: "heading" | "button", name: string) =>
      (await page.getByRole(role, { name }).boundingBox())?.y ?? NaN;
    expect(await topOf("heading", "Preview")).toBeLessThan(await topOf("button", "Save"));
    await page.setViewportSize({ width: 1440, height: 900 });
  });
  await page.getByLabel("Window").fill("soon");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("alert")).toContainText("time_window");
  await expectAccessible(page);
  await page.getByLabel("Window").fill("1h");
  await test.step("the preview follows the draft, which outlives a reload", async () => {
    await page.reload();
    await expect(page.getByText("Your unsaved changes were restored.")).toBeVisible();
    await expect(page.getByRole("listitem")).toHaveText(["usd9,007,199,254,740,991.25", "eur0.3"]);
  });
  const sent: string[] = [];
  page.on("request", (request) => sent.push(`${request.method()} ${new URL(request.url()).pathname}`));
  await page.getByRole("button", { name: "Save" }).dblclick();
  await expect(page.getByRole("heading", { name: "By day" })).toBeVisible();
  expect(sent.filter((call) => call === "POST /api/v1/interaction-metrics")).toHaveLength(1);

  await expect(page.getByRole("listitem")).toHaveText(["usd9,007,199,254,740,991.25", "eur0.3"]);
  await expect(page.getByText("1 interaction whose interaction.total is not a number")).toBeVisible();
  await page.getByLabel("Group", { exact: true }).selectOption("eur");
  await expect(page.getByText("0.3 in the last 30 days. Nothing in the 30 days before.")).toBeVisible();
  await expect(page.getByRole("img", { name: "sales over time" })).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("link", { name: "Edit" }).click();
  await page.getByLabel("Type", { exact: true }).selectOption("Count");
  await page.getByRole("button", { name: "Remove grouping 1" }).click();
  await page.getByLabel("Unit", { exact: true }).fill("orders");
  await test.step("someone else's change is shown before it is overwritten", async () => {
    await call("PUT", "/interaction-metrics/sales", { description: "Theirs" });
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByRole("region", { name: "What they changed" })).toContainText("+ description: Theirs");
    await expectAccessible(page);
    await page.getByRole("button", { name: "Overwrite it with mine" }).click();
    await expect(page.getByRole("heading", { name: "By day" })).toBeVisible();
  });
  await expect(page.locator(".metric-value")).toHaveText("5 orders");
  await page.getByRole("main").getByRole("link", { name: "Metrics" }).click();
  await expect(page.locator(".metric-cards .metric-value")).toHaveText("5 orders");
  await page.getByRole("link", { name: "sales" }).click();
  await page.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(page.getByText("No metrics yet")).toBeVisible();
});

test("an alert is made for a metric, tested, seen to fire, and changed until it resolves", async ({ page, app }) => {
  test.slow();
  const call = await inTenant(page, "records-alerts");
  await call("POST", "/interactions", order("order-1", "REFUNDED"));
  await call("POST", "/interaction-metrics", { name: "refunds", metric_type: "COUNT" });
  await page.goto("/interaction-metrics/refunds");
  await page.getByRole("link", { name: "Alert on it" }).click();
  await page.getByLabel("Name", { exact: true }).fill("any-refund");
  await page.getByLabel("Threshold", { exact: true }).fill("0");
  await page.getByLabel("Resolve after").fill("soon");
  await page.getByLabel("Send by").selectOption("HTTP");
  await page.getByLabel("URL").fill(app.url);
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByLabel("Resolve after")).toHaveAttribute("aria-invalid", "true");
  await expectAccessible(page);
  await page.getByLabel("Resolve after").fill("0s");
  await page.getByRole("button", { name: "Save" }).click();

  await expect(page.getByRole("heading", { name: "any-refund" })).toBeVisible();
  await page.getByRole("button", { name: "Send a test" }).click();
  await expect(page.getByRole("dialog")).toContainText("delivered");
  expect(app.bodies.join()).toContain("any-refund");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("row", { name: /firing/ })).toBeVisible({ timeout: 40_000 });
  await expectAccessible(page);
  await page.getByRole("main").getByRole("link", { name: "Alerts" }).click();
  await expect(page.getByRole("region", { name: "Firing now" })).toContainText("refunds");
  await expectAccessible(page);
  await page.getByRole("link", { name: "See why" }).click();
  await expect(page.locator(".metric-value")).toHaveText("1");
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(page.getByRole("dialog")).toContainText("nothing to watch: any-refund");

  await page.goto("/alerts/any-refund/edit");
  await page.getByLabel("Threshold", { exact: true }).fill("10");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("row", { name: /resolved.*delivered/ })).toBeVisible({ timeout: 40_000 });
  await page.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(page.getByText("No alerts yet")).toBeVisible();
});
