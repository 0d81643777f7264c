import type { Locator, Page } from "@playwright/test";
import { createHmac } from "node:crypto";
import settings from "../src/generated/settings.json" with { type: "json" };
import { api, expect, expectAccessible, send, test } from "./fixtures";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).first();
const yamlOf = (page: Page) => page.getByLabel("The bridge as YAML");

async function appendYaml(page: Page, text: string) {
  await yamlOf(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

test("a bridge that is dragged together on the canvas delivers an event", async ({ page, app }) => {
  await page.goto("/new-bridge?mode=canvas");
  const canvas = page.getByRole("region", { name: "Canvas" });
  const node = (name: RegExp) => canvas.getByRole("button", { name });

  await node(/^Any sender/).press("Enter");
  await page.getByLabel("Bridge name").fill("drawn");
  await button(page, "Token in the URL").click();
  await button(page, "Add HTTP").dragTo(canvas, { targetPosition: { x: 100, y: 60 } });
  await expect(node(/^app/)).toContainText("1 problem");
  await page.getByLabel("URL", { exact: true }).fill(app.url);
  await expect(node(/^app/)).not.toContainText("problem");
  await expectAccessible(page);
  await button(page, "Add Filter").dragTo(node(/^app/));
  await expect(page.getByRole("heading", { name: "Filter for app" })).toBeVisible();
  await button(page, "Add Transform").press("Enter");
  await page.getByRole("textbox", { name: /JSONata/ }).fill("order");
  await test.step("undo and redo, by button and by key", async () => {
    await button(page, "Undo").click();
    await expect(yamlOf(page)).toContainText("jsonata: $");
    await node(/^app/).press("ControlOrMeta+z");
    await expect(yamlOf(page)).not.toContainText("transform");
    await page.keyboard.press("ControlOrMeta+Shift+z");
    await button(page, "Redo").click();
    await expect(yamlOf(page)).toContainText("jsonata: order");
  });
  await test.step("a code editor fills the screen until Escape", async () => {
    const code = page.locator(".code", { has: page.getByRole("textbox", { name: /JSONata/ }) });
    await code.getByRole("button", { name: "Full screen" }).click();
    expect(await code.boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() });
    await page.keyboard.press("Escape");
    await expect(code.getByRole("button", { name: "Full screen", exact: true })).toBeVisible();
  });
  await button(page, "Create bridge").click();

  const url = await page
    .getByRole("dialog")
    .getByText(/\/in\/drawn\/.+/)
    .innerText();
  await button(page, "Keep editing").click();
  await expect(node(/^app/)).toContainText("0 delivered");
  await fetch(url, { method: "POST", headers: { "Content-Type": "application/json" }, body: '{"order":{"id":7}}' });

  await expect.poll(() => app.bodies).toEqual(['{"id":7}']);
  await expect(node(/^app/)).toContainText("1 delivered");
  await expect(page).toHaveURL(/\/bridges\/drawn\/edit/);
});

test("on a phone the canvas fits again, and its nodes stay readable", async ({ page, app }) => {
  const destinations = ["a", "b", "c", "d"].map((name) => ({
    name,
    url: app.url,
    filters: { "body.kind": name },
    transform: { jsonata: "$" },
  }));
  await api("POST", "/bridges", { name: "narrow", source: { auth: "none" }, destinations });
  await page.goto("/bridges/narrow/edit");
  const last = page.getByRole("region", { name: "Canvas" }).getByRole("button", { name: /^d / });
  await expect(last).toBeVisible();
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(async () => {
    const { x = 0, width = 0 } = (await last.boundingBox()) ?? {};
    expect(width).toBeGreaterThan(180);
    expect(x + width).toBeLessThan(390);
  }).toPass({ intervals: [50] });
  await last.click();
  await expect(page.getByLabel("Destination name")).toBeInViewport();
});

test("the wizard and the YAML edit one bridge, and an edit keeps its secret", async ({ page, app }) => {
  await api("POST", "/secrets", { name: "WIZARD_TOKEN", value: "abc" });
  await page.goto("/new-bridge");
  await page.getByLabel("Search providers").fill("git h");
  await page.getByRole("radio", { name: "GitHub" }).check();
  await page.getByLabel("Bridge name").fill("from-file");
  await expect(page.getByLabel("Bridge name")).toHaveAccessibleDescription(/is taken/);
  await page.getByLabel("Bridge name").fill("stepped");
  await expect(yamlOf(page)).toContainText("provider: github");
  await expectAccessible(page);

  await button(page, "Destinations").click();
  await appendYaml(page, "filters: {body.id: 12345678901234567891}\ndestinations: [");
  await expect(page.getByText("YAML cannot be read")).toBeVisible();
  await page.keyboard.insertText("]\n");
  await button(page, "HTTP").click();
  await page.getByLabel("URL", { exact: true }).fill(app.url);
  await appendYaml(page, "    max_retries: 3\n    headers:\n      X-Token: ");
  await page.keyboard.type("{{secret.WIZ");
  await page.getByRole("option", { name: "secret.WIZARD_TOKEN" }).click();
  await expect(page.getByLabel("Value of header 1")).toHaveValue("{{secret.WIZARD_TOKEN}}");
  await page.getByText("Advanced").click();
  await expect(page.getByRole("textbox", { name: "Retries", exact: true })).toHaveValue("3");
  await page.getByRole("textbox", { name: "Retries", exact: true }).fill("4");
  await expect(yamlOf(page)).toContainText("max_retries: 4");
  await expect(yamlOf(page)).toContainText("12345678901234567891");

  await page.getByRole("main").getByRole("link", { name: "Bridges" }).click();
  await button(page, "Keep editing").click();
  await button(page, "Next").click();
  await button(page, "Create bridge").click();
  const secret = await page.getByRole("dialog").locator(".copyable code").last().innerText();
  await button(page, "Keep editing").click();
  await expect(page).toHaveURL(/\/bridges\/stepped\/edit/);
  await expect(yamlOf(page)).toContainText("[redacted]");

  await appendYaml(page, "title: Mine\n");
  await api("POST", "/bridges/stepped/deactivate");
  await button(page, "Preview and save").click();
  await button(page, "Save").click();
  await expect(page.getByRole("region", { name: "What they changed" })).toContainText("active: false");
  await button(page, "Overwrite it with mine").click();
  await expect(page.getByRole("heading", { name: "Mine" })).toBeVisible();

  const body = '{"id":12345678901234567891}';
  await send("stepped", body, {
    "X-Hub-Signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
  });
  await expect.poll(() => app.bodies).toEqual([body]);
});

test("a bridge of the file is read-only, and its changes can only be previewed", async ({ page }) => {
  await page.goto("/bridges/from-file/edit?node=source");
  await expect(page.getByText("read-only here")).toBeVisible();
  await expect(page.getByLabel("Title")).toBeDisabled();

  await button(page, "Try changes").click();
  await page.getByLabel("Title").fill("Tried");
  await button(page, "Preview changes").click();

  await expect(page.getByRole("dialog")).toBeVisible();
  await expect(button(page, "Save")).toBeHidden();
});

test("every declared setting has an input", async ({ page }) => {
  const { bridge, source, destination } = settings.sections;
  interface Declared {
    key: string;
    title: string;
    kind: string;
    fields?: Declared[];
    needsProvider?: boolean;
  }
  // These have editors of their own, or are no setting of a form.
  const elsewhere = [
    "tenant",
    "name",
    "title",
    "provider",
    "secret",
    "verify_token",
    "match",
    "type",
    "renamed_from",
    "template",
    "schema_root",
  ];
  const titlesOf = (fields: Declared[]): string[] =>
    fields
      .filter(
        ({ key, kind, needsProvider }) =>
          !needsProvider && !elsewhere.includes(key) && !/headers|filters|schema|object|any/.test(kind),
      )
      .flatMap((field) => (field.kind === "section" ? titlesOf(field.fields ?? []) : field.title));
  const expectInputs = async (form: Locator, titles: string[]) => {
    await form.getByText("Advanced").click();
    await expect.poll(() => form.locator("label").allTextContents()).toEqual(expect.arrayContaining(titles));
  };

  await page.goto("/new-bridge?step=authentication");
  await expectInputs(page.getByRole("main"), titlesOf([...bridge.fields, ...source.fields]));
  await button(page, "Next").click();
  await button(page, "Next").click();
  for (const [index, type] of destination.variants.entries()) {
    await page.getByRole("group", { name: "Add a destination" }).getByRole("button", { name: type.title }).click();
    const form = page.getByRole("group", { name: `Destination ${index + 1}`, exact: true });
    await expectInputs(form, titlesOf([...type.fields, ...(index === 0 ? destination.fields : [])]));
  }
  const retries = destination.fields.find(({ key }) => key === "max_retries");
  await expect(page.getByRole("textbox", { name: "Retries", exact: true })).toHaveAttribute(
    "placeholder",
    String(retries?.default),
  );
  await page.getByLabel("Bot token").fill("1:typed");
  await expect(page.getByLabel("Bot token")).toHaveAttribute("type", "password");
  await expectAccessible(page);
});
