import { useApi } from "../../api/hooks";
import type { Json } from "../../api/json";

export interface Numbered<T> {
  data: T[];
  pagination: { page: number; limit: number; total: number; total_pages: number; has_next: boolean; has_prev: boolean };
}

export const TERM_KINDS = {
  resource_type: { label: "Resource type", path: "/resource-types" },
  action: { label: "Action", path: "/interaction-actions" },
  origin: { label: "Origin", path: "/origins" },
};
export type TermKind = keyof typeof TERM_KINDS;
export const termKinds = Object.keys(TERM_KINDS) as TermKind[];

export interface Term {
  mnemonic: string;
  icon?: string | null;
  font_color_hex?: string | null;
  bg_color_hex?: string | null;
}

export type Interaction = Record<`${TermKind}_mnemonic`, string> &
  Record<`${TermKind}_${"icon" | "font_color_hex" | "bg_color_hex"}`, string | null> & {
    interaction_id: string;
    interaction_number: number;
    resource_id: string;
    interaction: Json;
    external_reference: string | null;
    external_response: Json;
    uow_id: string;
    user_id: string | null;
    session_id: string | null;
    created_date: string;
    interaction_timestamp: string | null;
  };

export const termOf = (interaction: Interaction, kind: TermKind): Term => ({
  mnemonic: interaction[`${kind}_mnemonic`],
  icon: interaction[`${kind}_icon`],
  font_color_hex: interaction[`${kind}_font_color_hex`],
  bg_color_hex: interaction[`${kind}_bg_color_hex`],
});

export const timeOf = (interaction: Interaction): string =>
  interaction.interaction_timestamp ?? interaction.created_date;

export const traceUrl = (uow: string): string => `/interactions/traces/${encodeURIComponent(uow)}`;

/** All of a kind, which one page holds. */
export const useTerms = (kind: TermKind) => useApi<Numbered<Term>>(TERM_KINDS[kind].path);
