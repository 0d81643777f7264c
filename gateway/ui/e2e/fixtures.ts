import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export { expect };

export const publicUrl = () => process.env.TEST_PUBLIC_URL as string;

/** A call with the admin key that must succeed. */
export async function api(method: string, path: string, body?: unknown, headers = {}) {
  const reply = await fetch(process.env.TEST_API_URL + path, {
    method,
    body: body === undefined ? undefined : JSON.stringify(body),
    headers: { Authorization: `Bearer ${process.env.TEST_API_KEY}`, ...headers },
  });
  const answer = await reply.text();
  expect(reply.ok, `${method} ${path}: ${answer}`).toBe(true);
  return answer && JSON.parse(answer);
}

/** Sends to a bridge, and gives the event's id. */
export async function send(bridge: string, body: unknown, headers = {}): Promise<string> {
  const reply = await fetch(`${publicUrl()}/in/${bridge}`, {
    method: "POST",
    body: typeof body === "string" ? body : JSON.stringify(body),
    headers: { "Content-Type": "application/json", ...headers },
  });
  return (await reply.json()).id;
}

export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" ")}`)).toEqual([]);
}

export interface App {
  url: string;
  /** What it answers; change it at will. */
  status: number;
  reply?: string;
  bodies: string[];
  paths: string[];
}

export const test = base.extend<{ app: App; signedIn: boolean }>({
  signedIn: [true, { option: true }],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  baseURL: async ({}, use) => use(new URL(process.env.TEST_API_URL as string).origin),
  /** Any script error or breach of the Content-Security-Policy fails the test. */
  page: async ({ page, signedIn }, use) => {
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (line) => /Content Security Policy/.test(line.text()) && problems.push(line.text()));
    if (signedIn) {
      const { key } = await api("POST", "/sessions", { code: (await api("POST", "/sign-in-links")).code });
      await page.addInitScript((session) => localStorage.setItem("sluice.session", session), key);
    }
    await use(page);
    expect(problems).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern -- As above.
  app: async ({}, use) => {
    const app: App = { url: "", status: 200, bodies: [], paths: [] };
    const server = createServer(async (request, response) => {
      app.bodies.push(await text(request));
      app.paths.push(request.url ?? "");
      response.writeHead(app.status).end(app.reply);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    app.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/hooks`;
    await use(app);
    server.closeAllConnections();
    server.close();
  },
});
