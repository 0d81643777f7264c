import { useApi } from "../../../../api/hooks";
import type { Page } from "../../../../api/types";
import { textAt, valueAt, withValues, type Definition } from "../definition";

export interface Provider {
  name: string;
  kind: "preset" | "connector";
  secret: "shared" | "optional" | "from_handshake" | "public_key" | "none";
  settings_schema: Definition;
}

export const useProviders = () => useApi<Page<Provider>>("/providers");

const SPELLINGS = [
  "AWS SNS",
  "CloudEvents",
  "DocuSign",
  "GitHub",
  "GitLab",
  "Google PubSub",
  "HubSpot",
  "OpenAI",
  "PagerDuty",
  "SendGrid",
  "WooCommerce",
];

export function providerTitle(name: string): string {
  const words = name.replaceAll("_", " ");
  return (
    SPELLINGS.find((spelling) => spelling.toLowerCase() === words) ??
    words.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())
  );
}

/** Drops what only the last provider understood. A bridge that has no name of its own yet takes the provider's. */
export function withProvider(draft: Definition, provider: Provider | undefined, isNew: boolean): Definition {
  const earlier = textAt(draft, ["source", "provider"]);
  if (earlier === (provider?.name ?? "")) return draft;
  const unnamed = isNew && ["", earlier].includes(textAt(draft, ["name"]));
  return withValues(unnamed && provider ? { ...draft, name: provider.name } : draft, ["source"], {
    provider: provider?.name,
    secret: provider && provider.secret !== "none" ? valueAt(draft, ["source", "secret"]) : undefined,
    settings: undefined,
    verify_token: undefined,
    tolerance: undefined,
  });
}
