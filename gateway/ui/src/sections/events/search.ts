/** The API's parameters, which are also those of the page's URL. */
export const LABELS = {
  ids: "Events",
  anywhere: "Contains text",
  q: "Contains text, outside its headers",
  bridge: "Bridge",
  status: "Status",
  destination: "Destination",
  delivery_status: "Delivery",
  cause: "Cause",
  event_type: "Event type",
  idempotency_key: "Idempotency key",
  transaction_id: "Transaction id",
  provider_status: "Provider status",
  replay_of: "Replay of",
  from: "From",
  to: "To",
  filter: "Content filter",
};

export type Term = keyof typeof LABELS;
export type Search = Partial<Record<Term, string>>;

export const termsOf = (search: Search) => Object.keys(search) as Term[];

export function readSearch(valueOf: (term: Term) => string | null | undefined): Search {
  return Object.fromEntries(
    termsOf(LABELS)
      .map((term) => [term, valueOf(term)])
      .filter(([, value]) => value),
  );
}

export const textOf = (search: Search) => search.anywhere ?? search.q;

export const only = (search: Search, terms: Term[]): Search =>
  readSearch((term) => (terms.includes(term) ? search[term] : null));

/** The events that a text of nothing but ids names. A delivery's id begins with its event's. */
export function eventIdsIn(text: string): string[] | undefined {
  const words = text.split(/[\s,"']+/).filter(Boolean);
  const areIds = words.length > 0 && words.every((word) => /^(evt_[0-9a-f]{28}|dlv_[0-9a-f]{32})$/.test(word));
  return areIds ? [...new Set(words.map((id) => `evt_${id.slice(4, 32)}`))] : undefined;
}
