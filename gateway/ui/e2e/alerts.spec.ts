import { api, expect, expectAccessible, test } from "./fixtures";

test("an alert's form shares channels, saves what is on screen, and loses neither a draft nor another's change", async ({
  page,
  app,
}) => {
  const dialog = page.getByRole("dialog");
  const save = page.getByRole("button", { name: "Save" });

  await test.step("a shared channel is tried before it is saved, once for a double click", async () => {
    await page.goto("/alerts/+channels/+new");
    await page.getByLabel("Send by").selectOption("HTTP");
    await page.getByLabel("URL", { exact: true }).fill(app.url);
    await page.getByLabel("Name in Sluice").fill("on-call");
    await page.getByRole("button", { name: "Send a test" }).dblclick();
    await expect(dialog).toContainText("delivered");
    await page.keyboard.press("Escape");
    await save.click();
    await expect(page.getByRole("row", { name: /on-call HTTP no alert/ })).toBeVisible();
    expect(app.bodies).toHaveLength(1);
    await expectAccessible(page);
  });

  await test.step("a draft outlives a reload, and JSON that cannot be read blocks saving", async () => {
    await page.goto("/alerts/+new");
    await page.getByLabel("Name", { exact: true }).fill("outage");
    await page.getByLabel("Bridge", { exact: true }).selectOption("from-file");
    await page.getByLabel("on-call").check();
    await page.reload();
    await page.getByRole("button", { name: "Add a channel" }).click();
    await page.getByRole("button", { name: "All settings, as JSON" }).click();
    await page.getByRole("textbox", { name: "Channel 1 as JSON" }).fill("{oops");
    await save.click();
    await expect(page.getByText("Fix this first.")).toBeVisible();
    await page.getByRole("button", { name: "Remove channel 1" }).click();
    await save.click();
    await expect(page).toHaveURL("/alerts/outage");
    expect(await api("GET", "/alerts/outage")).toMatchObject({ on: "destination_failing", notify: ["on-call"] });
  });

  await test.step("it is snoozed", async () => {
    await page.getByRole("button", { name: "Snooze" }).click();
    await dialog.getByRole("button", { name: "Snooze" }).click();
    await expect(page.getByText("Snoozed until")).toBeVisible();
  });

  await test.step("a conflict shows what the other person changed", async () => {
    await page.getByRole("link", { name: "Edit" }).click();
    await page.getByLabel("Description").fill("mine");
    await api("PUT", "/alerts/outage", { ...(await api("GET", "/alerts/outage")), description: "theirs" });
    await save.click();
    await expect(dialog.getByLabel("What they changed")).toContainText("theirs");
    await dialog.getByRole("button", { name: "Overwrite it with mine" }).click();
    await expect(page).toHaveURL("/alerts/outage");
    expect(await api("GET", "/alerts/outage")).toMatchObject({ description: "mine" });
  });
});
