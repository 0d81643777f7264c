import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { withQuery } from "../../api/client";
import type { Page } from "../../api/types";
import { getPlain } from "../overview/stats";
import { providerTitle } from "./editor/forms/providers";

interface Check {
  type: string;
  headers?: Record<string, unknown>;
}

export interface Destination {
  name: string;
  type?: string;
  url?: string;
  action?: string;
  signing_secret?: unknown;
}

/** The part of a bridge that is shown outside the editor. */
export interface Bridge {
  name: string;
  title?: string;
  description?: string;
  active: boolean;
  url: string;
  managed_by: "api" | "file";
  error: string | null;
  updated_at: string | null;
  source: {
    provider?: string;
    secret?: unknown;
    verify_token?: unknown;
    auth?: "none" | Check | Check[];
    aliases?: string | string[];
  };
  destinations?: Destination | Destination[];
}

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

export const destinationsOf = (bridge: Bridge): Destination[] => [bridge.destinations ?? []].flat();

export const checksOf = ({ source: { auth } }: Bridge): Check[] =>
  !auth || typeof auth === "string" ? [] : [auth].flat();

export const senderOf = (bridge: Bridge): string =>
  providerTitle(bridge.source.provider ?? "") ||
  checksOf(bridge)
    .map((check) => check.type.replace("_", " "))
    .join(" + ") ||
  "no authentication";

const CREDENTIALS: Record<string, string> = { hmac: "secret", bearer: "token", path_token: "token", basic: "password" };

/** What can be rotated, by the key that the API knows it by. */
export function credentialsOf(bridge: Bridge): { key: string; label: string }[] {
  const at = (path: string, list: unknown, index: number) => (Array.isArray(list) ? `${path}[${index}]` : path);
  return [
    ...(bridge.source.secret ? [{ key: "source.secret", label: "The sender's secret" }] : []),
    ...checksOf(bridge).flatMap(({ type, headers }, index) => {
      const check = at("source.auth", bridge.source.auth, index);
      return CREDENTIALS[type]
        ? [{ key: `${check}.${CREDENTIALS[type]}`, label: `The ${CREDENTIALS[type]} of the ${type} check` }]
        : Object.keys(headers ?? {}).map((name) => ({ key: `${check}.headers.${name}`, label: `The ${name} header` }));
    }),
    ...(bridge.source.verify_token ? [{ key: "source.verify_token", label: "The handshake's token" }] : []),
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
