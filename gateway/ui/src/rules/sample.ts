import { api, request, withQuery } from "../api/client";
import type { Json } from "../api/json";
import type { Page } from "../api/types";
import { isWithheld } from "../components";
import type { ListedEvent, SampleCapture, SampleRequest } from "../generated/api";
import { isObject, tryJson } from "./values";

/** A request to try rules on, as the API takes it. */
export type Sample = Required<Pick<SampleRequest, "body" | "headers">> & { query?: string; path?: string };

export const PLAIN: Sample = {
  body: { id: "ord_1042", type: "order.paid", total: 2400, customer: { email: "ada@example.com" } },
  headers: { "Content-Type": "application/json" },
};
const MAX_SAMPLE_BYTES = 256 * 1024;
const MAX_PATHS = 500;
const TRANSPORT_HEADERS = /^(host|connection|accept(-encoding)?|content-(length|encoding)|transfer-encoding)$/i;

export const capturePath = (name: string): string => `/bridges/${encodeURIComponent(name)}/capture-sample`;

/** The body has been decoded, so the headers that said how it travelled no longer hold. */
export function toSample({ body, headers, query, path }: Sample): Sample {
  const parsed = typeof body === "string" ? tryJson(body) : body;
  const structured = isObject(parsed) || Array.isArray(parsed);
  const kept = Object.entries(headers).filter(
    ([name, value]) =>
      !TRANSPORT_HEADERS.test(name) &&
      /^[\t -~]*$/.test(value) &&
      !(structured && /^content-type$/i.test(name) && !/json/i.test(value)),
  );
  return {
    body: structured ? parsed : body,
    headers: Object.fromEntries(kept),
    ...(query && { query }),
    ...(path && { path }),
  };
}

/** The newest event that passed authentication and is small enough to edit. */
export async function latestEvent(bridge: string): Promise<Sample | null> {
  const { data } = await api<Page<ListedEvent>>("GET", withQuery("/events", { bridge, limit: 50 }));
  const event = data
    .filter((listed) => !isWithheld(listed, "body"))
    .find(({ status, size }) => ["accepted", "filtered"].includes(status) && size <= MAX_SAMPLE_BYTES);
  if (!event) return null;
  return toSample({ ...event, body: await (await request("GET", `/events/${event.id}/body`)).text() });
}

export async function ownSample(bridge: string): Promise<Sample | null> {
  const { sample } = await api<SampleCapture>("GET", capturePath(bridge));
  return sample && !isWithheld(sample, "body") ? toSample(sample) : latestEvent(bridge);
}

/** The value at each path of a sample, up to a limit. */
export function valuesOf({ body, headers, query }: Sample): Map<string, Json | undefined> {
  const found = new Map<string, Json | undefined>();
  const step = (name: string) => (/^[\w-]+$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`);
  const walk = (path: string, value: Json | undefined) => {
    if (found.size >= MAX_PATHS) return;
    if (path !== "body") found.set(path, value);
    if (Array.isArray(value) && value.length > 0) walk(`${path}[0]`, value[0]);
    else if (isObject(value)) Object.entries(value).forEach(([name, child]) => walk(path + step(name), child));
  };
  const isForm = typeof body === "string" && /^[\w.%+-]+=\S*$/.test(body);
  walk("body", isForm ? Object.fromEntries(new URLSearchParams(body)) : body);
  Object.entries(headers).forEach(([name, value]) => found.set(`headers${step(name)}`, value));
  new URLSearchParams(query).forEach((value, name) => found.set(`query${step(name)}`, value));
  for (const path of ["path", "method", "meta.type", "meta.id", "meta.bridge", "meta.received_at"]) found.set(path, "");
  return found;
}
