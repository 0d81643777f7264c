import type { Page } from "@playwright/test";
import { createHmac } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { api, expect, expectAccessible, send, test } from "./fixtures";
import { startGateway } from "./gateway";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).first();
const input = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const yamlOf = (page: Page) => page.getByLabel("The bridge as YAML");

async function replaceYaml(page: Page, text: string) {
  await expect(button(page, "Undo")).toBeVisible();
  await yamlOf(page).press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await page.keyboard.insertText(text);
}

test("on the shipped configuration, the first bridge from the wizard delivers", async ({ page, app }) => {
  const shipped = readFileSync("../../conf/sluice.yaml", "utf8");
  const { ready, directory, stop } = await startGateway(shipped, { SLUICE_PORT: "0", SLUICE_ADMIN_PORT: "0" });
  try {
    const dashboard = new URL(ready.api_url).origin;
    const key = readFileSync(join(directory, "data/api_key"), "utf8").trim();
    const post = (path: string, data?: object) =>
      page.request.post(ready.api_url + path, {
        data,
        headers: { Authorization: `Bearer ${key}` },
        failOnStatusCode: true,
      });
    await page.addInitScript((key) => localStorage.setItem("sluice.session", key), key);
    await page.goto(`${dashboard}/new-bridge`);
    await page.getByLabel("Bridge name").fill("first");
    await button(page, "Next").click();
    await button(page, "Token in the URL").click();
    await button(page, "Destinations").click();
    await button(page, "HTTP").click();
    await input(page, "URL").fill(dashboard);
    await expect(page.getByRole("group", { name: "Destination 1" })).toContainText("is the gateway's own");
    await expect(page.getByText("Cannot deliver")).toBeVisible();
    await input(page, "URL").fill(app.url);
    await expect(page.getByText("Ready", { exact: true })).toBeVisible();
    await button(page, "Create bridge").click();

    const url = await page.getByRole("dialog").locator(".copyable code").first().innerText();
    await fetch(url, { method: "POST", body: "hello" });
    await expect.poll(() => app.bodies).toEqual(["hello"]);

    await test.step("a second tenant brings a warning", async () => {
      await post("/tenants", { name: "second" });
      await page.goto(`${dashboard}/settings/tenants`);
      await expect(page.getByText("every tenant can send to the programs on this machine")).toBeVisible();
    });
    await test.step("without the file's permission, the field gives the lines to paste", async () => {
      writeFileSync(join(directory, "sluice.yaml"), shipped.replace("allow_loopback: true", "allow_loopback: false"));
      await post("/config/reload");
      await page.goto(`${dashboard}/bridges/first/edit?node=destination-0`);
      await expect(page.locator(".editor-guard code")).toHaveText("outbound:\n  allow_loopback: true");
    });
  } finally {
    await stop();
  }
});

test("a renamed destination keeps its own address and backlog, and a removed one's is asked about", async ({
  page,
  app,
}) => {
  // Both paths look like tokens, so the editor sees the same masked URL twice.
  const hook = (token: string) => `${app.url}/${token.repeat(16)}`;
  await api("POST", "/bridges", {
    name: "renaming",
    source: { auth: "none" },
    destinations: [
      { name: "slack", url: hook("A"), paused: true },
      { name: "slack-2", url: hook("B"), paused: true },
      { name: "other", url: app.url, enabled: false, dead_letter: "slack-2" },
    ],
  });
  await send("renaming", "1");
  await page.goto("/bridges/renaming/edit?node=destination-0");

  await button(page, "Remove this node").click();
  await page.getByRole("button", { name: /^slack-2/ }).click();
  await page.getByLabel("Destination name").fill("slack");
  await page.getByText("Advanced").click();
  await test.step("the draft outlives the end of the session", async () => {
    await page.getByLabel("Paused").uncheck();
    const session = await page.evaluate(() => localStorage.getItem("sluice.session"));
    await api("DELETE", "/sessions/current", undefined, { Authorization: `Bearer ${session}` });
    await page.getByLabel("API key").fill(process.env.TEST_API_KEY as string);
    await page.keyboard.press("Enter");
    await expect(page.getByText("Your unsaved changes were restored.")).toBeVisible();
    await expect(yamlOf(page)).toContainText("dead_letter: slack");
  });
  await button(page, "Preview and save").click();
  const question = page.getByRole("group", { name: "slack is removed, and has 1 pending delivery" });
  await button(page, "Save").click();
  await expect(question.getByRole("radio")).toBeFocused();
  await expectAccessible(page);
  await question.getByLabel("Cancel them").check();
  await button(page, "Save").click();

  await expect.poll(() => app.paths).toEqual([new URL(hook("B")).pathname]);

  await test.step("a bridge that someone deleted is said to be, and can be made again", async () => {
    await api("DELETE", "/bridges/renaming");
    await page.getByLabel("Destination name").fill("chat");
    await expect(page.getByText("Someone deleted this bridge.")).toBeVisible();
    await button(page, "Preview and save").click();
    await button(page, "Create it again").click();
    await expect(page.getByText(/Enter these again.*destinations\[0].url/)).toBeVisible();
    await input(page, "URL").fill(app.url);
    await button(page, "Create bridge").click();
    await expect(page.getByRole("dialog", { name: "renaming is saved" })).toBeVisible();
  });
});

