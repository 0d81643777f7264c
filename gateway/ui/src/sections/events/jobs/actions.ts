import { Ban, LifeBuoy, Repeat, RotateCw, Trash2, type LucideIcon } from "lucide-react";
import type { ListedEvent } from "../../../generated/api";
import { termsOf, type Search } from "../search";

export interface BulkAction {
  label: string;
  icon: LucideIcon;
  path: string;
  title: string;
  /** What it counts, of one and of several. */
  counted: [string, string];
  effect: string;
  sends: boolean;
  /** The part of a search that it acts on; null if there can be none. */
  narrow: (search: Search) => Search | null;
  fits: (event: ListedEvent) => boolean;
}

const isAnyOf = (value: string | undefined, ...wanted: string[]) => value === undefined || wanted.includes(value);

const havingDelivery =
  (...statuses: string[]) =>
  (search: Search) =>
    isAnyOf(search.status, "accepted") && isAnyOf(search.delivery_status, ...statuses)
      ? { delivery_status: statuses[0], ...search }
      : null;

export const ACTIONS = {
  retry: {
    label: "Retry",
    icon: RotateCw,
    path: "/retries",
    title: "Retry deliveries",
    counted: ["event has a delivery to retry", "events have a delivery to retry"],
    effect: "Each is queued again with the same id, and a full set of retries. Successful deliveries are not repeated.",
    sends: true,
    narrow: havingDelivery("failed", "cancelled"),
    fits: ({ delivery_counts: counts }) => counts.failed + counts.cancelled > 0,
  },
  replay: {
    label: "Replay",
    icon: Repeat,
    path: "/replays",
    title: "Replay events",
    counted: ["event will be replayed", "events will be replayed"],
    effect:
      "Each goes through its bridge's current rules as a new event. A destination that already received it receives it again. Rejected requests and handshakes are left out, and so are earlier replays and duplicates that you did not ask for.",
    sends: true,
    narrow: (search) =>
      isAnyOf(search.status, "accepted", "filtered", "duplicate") && !search.replay_of ? search : null,
    fits: ({ status }) => status !== "rejected" && status !== "handshake",
  },
  recovery: {
    label: "Recover",
    icon: LifeBuoy,
    path: "/recoveries",
    title: "Recover rejected requests",
    counted: ["rejected request will be checked", "rejected requests will be checked"],
    effect: "Each is checked again under the current settings, and delivered once if it now passes.",
    sends: true,
    narrow: (search) =>
      isAnyOf(search.status, "rejected") && !search.destination && !search.delivery_status
        ? { ...search, status: "rejected" }
        : null,
    fits: ({ status }) => status === "rejected",
  },
  cancellation: {
    label: "Cancel",
    icon: Ban,
    path: "/cancellations",
    title: "Cancel pending deliveries",
    counted: ["event has a pending delivery", "events have a pending delivery"],
    effect: "An attempt that is in progress will finish. You can retry a cancelled delivery later.",
    sends: false,
    narrow: havingDelivery("pending", "failed"),
    fits: ({ delivery_counts: counts }) => counts.pending + counts.failed > 0,
  },
  erasure: {
    label: "Erase",
    icon: Trash2,
    path: "/erasures",
    title: "Erase events permanently",
    counted: ["event will be erased", "events will be erased"],
    effect:
      "Their bodies, headers, duplicates and replays are deleted, and their pending deliveries are cancelled. This cannot be undone.",
    sends: false,
    narrow: (search) => (termsOf(search).length > 0 ? search : null),
    fits: () => true,
  },
} satisfies Record<string, BulkAction>;

export type JobKind = keyof typeof ACTIONS;

const GIVING_UP: BulkAction = {
  ...ACTIONS.cancellation,
  title: "Give up on failed deliveries",
  counted: ["event has a failed delivery", "events have a failed delivery"],
  effect:
    "Each becomes cancelled, and is no longer a problem. Nothing is sent or deleted, and you can still retry it: search Events for cancelled deliveries.",
};

export const actionOn = (kind: JobKind, search: Search): BulkAction =>
  kind === "cancellation" && search.delivery_status === "failed" ? GIVING_UP : ACTIONS[kind];

export const JOB_KINDS = Object.keys(ACTIONS) as JobKind[];

/** The search by which a job finds some rows of a list. Null if it can do nothing with them. */
export function searchFor(kind: JobKind, rows: ListedEvent[], listed: Search): Search | null {
  const action: BulkAction = ACTIONS[kind];
  const fitting = rows.filter(action.fits);
  const [first] = fitting;
  if (!first) return null;
  const search: Search = { ids: fitting.map(({ id }) => id).join() };
  if (action.sends && fitting.every(({ bridge }) => bridge === first.bridge)) search.bridge = first.bridge;
  if ((kind === "retry" || kind === "cancellation") && listed.destination) search.destination = listed.destination;
  const noneFailed = fitting.every(({ delivery_counts: counts }) => counts.failed === 0);
  if (kind === "retry" && (listed.delivery_status === "cancelled" || noneFailed)) search.delivery_status = "cancelled";
  const nonePending = fitting.every(({ delivery_counts: counts }) => counts.pending === 0);
  if (kind === "cancellation" && (listed.delivery_status === "failed" || nonePending))
    search.delivery_status = "failed";
  return action.narrow(search);
}
