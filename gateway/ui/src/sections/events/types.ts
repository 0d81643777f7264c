import type { Exact, Json } from "../../api/json";

export const EVENT_STATUSES = ["accepted", "filtered", "duplicate", "handshake", "rejected"] as const;
export const DELIVERY_STATUSES = ["failed", "pending", "delivered", "cancelled"] as const;
export const MASK = "[redacted]";

export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];
export type Tally = Record<DeliveryStatus, number>;

export interface StoredEvent {
  id: string;
  bridge: string;
  status: (typeof EVENT_STATUSES)[number];
  reason: string | null;
  duplicate_of: string | null;
  replay_of: string | null;
  event_type: string | null;
  idempotency_key: string | null;
  received_at: string;
  client_address: string | null;
  method: string;
  path: string;
  query: string;
  headers: Record<string, string>;
  transaction_ids: string[];
  provider_status: string | null;
  size: number;
  response_status: number;
}

export interface ListedEvent extends StoredEvent {
  delivery_counts: Tally;
}

export interface EventDetail extends StoredEvent {
  stopped: Stop[];
  deliveries: Delivery[];
}

export interface Stop {
  /** Null for the whole bridge. */
  destination: string | null;
  reason: string;
  condition?: Condition;
}

export interface Condition {
  path?: string;
  operator: string;
  expected?: Json;
  actual?: Json;
  result: boolean;
  ref?: string;
  missing?: boolean;
  negated?: boolean;
  alternative?: boolean;
}

export interface Delivery {
  id: string;
  destination: string;
  status: DeliveryStatus;
  reason: string | null;
  attempt_count: number;
  response_status: number | null;
  updated_at: string;
  next_attempt_at: string | null;
}

export interface Attempt {
  number: number;
  started_at: string;
  duration_ms: Exact;
  response_status: number | null;
  response_body: string;
  error: string | null;
  request: SentRequest | null;
  logs: string[];
}

export interface SentRequest {
  method?: string;
  url?: string;
  action?: string;
  headers?: Record<string, string>;
  body?: string;
  body_truncated?: boolean;
  size?: number;
  unchanged?: boolean;
}

export interface Bridge {
  name: string;
  url: string;
  source: { provider?: string; secret?: Json; auth?: Json; schema?: Json };
  destinations?: { name: string } | { name: string }[];
}

export interface Job {
  id: string;
  kind: "replay" | "retry";
  status: string;
  total: number | null;
  scanned: number;
  replayed: number;
  skipped: number;
  failed: number;
  error: string | null;
  waiting: string | null;
  per_second: number;
  created_at: string;
  finished_at: string | null;
  search: Record<string, Json>;
}
