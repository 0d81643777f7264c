import { formatJson, type Exact, type Json } from "../../api/json";
import { KINDS, type KindName, type Setting } from "./kinds";

export const alertPath = (name: string): string => `/alerts/${encodeURIComponent(name)}`;

export type Channel = Record<string, Json | undefined>;

export interface Definition extends Partial<Record<Setting, string | Exact>> {
  name: string;
  description?: string;
  on: KindName;
  enabled: boolean;
  channels: Channel | Channel[];
}

export interface Evidence {
  subject: string;
  summary: string;
  /** A path in the dashboard. */
  link: string;
}

export interface Alert extends Definition {
  managed_by: "file" | "api";
  condition: string;
  state: "ok" | "firing";
  firing: (Evidence & { since: string })[];
  error: string | null;
  updated_at: string | null;
}

export const CHANNEL_TYPES: Record<string, { label: string; keys: Record<string, string> }> = {
  slack: { label: "Slack", keys: { url: "Webhook URL" } },
  discord: { label: "Discord", keys: { url: "Webhook URL" } },
  telegram: { label: "Telegram", keys: { bot_token: "Bot token", chat_id: "Chat id" } },
  email: { label: "E-mail", keys: { to: "Addresses, with commas" } },
  http: { label: "HTTP", keys: { url: "URL" } },
};

export const channelsOf = ({ channels }: Definition): Channel[] => [channels].flat();
export const typeOf = (channel: Channel): string => String(channel.type ?? "http");

/** Masked credentials can look alike, so a further channel of a type gets a name, by which a later edit keeps the right one. */
function toldApart(channels: Channel[]): Channel[] {
  const names = new Set(channels.map(({ name }) => name));
  return channels.map((channel) => {
    if (channel.name != null) return channel;
    const type = typeOf(channel);
    let name = type;
    for (let number = 2; names.has(name); number++) name = `${type}-${number}`;
    names.add(name);
    return name === type || formatJson(channel).includes("[redacted]") ? channel : { ...channel, name };
  });
}

/** What a form holds, as the API takes it: with only the keys of its kind, and no blanks. */
export function definitionOf(draft: Definition): Definition {
  const { name, description, on, enabled } = draft;
  const keys = [...KINDS[on].scope, ...(Object.keys(KINDS[on].limits) as Setting[])];
  const settings = keys.map((key) => [key, String(draft[key] ?? "").trim()]).filter(([, text]) => text);
  const channels = toldApart(channelsOf(draft)).map((channel) =>
    typeof channel.to === "string"
      ? {
          ...channel,
          to: channel.to
            .split(",")
            .map((address) => address.trim())
            .filter(Boolean),
        }
      : channel,
  );
  return { name, description: description || undefined, on, enabled, ...Object.fromEntries(settings), channels };
}
