import { api } from "../../../api/client";
import { formatJson } from "../../../api/json";
import type { Page } from "../../../api/types";
import { indentJson } from "../../../components/body/indent";
import type { Provider } from "../../../generated/api";

export interface SampleMessage {
  headers: Record<string, string>;
  body: string;
}

export type EventType = Provider["event_types"][number];

export const ENVELOPE_ONLY = "This sample is only the sender's envelope with that type. A real event has more fields.";

export const typesOf = (provider?: Provider): string[] => provider?.event_types.map(({ type }) => type) ?? [];

export const isEnvelopeOnly = (provider: Provider | undefined, type: string): boolean =>
  provider?.event_types.some((event) => event.type === type && event.envelope_only) ?? false;

/** @param type empty for the provider's usual event */
export function sampleOf(provider: Provider | undefined, type = ""): SampleMessage {
  const { headers, body } = provider?.event_types.find((event) => event.type === type)?.sample ??
    provider?.sample ?? {
      headers: { "Content-Type": "application/json" },
      body: formatJson({ id: `test_${Date.now()}`, type: "sluice.test" }),
    };
  return { headers, body: indentJson(body) ?? body };
}

/** With new ids, so that it is no duplicate. */
export async function freshSample(provider: string | undefined, type: string): Promise<SampleMessage> {
  const all = provider ? (await api<Page<Provider>>("GET", "/providers")).data : [];
  return sampleOf(
    all.find(({ name }) => name === provider),
    type,
  );
}
