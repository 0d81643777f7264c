import type { Page } from "@playwright/test";
import { api, expect, expectAccessible, publicUrl, test } from "./fixtures";

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const confirm = (page: Page, name: string) =>
  page.getByRole("dialog").getByRole("button", { name, exact: true }).click();
const open = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).click();

async function create(page: Page, noun: string, fields: Record<string, string>, action: string) {
  await press(page, `New ${noun}`);
  for (const [label, value] of Object.entries(fields))
    await page.getByRole("dialog").getByLabel(label, { exact: true }).fill(value);
  await confirm(page, action);
}

test("an operator sets up a tenant, and its bridge delivers with what was entered", async ({ page, app }) => {
  await page.goto("/settings/configuration");
  await press(page, "Reload");
  await expect(page.getByText("Configuration reloaded.")).toBeVisible();
  await open(page, "Nodes");
  await expect(page.getByRole("row", { name: /process \d+ on .* answering/ })).toBeVisible();
  await expect(page.getByRole("main")).toContainText("PostgreSQLavailableRedisnot set up");
  await expectAccessible(page);
  await open(page, "Tenants");
  await create(page, "tenant", { Name: "Not Valid" }, "Create");
  await expect(page.getByRole("alert")).toContainText("name");
  await page.getByRole("dialog").getByLabel("Name").fill("orchard");
  await confirm(page, "Create");
  await page.getByRole("row", { name: "orchard" }).getByRole("button", { name: "Switch to it" }).click();

  await open(page, "Secrets");
  await create(page, "secret", { Name: "TOKEN", Value: "a-hidden-token\n" }, "Save");
  await press(page, "Edit");
  await page.getByLabel("Description").fill("Its value is kept");
  await confirm(page, "Save");
  await expect(page.getByRole("row", { name: "TOKEN" })).toContainText("Its value is kept");
  await open(page, "Globals");
  await create(page, "global", { Name: "app", Value: app.url }, "Save");
  await open(page, "Transformations");
  await create(page, "transformation", { Name: "double", Definition: '{"twice": total * 2}' }, "Try it");
  await expect(page.getByLabel("Result")).toContainText('"twice": 84');
  await expectAccessible(page);
  await page.getByLabel("Definition", { exact: true }).press("Space");
  await expect(page.getByText("It has changed since you tried it.")).toBeVisible();
  await expect(page.getByLabel("Result")).toBeHidden();
  await confirm(page, "Save");
  await expect(page.getByRole("row", { name: "double" })).toBeVisible();

  await api(
    "POST",
    "/bridges",
    {
      name: "pears",
      source: { auth: [{ type: "bearer", token: "{{secret.TOKEN}}" }] },
      destinations: [{ name: "app", url: "{{global.app}}", transform: { use: "double" } }],
    },
    { "Sluice-Tenant": "orchard" },
  );
  await fetch(`${publicUrl()}/t/orchard/in/pears`, {
    method: "POST",
    body: '{"total": 4}',
    headers: { Authorization: "Bearer a-hidden-token", "Content-Type": "application/json" },
  });
  await expect.poll(() => app.bodies).toEqual(['{"twice":8}']);

  await open(page, "Keys");
  await create(page, "key", { Name: "support" }, "Create");
  const key = await page.getByRole("dialog").locator("code").innerText();
  await confirm(page, "Done");
  await expect(page.getByText(key)).toHaveCount(0);
  const me = () => fetch(`${process.env.TEST_API_URL}/me`, { headers: { Authorization: `Bearer ${key}` } });
  expect(await (await me()).json()).toMatchObject({ tenant: "orchard", role: "viewer" });
  await press(page, "Revoke");
  await confirm(page, "Revoke");
  await expect(page.getByText("No keys yet")).toBeVisible();
  expect((await me()).status).toBe(401);

  await open(page, "Audit log");
  await expect(page.getByRole("row").nth(1)).toContainText("Revoked the key support");
  await expectAccessible(page);

  await test.step("the log leaves out data traffic, and is searched by name", async () => {
    await api(
      "POST",
      "/interactions",
      { resource_id: "1", resource_type: "pear", action: "pick", origin: "app" },
      { "Sluice-Tenant": "orchard" },
    );
    await page.getByLabel("Show").selectOption("All of these");
    await expect(page.getByRole("row").nth(1)).toContainText("Revoked the key support");
    await page.getByRole("searchbox").fill("token");
    await expect(page.getByRole("row")).toHaveText([/What/, /Changed the secret TOKEN/, /Created the secret TOKEN/]);
  });

  await test.step("deleting a tenant names its interactions", async () => {
    await open(page, "Tenants");
    await page.getByRole("row", { name: "orchard" }).getByRole("button", { name: "Delete" }).click();
    await expect(page.getByRole("dialog")).toContainText("deletes its 1 interaction and");
  });
});

