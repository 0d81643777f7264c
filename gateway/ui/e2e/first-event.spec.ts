import { reachWarning } from "../src/sections/bridges/setup/reach";
import { api, expect, expectAccessible, test } from "./fixtures";

test("from nothing to a first event: a provider, its event types, its steps and a test", async ({ page, app }) => {
  await page.goto("/new-bridge");
  await expect(page.getByRole("radio").first()).toHaveAccessibleName("Stripe");
  await page.getByLabel("Search providers").fill("payments");
  await expect(page.getByRole("radio", { name: "GitHub" })).toBeHidden();
  await page.getByRole("radio", { name: "Stripe" }).check();
  await page.getByLabel("Bridge name").fill("first-event");
  await page.getByRole("button", { name: "Next" }).click();
  await page.getByLabel("Stripe secret").fill("whsec_test");
  await page.getByRole("button", { name: "Next" }).click();

  await page.getByRole("button", { name: "Sample of charge.refunded" }).click();
  await page.getByRole("button", { name: "Try the rules on it" }).click();
  await expect(page.getByLabel("Sample body")).toContainText("amount_refunded");
  await page.getByRole("checkbox", { name: /^invoice\.paid/ }).check();
  await expect(page.getByRole("region", { name: "What would happen" })).toContainText(/passes.*invoice\.paid/);
  await expectAccessible(page);
  await expect(page.getByText("Ready", { exact: true }), "it has no destination yet").toBeHidden();
  await page.getByRole("button", { name: "Next" }).click();
  await page.getByRole("button", { name: "HTTP", exact: true }).click();
  await page.getByLabel("URL", { exact: true }).fill(app.url);
  await page.getByRole("button", { name: "Next" }).click();
  await expect(page.getByLabel("Sample body")).toContainText("invoice.paid");
  await page
    .getByRole("button", { name: /^(Save|Create)/ })
    .last()
    .click();

  const saved = page.getByRole("dialog");
  await expect(saved).toContainText("Only this machine can reach this URL");
  await expect(saved).toContainText("At Stripe");
  await expect(saved).toContainText("Waiting for the first event");
  await expect(saved.getByLabel("Event type of the test")).toHaveValue("invoice.paid");
  await saved.getByRole("button", { name: "Send a test" }).dblclick();
  await expect(saved).toContainText(/Your test arrived.*It was delivered to 1 destination/);
  expect(app.bodies.map((body) => JSON.parse(body).type)).toEqual(["invoice.paid"]);
  expect((await api("GET", "/bridges/first-event")).filters).toEqual([{ "meta.type": { $in: ["invoice.paid"] } }]);
  await expectAccessible(page);
});

test("the picker owns up to a bare envelope, and writes no filter that would stop wanted events", async ({ page }) => {
  const choose = async (provider: string) => {
    await page.getByRole("button", { name: /^Provider/ }).click();
    await page.getByRole("radio", { name: provider, exact: true }).check();
    await page.getByRole("button", { name: /^Filters/ }).click();
  };
  await page.goto("/new-bridge");
  await choose("Twilio");
  await expect(page.getByRole("button", { name: "Sample of Incoming call" })).toBeVisible();
  await expect(page.getByRole("group", { name: "Event types" }).getByRole("checkbox")).toHaveCount(0);

  await choose("SendGrid");
  await page.getByRole("checkbox", { name: /^spamreport/ }).check();
  await expect(page.getByLabel("Sample body")).toContainText("spamreport");
  await expect(page.getByText("only the sender's envelope")).toBeVisible();
  await page.getByRole("button", { name: "Split batches" }).click();
  await expect(page.getByLabel("The bridge as YAML")).toContainText("split: body");
});

test("a URL that a sender on the internet cannot use is told from one that it can", () => {
  for (const host of ["10.1.2.3", "172.31.0.1", "192.168.1.1", "[fd00::1]", "sluice", "gateway.internal"])
    expect(reachWarning(`https://${host}/in/shop`), host).toContain("your own network");
  expect(reachWarning("https://[::1]/in/shop")).toContain("this machine");
  expect(reachWarning("http://hooks.example.com/in/shop")).toContain("not encrypted");
  for (const host of ["hooks.example.com", "172.32.0.1", "10.example.com"])
    expect(reachWarning(`https://${host}/`), host).toBeUndefined();
});
