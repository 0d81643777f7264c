export type Setting =
  "bridge" | "destination" | "metric" | "operator" | "threshold" | "window" | "min_count" | "resolve_after";

interface Kind {
  label: string;
  about: string;
  /** Only the admin key may use it. */
  operator?: true;
  scope: ("bridge" | "destination" | "metric" | "operator")[];
  /** Each with its label and the gateway's default; one with no default is required. */
  limits: Partial<Record<Setting, [label: string, usual?: string]>>;
}

const window = (usual: string): [string, string] => ["Window", usual];
const calm = (usual: string): [string, string] => ["Resolve after", usual];

const kinds = {
  breaker_open: {
    label: "Breaker opens",
    about: "A destination failed so often that deliveries to it stopped.",
    scope: ["bridge", "destination"],
    limits: { resolve_after: calm("5s") },
  },
  failure_rate: {
    label: "High failure rate",
    about: "Too many attempts to deliver fail.",
    scope: ["bridge", "destination"],
    limits: {
      threshold: ["Percent of attempts", "5"],
      window: window("5m"),
      min_count: ["Fewest attempts", "20"],
      resolve_after: calm("30s"),
    },
  },
  retries_exhausted: {
    label: "Retries exhausted",
    about: "Deliveries have failed for good.",
    scope: ["bridge", "destination"],
    limits: { threshold: ["Deliveries", "1"], window: window("15m"), resolve_after: calm("30s") },
  },
  backlog_age: {
    label: "Old backlog",
    about: "A delivery has waited too long.",
    scope: ["bridge", "destination"],
    limits: { threshold: ["Longest wait", "15m"], resolve_after: calm("30s") },
  },
  auth_failures: {
    label: "Authentication failures",
    about: "Requests keep coming with a wrong signature or key.",
    scope: ["bridge"],
    limits: { threshold: ["Requests", "10"], window: window("5m"), resolve_after: calm("30s") },
  },
  traffic_spike: {
    label: "Traffic spike",
    about: "Far more events arrive than usual.",
    scope: ["bridge"],
    limits: {
      threshold: ["Times the usual traffic", "5"],
      window: window("5m"),
      min_count: ["Fewest events", "100"],
      resolve_after: calm("30s"),
    },
  },
  source_silent: {
    label: "Silent source",
    about: "No event has arrived for a long time.",
    scope: ["bridge"],
    limits: { window: ["Silent for", "24h"], resolve_after: calm("0s") },
  },
  metric: {
    label: "Metric threshold",
    about: "One of your metrics crosses a value.",
    scope: ["metric", "operator"],
    limits: { threshold: ["Threshold"], resolve_after: calm("30s") },
  },
  reload_refused: {
    label: "Reload refused",
    about: "A change to the configuration file was not applied.",
    operator: true,
    scope: [],
    limits: { resolve_after: calm("0s") },
  },
  disk_low: {
    label: "Low disk space",
    about: "The disk under a node's data_dir is nearly full.",
    operator: true,
    scope: [],
    limits: { threshold: ["Least free space (% or size)", "10%"], resolve_after: calm("30s") },
  },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof kinds;
export const KINDS: Record<KindName, Kind> = kinds;