test.describe("a tenant's admin", () => {
  test.use({ signedIn: false });

  test("makes a consumer's key, and loses neither a draft nor another's change", async ({ page, app }) => {
    const inTenant = (method: string, path: string, body?: unknown) =>
      api(method, path, body, { "Sluice-Tenant": "grove" });
    await api("POST", "/tenants", { name: "grove" });
    await inTenant("POST", "/bridges", {
      name: "plums",
      source: { auth: "none" },
      destinations: [{ name: "worker", type: "pull" }],
    });
    await inTenant("POST", "/secrets", { name: "HOOK", value: app.url });
    await inTenant("POST", "/alerts", { name: "down", on: "breaker_open", channels: [{ url: "{{secret.HOOK}}" }] });
    await inTenant("POST", "/transformations", { name: "slim", jsonata: "id" });
    const signIn = async () => {
      const made = await inTenant("POST", "/keys", { role: "admin" });
      await page.getByLabel("API key").fill(made.key);
      await page.getByLabel("API key").press("Enter");
      return made as { id: string; key: string };
    };
    await page.goto("/settings/keys");
    const first = await signIn();

    await test.step("a consumer's key that expires", async () => {
      await press(page, "New key");
      await page.getByLabel("Name").fill("puller");
      await page.getByLabel("Role").selectOption("consumer");
      await expect(page.getByLabel("Bridge and destination")).toHaveValue("plums/worker");
      await page.getByLabel("Expires").selectOption("In 1 day");
      // A timeout, the refusal of its repeat, and then a reply that is lost. One key must come of it.
      const sent: (string | undefined)[] = [];
      await page.route("**/api/v1/keys", async (route) => {
        if (route.request().method() !== "POST") return route.fallback();
        const tries = sent.push(route.request().headers()["idempotency-key"]);
        if (tries <= 2) return route.fulfill({ status: tries === 1 ? 503 : 409, json: { detail: `Trouble ${tries}` } });
        const response = await route.fetch();
        return tries === 3 ? route.abort() : route.fulfill({ response });
      });
      for (const trouble of ["Trouble 1", "Trouble 2", "not responding"]) {
        await confirm(page, "Create");
        await expect(page.getByRole("dialog")).toContainText(trouble);
      }
      await confirm(page, "Create");
      await expect(page.getByRole("dialog")).toContainText("/bridges/plums/destinations/worker/pull");
      expect(sent.map((key) => sent.indexOf(key))).toEqual([0, 0, 2, 2]);
      await confirm(page, "Done");
      await expect(page.getByRole("row", { name: "puller" })).toContainText(/plums\/worker.*soon/);
      await page.setViewportSize({ width: 390, height: 900 });
      await expect(page.getByRole("row", { name: "puller" }).getByRole("button")).toBeInViewport({ ratio: 1 });
      await page.setViewportSize({ width: 1440, height: 900 });
    });

    await test.step("an alert that uses a secret is linked, and the secret is replaced whole", async () => {
      await open(page, "Secrets");
      await expect(page.getByRole("link", { name: "alert down" })).toHaveAttribute("href", "/alerts/down");
      await press(page, "Edit");
      await expect(page.getByLabel("Value", { exact: true })).not.toBeEditable();
      await confirm(page, "Cancel");
    });

    await test.step("a draft outlives Escape and the session, which says why it ended", async () => {
      await open(page, "Transformations");
      await press(page, "Edit");
      await page.getByLabel("Definition", { exact: true }).fill("mine");
      await page.getByLabel("Description").press("Escape");
      await inTenant("DELETE", `/keys/${first.id}`);
      await press(page, "Edit");
      await expect(page.getByRole("alert")).toContainText("its key was revoked");
      await inTenant("PUT", "/transformations/slim", { jsonata: "theirs" });
      await page.getByLabel("API key").fill(first.key);
      await page.getByLabel("API key").press("Enter");
      await expect(page.getByText("That key is not valid. It may be mistyped, revoked")).toBeVisible();
      await signIn();
      await press(page, "Edit");
      await expect(page.getByLabel("Definition", { exact: true })).toHaveText("mine");
    });

    await test.step("a conflict shows a diff", async () => {
      await confirm(page, "Save");
      await expect(page.getByLabel("What they changed")).toContainText("theirs");
      await press(page, "Overwrite it with mine");
      await expect(page.getByRole("dialog")).toHaveCount(0);
      expect(await inTenant("GET", "/transformations/slim")).toMatchObject({ jsonata: "mine" });
    });

    await test.step("the audit log keeps sign-ins apart from changes", async () => {
      await open(page, "Audit log");
      await expect(page.getByRole("row").nth(1)).toContainText("Changed the transformation slim");
      await expect(page.getByText("Signed in with a key")).toHaveCount(0);
      await page.getByLabel("Show").selectOption("Sign-ins");
      await expect(page.getByText("Signed in with a key")).toHaveCount(2);
    });
    await inTenant("DELETE", "/alerts/down");
  });
});

test.describe("a viewer", () => {
  test.use({ signedIn: false });

  test("reads, and is offered nothing that would be refused", async ({ page }) => {
    await api("POST", "/bridges", { name: "watched", source: { provider: "github" } });
    await page.goto("/settings");
    await page.getByLabel("API key").fill((await api("POST", "/keys", { role: "viewer", name: "onlooker" })).key);
    await page.keyboard.press("Enter");

    await expect(page.getByRole("row", { name: "onlooker" })).toBeVisible();
    await expect(page.getByText("default · viewer")).toBeVisible();
    await expect(page.getByRole("main").getByRole("button")).toHaveCount(0);
    await expect(page.getByRole("link", { name: "Tenants" })).toHaveCount(0);
    await page.goto("/bridges/watched");
    await expect(page.getByText("No sample yet.")).toBeVisible();
    await expect(page.getByRole("button", { name: /Delete|Rotate|Deactivate|Duplicate|Capture/ })).toHaveCount(0);
    await expect(page.getByRole("alert")).toHaveCount(0);
  });
});