test("what is on screen is what is saved, and a secret is only ever replaced", async ({ page, app }) => {
  await api("POST", "/bridges", {
    name: "exact",
    source: { auth: { type: "bearer", token: "old" } },
    destinations: [{ name: "app", url: app.url }],
  });
  await send("exact", { zip: "10115", total: 5 }, { Authorization: "Bearer old" });
  await page.goto("/bridges/exact/edit?mode=wizard&step=filters");
  await expect(page.getByLabel("Sample body")).toContainText("10115");
  const condition = async (path: string, operator: string, text: string) => {
    await button(page, "Add condition").click();
    await input(page, "Path").last().fill(path);
    await input(page, "Operator").last().selectOption(operator);
    await input(page, "Value").last().pressSequentially(text);
  };

  await test.step("text stays text, and a number that cannot be read blocks saving and leaving", async () => {
    await condition("body.verdict", "is", "false_positive");
    await condition("body.zip", "is", "10115");
    await condition("body.total", "$gt", "1,000");
    await button(page, "Preview and save").click();
    await expect(input(page, "Value").last()).toBeFocused();
    await button(page, "Next").click();
    await input(page, "Value").last().fill("1000");
    await button(page, "Code").click();
    await page.getByLabel("Conditions as JSON").press("x");
    await button(page, "Preview and save").click();
    await expect(page.getByLabel("Conditions as JSON")).toBeFocused();
    await page.keyboard.press("Backspace");
    await button(page, "Authentication").click();
  });
  await test.step("Backspace leaves a stored secret alone, and a new one is trimmed, hidden, and outlives an edit of the YAML", async () => {
    await input(page, "Token").press("Backspace");
    await expect(input(page, "Token")).toHaveValue("[redacted]");
    await button(page, "Replace").click();
    await page.keyboard.type(" fresh ");
    await expect(yamlOf(page)).toContainText(/token: •••new-\w+•••/);
    await yamlOf(page).press("ControlOrMeta+End");
    await page.keyboard.insertText("title: Exact\n");
    await button(page, "Preview and save").click();
    await expect(page.getByRole("region", { name: "Changes to the definition" })).toContainText("token: •••");
    await button(page, "Save").click();
    await expect(button(page, "Discard changes")).toBeHidden();
    expect((await api("GET", "/bridges/exact")).filters).toEqual([
      { "body.verdict": "false_positive" },
      { "body.zip": "10115" },
      { "body.total": { $gt: 1000 } },
    ]);
    await send("exact", { verdict: "false_positive", zip: "10115", total: 1001 }, { Authorization: "Bearer fresh" });
    await expect.poll(() => app.bodies.length).toBe(2);
  });
  await test.step("a mask that is damaged in the YAML is refused", async () => {
    await replaceYaml(page, 'name: exact\nsource: {auth: {type: bearer, token: "[redacted"}}');
    await expect(input(page, "Token")).toHaveAccessibleDescription(/part of a mask/);
    await button(page, "Discard changes").click();
  });
  await test.step("a secret that is typed in the YAML is hidden on leaving it, and its mark cannot be edited", async () => {
    await replaceYaml(page, "name: exact\nsource:\n  auth:\n    - type: bearer\n      token: by-hand");
    await input(page, "Token").focus();
    await expect(yamlOf(page)).not.toContainText("by-hand");
    await expect(input(page, "Token")).toHaveValue("by-hand");
    await yamlOf(page).press("ControlOrMeta+End");
    await page.keyboard.press("Backspace");
    await page.keyboard.press("Backspace");
    await expect(page.getByText("has a mark that stands for no secret")).toBeVisible();
    await expect(button(page, "Preview and save")).toBeDisabled();
    await button(page, "Discard changes").click();
  });
  await test.step("the save dialog shows the change, and warns of an open source", async () => {
    await page.getByRole("button", { name: /^Remove Bearer/ }).click();
    await page.getByLabel("Accept requests from anyone").check();
    await button(page, "Preview and save").click();
    await expect(page.getByRole("dialog")).toContainText("The source becomes open");
    await expect(page.getByRole("region", { name: "Changes to the definition" })).toContainText("auth: none");
  });
});

test("no secret is offered to a sender that issues its own", async ({ page }) => {
  await page.goto("/new-bridge");
  await replaceYaml(page, "name: payments\nsource: {provider: stripe}");
  await button(page, "Create bridge").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Paste Stripe's secret when you have it").fill("whsec_theirs ");
  await expect(dialog).not.toContainText("And this secret");
  await button(page, "Save the secret").click();
  await expect(button(page, "Save the secret")).toBeHidden();

  const time = Math.floor(Date.now() / 1000);
  const signature = createHmac("sha256", "whsec_theirs").update(`${time}.{}`).digest("hex");
  const event = await send("payments", "{}", { "Stripe-Signature": `t=${time},v1=${signature}` });
  expect((await api("GET", `/events/${event}`)).status).not.toBe("rejected");

  await page.goto("/bridges/payments");
  await button(page, "Rotate secret").click();
  await button(page, "Rotate").click();
  await expect(page.getByLabel("New value")).toBeFocused();
  await expect(page.getByLabel("New value")).toHaveAccessibleDescription(/Paste Stripe's secret/);
});
