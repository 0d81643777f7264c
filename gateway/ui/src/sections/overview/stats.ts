import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { request, withQuery } from "../../api/client";
import { useParameter } from "../../api/useParameter";
import { formatMillis } from "../../components";
import type { TenantStats } from "../../generated/api";

export const WINDOWS = ["5m", "15m", "1h", "24h", "7d"];

export const useWindow = () => useParameter("window", "1h");

/** Figures are only drawn, so they take the browser's own parser, which is faster and gives plain numbers. */
export async function getPlain<T>(path: string, signal: AbortSignal): Promise<T> {
  return (await request("GET", path, undefined, {}, signal)).json() as Promise<T>;
}

/** Kept fresh, and less often when there are many bridges to count. */
export function useStats(window: string, bridge?: string): UseQueryResult<TenantStats> {
  const path = withQuery("/stats", { window, bridge });
  return useQuery({
    queryKey: [path, "plain"],
    queryFn: ({ signal }) => getPlain<TenantStats>(path, signal),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => ((state.data?.bridges.length ?? 0) > 200 ? 10_000 : 2000),
  });
}

export const formatLatency = (millis: number | null): string =>
  millis === null ? "–" : millis < 10 ? `${+millis.toFixed(1)} ms` : formatMillis(millis);
