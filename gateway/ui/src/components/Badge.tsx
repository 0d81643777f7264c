import type { ReactNode } from "react";

export type Tone = "good" | "warn" | "bad" | "info" | "plain";

const STATUSES: [Tone, string[]][] = [
  ["good", ["accepted", "delivered", "healthy", "done", "resolved", "ok"]],
  ["warn", ["pending", "degraded", "needs_attention", "half_open", "paused", "waiting"]],
  ["bad", ["rejected", "failed", "failing", "rejecting", "open", "firing"]],
  ["info", ["handshake", "running", "captured"]],
];

export function Badge({ tone = "plain", children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge ${tone}`}>{children}</span>;
}

/** Any status that the API gives, in its colour. */
export function Status({ status }: { status: string }) {
  return (
    <Badge tone={STATUSES.find(([, names]) => names.includes(status))?.[0]}>
      <span className="dot" />
      {status.replaceAll("_", " ")}
    </Badge>
  );
}
