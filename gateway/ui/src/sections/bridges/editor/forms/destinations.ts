import { Gamepad2, Globe, Hash, Send, Zap, type LucideIcon } from "lucide-react";
import type { Json } from "../../../../api/json";
import { listAt, textAt, withValue, type Definition } from "../definition";

export const DESTINATION_TYPES = {
  http: { title: "HTTP", icon: Globe },
  slack: { title: "Slack", icon: Hash },
  discord: { title: "Discord", icon: Gamepad2 },
  telegram: { title: "Telegram", icon: Send },
  action: { title: "Action", icon: Zap },
} satisfies Record<string, { title: string; icon: LucideIcon }>;

export type DestinationType = keyof typeof DESTINATION_TYPES;

export const destinationTypes = Object.keys(DESTINATION_TYPES) as DestinationType[];

export const typeOf = (destination: Json | undefined): DestinationType =>
  destinationTypes.find((type) => type === textAt(destination, ["type"])) ?? "http";

export const destinationsOf = (draft: Definition): Json[] => listAt(draft, ["destinations"]);

export function withDestination(draft: Definition, type: DestinationType): Definition {
  const taken = destinationsOf(draft).map((destination) => textAt(destination, ["name"]));
  const base = type === "http" ? "app" : type;
  let name = base;
  for (let count = 2; taken.includes(name); count++) name = `${base}-${count}`;
  return withValue(draft, ["destinations", taken.length], type === "http" ? { name } : { name, type });
}
