import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { withQuery } from "../../api/client";
import { formatCount } from "../../components";
import type { Trouble, Troubles } from "../../generated/api";
import { getPlain } from "./stats";

export function useProblems(bridge?: string): UseQueryResult<Troubles> {
  const path = withQuery("/problems", { bridge });
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => getPlain<Troubles>(path, signal),
    refetchInterval: 2000,
  });
}

export interface Tally {
  count: number;
  exact: boolean;
}

export const formatTally = (tally?: Tally): string =>
  tally ? `${formatCount(tally.count)}${tally.exact ? "" : "+"}` : "–";

function tally(
  problems: Troubles | undefined,
  counts: (problem: Trouble) => boolean,
  bridge?: string,
  destination?: string,
): Tally | undefined {
  if (!problems) return undefined;
  const found = problems.data.filter(
    (one) => counts(one) && (!bridge || one.bridge === bridge) && (!destination || one.destination === destination),
  );
  return {
    count: found.reduce((sum, { count }) => sum + (count ?? 0), 0),
    exact: found.every(({ exact }) => exact) && !problems.truncated,
  };
}

/** The deliveries that are failed now, of any age. Undefined until that is known. */
export const failedNow = (problems: Troubles | undefined, bridge?: string, destination?: string) =>
  tally(problems, ({ kind }) => kind === "deliveries_failed", bridge, destination);

/** The pending deliveries that wait because of a problem, and not merely for their turn. */
export const heldUp = (problems: Troubles | undefined, bridge?: string, destination?: string) =>
  tally(problems, ({ search }) => search?.delivery_status === "pending", bridge, destination);

export const isAboutRequests = ({ kind }: Trouble): boolean =>
  kind === "requests_rejected" || kind === "requests_not_kept";
