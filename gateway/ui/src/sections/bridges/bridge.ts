import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { withQuery } from "../../api/client";
import type { Page } from "../../api/types";
import type { AuthCheck, Bridge as StoredBridge, DestinationDefinition } from "../../generated/api";
import { objectOf } from "../../rules/values";
import { SETTINGS, fieldsOf, variantOf, type Section } from "../../settings/declarations";
import { getPlain } from "../overview/stats";

/** The schema lets any text be written as a number. These are only displayed, so they are treated as strings. */
export type Bridge = StoredBridge & { title?: string; description?: string; source: { provider?: string } };
type Destination = DestinationDefinition & { name: string };

/** Every page, since they are searched and sorted here. */
export function useBridges(): UseQueryResult<Bridge[]> {
  return useQuery<Bridge[]>({
    queryKey: ["/bridges", "all"],
    refetchInterval: ({ state }) => ((state.data?.length ?? 0) > 200 ? 60_000 : 5000),
    queryFn: async ({ signal }) => {
      const all: Bridge[] = [];
      let cursor: string | null = null;
      do {
        const page: Page<Bridge> = await getPlain(withQuery("/bridges", { limit: 1000, cursor }), signal);
        all.push(...page.data);
        cursor = page.next;
      } while (cursor);
      return all;
    },
  });
}

export const destinationsOf = (bridge: Bridge): Destination[] => [bridge.destinations ?? []].flat() as Destination[];

export const checksOf = ({ source: { auth } }: Bridge): AuthCheck[] =>
  !auth || typeof auth === "string" ? [] : [auth].flat();

export const senderOf = (bridge: Bridge, providerTitle: (name: string) => string): string =>
  providerTitle(bridge.source.provider ?? "") ||
  checksOf(bridge)
    .map((check) => variantOf(SETTINGS.check, check).title)
    .join(" + ") ||
  "no authentication";

function secretsOf(section: Section, owner: unknown, path: string, ownerName: string) {
  return fieldsOf(section, owner).flatMap(({ key, title, kind, secret }) => {
    const value = objectOf(owner)[key];
    if (!secret || !value) return [];
    return kind === "headers"
      ? Object.keys(value).map((name) => ({ key: `${path}.${key}.${name}`, label: `The ${name} header` }))
      : [{ key: `${path}.${key}`, label: `The ${title.toLowerCase()} of ${ownerName}` }];
  });
}

/** What can be rotated, by the key that the API knows it by. */
export function credentialsOf(bridge: Bridge): { key: string; label: string }[] {
  const at = (path: string, list: unknown, index: number) => (Array.isArray(list) ? `${path}[${index}]` : path);
  return [
    ...secretsOf(SETTINGS.source, bridge.source, "source", "the source"),
    ...checksOf(bridge).flatMap((check, index) =>
      secretsOf(SETTINGS.check, check, at("source.auth", bridge.source.auth, index), `the ${check.type} check`),
    ),
    ...destinationsOf(bridge).flatMap(({ name, signing_secret }, index) =>
      signing_secret
        ? [
            {
              key: `${at("destinations", bridge.destinations, index)}.signing_secret`,
              label: `The signing secret of ${name}`,
            },
          ]
        : [],
    ),
  ];
}

export const pullUrl = (bridge: string, destination: string) =>
  `${location.origin}/api/v1/bridges/${bridge}/destinations/${destination}/pull`;
