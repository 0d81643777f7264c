import { useQuery } from "@tanstack/react-query";
import { api } from "../../../../api/client";
import type { Page } from "../../../../api/types";
import type { Provider } from "../../../../generated/api";
import { SETTINGS } from "../../../../settings/declarations";
import { textAt, valueAt, withValues, type Definition } from "../definition";

/** Read once, since each reply gives the samples new ids. */
export const useProviders = () =>
  useQuery({ queryKey: ["/providers"], queryFn: () => api<Page<Provider>>("GET", "/providers"), staleTime: Infinity });

export const useProvider = (name: string | undefined): Provider | undefined =>
  useProviders().data?.data.find((provider) => provider.name === name);

/** Such a sender cannot be given a secret that Sluice generates. */
export const issuesItsSecret = (provider: Provider): boolean => provider.secret_issuer === "sender";

/** A function that gives a provider's title, or its name until the providers have loaded. */
export function useProviderTitle(): (name: string) => string {
  const providers = useProviders().data?.data;
  return (name) => providers?.find((provider) => provider.name === name)?.title ?? name;
}

/** Drops what only the last provider understood. A bridge that has no name of its own yet takes the provider's. */
export function withProvider(draft: Definition, provider: Provider | undefined, isNew: boolean): Definition {
  const earlier = textAt(draft, ["source", "provider"]);
  if (earlier === (provider?.name ?? "")) return draft;
  const unnamed = isNew && ["", earlier].includes(textAt(draft, ["name"]));
  return withValues(unnamed && provider ? { ...draft, name: provider.name } : draft, ["source"], {
    provider: provider?.name,
    ...Object.fromEntries(
      SETTINGS.source.fields.filter((field) => field.needsProvider).map(({ key }) => [key, undefined]),
    ),
    secret: provider && provider.secret !== "none" ? valueAt(draft, ["source", "secret"]) : undefined,
  });
}
