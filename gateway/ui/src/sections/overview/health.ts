import type { BridgeHealth, Troubles } from "../../generated/api";

const WORST_FIRST = [
  "failing",
  "rejecting",
  "degraded",
  "needs_attention",
  "paused",
  "healthy",
  "no_events_yet",
  "inactive",
] as const;

export type BridgeStatus = (typeof WORST_FIRST)[number];

/** The API calls a bridge healthy when nothing went wrong in the last five minutes, which may be because nothing happened. */
export function statusOf({ bridge, status, last_event_at }: BridgeHealth, problems?: Troubles): BridgeStatus {
  if (status !== "healthy") return status;
  if (problems?.data.some((problem) => problem.bridge === bridge)) return "needs_attention";
  return last_event_at === null ? "no_events_yet" : status;
}

export const rank = (status: BridgeStatus): number => WORST_FIRST.indexOf(status);

export const isUnhealthy = (status: BridgeStatus): boolean => rank(status) < rank("healthy");

export const isMild = (status: BridgeStatus): boolean => rank(status) >= rank("degraded");

/**
 * The share of deliveries that arrived. The API's rate is of attempts, and none is made behind an open breaker.
 * It is rounded down, so that 100% means that nothing failed or is held up.
 */
export function formatSuccess({ delivered, failed }: { delivered: number; failed: number }, heldUp = 0): string {
  const all = delivered + failed + heldUp;
  return all === 0 ? "–" : `${Math.floor((delivered * 1000) / all) / 10}%`;
}
