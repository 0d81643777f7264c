import { useQuery } from "@tanstack/react-query";
import { api } from "../../api/client";
import { formatJson, type Exact, type Json } from "../../api/json";
import type { TermKind } from "../interactions/model";

export const METRICS = "/interaction-metrics";

/** The same in the API and in the dashboard. */
export const metricPath = (id: string): string => `${METRICS}/${encodeURIComponent(id)}`;

export const TYPES = {
  COUNT: "Count",
  SUM: "Sum",
  AVG: "Average",
  MIN: "Minimum",
  MAX: "Maximum",
  DISTINCT_COUNT: "Distinct count",
  RATE: "Rate a minute",
};
export const OPERATORS = {
  eq: "is",
  neq: "is not",
  gt: "is above",
  gte: "is at least",
  lt: "is below",
  lte: "is at most",
  contains: "contains",
};

export interface Filter {
  field: string;
  operator: keyof typeof OPERATORS;
  value: string | Exact | boolean | null;
}

export interface MetricSettings extends Record<TermKind, string | null> {
  name: string;
  description: string | null;
  metric_type: keyof typeof TYPES;
  field: string | null;
  time_window: string | null;
  filters: Filter[];
  group_by: string[];
  enabled: boolean;
}

export interface Metric extends MetricSettings {
  metric_id: string;
  updated_date: string;
}

export interface Result {
  value: Exact | null;
  dimensions: Record<string, Json> | null;
}

export interface Calculation {
  metric_id: string;
  calculated_at: string;
  skipped: number;
  missing: number;
  truncated: boolean;
  results: Result[];
}

/** Calculating is a POST that changes nothing. */
export function useCalculated<T>(path: string, everyMillis: number, version?: string) {
  return useQuery({
    queryKey: [path, version],
    queryFn: ({ signal }) => api<T>("POST", path, undefined, {}, signal),
    refetchInterval: everyMillis,
    retry: false,
  });
}

export function describe(metric: MetricSettings): string {
  const of = metric.field ? ` of ${metric.field}` : "";
  const by = metric.group_by.length > 0 ? ` by ${metric.group_by.join(", ")}` : "";
  return `${TYPES[metric.metric_type]}${of}${by}, ${metric.time_window ? `last ${metric.time_window}` : "all time"}`;
}

export const groupName = ({ dimensions }: Result): string =>
  Object.values(dimensions ?? {})
    .map((value) => (value === null ? "(none)" : typeof value === "string" && value ? value : formatJson(value)))
    .join(" · ");

/** Every digit, with thousands marked. */
export const exactly = (value: Exact | null): string =>
  value === null ? "No value" : String(value).replace(/\d+/, (whole) => BigInt(whole).toLocaleString("en"));

/** Exact unless the fraction is long, as a mean's is; then it says that it is rounded. */
export function briefly(value: Exact | null): string {
  const text = exactly(value);
  if (!/\.\d{5}/.test(text)) return text;
  const unpadded = text.replace(/\.?0+$/, "");
  const number = Number(String(value));
  return /\.\d{5}/.test(unpadded)
    ? `≈ ${number.toLocaleString("en", Math.abs(number) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 })}`
    : unpadded;
}

/** Near enough to draw. */
export function plotted(value: Exact | null | undefined): number | null {
  const number = Number(String(value));
  return Number.isFinite(number) ? number : null;
}
