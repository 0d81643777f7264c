import { useQueries, useQuery } from "@tanstack/react-query";
import { Link } from "react-router";
import { useMayChange } from "../../api/hooks";
import { Ago, Time, plural } from "../../components";
import type { BridgeStats, DestinationStats, TenantStats } from "../../generated/api";
import { SendNowButton } from "../bridges/controls";
import { getPlain } from "../overview/stats";

type Held = DestinationStats & { bridge: string };

const MOST_BRIDGES = 10;

const statsQuery = <T,>(path: string) => ({
  queryKey: [path, "plain"],
  queryFn: ({ signal }: { signal: AbortSignal }) => getPlain<T>(`${path}?window=10s`, signal),
  refetchInterval: 3000,
});

/** The destinations that nothing is sent to just now: their breakers are open, or they are paused. */
export function useHeld(bridge: string | undefined, destination: string | undefined, enabled = true): Held[] {
  const all = useQuery({ ...statsQuery<TenantStats>("/stats"), enabled: enabled && !bridge }).data?.bridges ?? [];
  const suspects = all.filter(({ health, backlog }) => health !== "healthy" || backlog > 0).map((one) => one.bridge);
  return useQueries({
    queries: (!enabled ? [] : bridge ? [bridge] : suspects.slice(0, MOST_BRIDGES)).map((name) =>
      statsQuery<BridgeStats>(`/bridges/${encodeURIComponent(name)}/stats`),
    ),
  })
    .flatMap(({ data }) => data?.destinations.map((one) => ({ ...one, bridge: data.bridge })) ?? [])
    .filter(({ name, breaker, hold }) => (destination ?? name) === name && (breaker !== "closed" || hold));
}

/** Says that what is queued for these destinations is not being sent, and offers the way out. */
export function HeldNotices({ held }: { held: Held[] }) {
  return held.map((destination) => <HeldNotice key={`${destination.bridge}/${destination.name}`} {...destination} />);
}

function HeldNotice({ bridge, name, hold, backlog, breaker_open_until: until }: Held) {
  const mayChange = useMayChange();
  return (
    <div className="notice warn event-held">
      <p className="grow">
        Nothing is being sent to <strong>{name}</strong> of{" "}
        <Link to={`/bridges/${encodeURIComponent(bridge)}`}>{bridge}</Link>: {hold ?? "its circuit breaker is open"}.{" "}
        {backlog > 0 && `${plural(backlog, "delivery is", "deliveries are")} waiting. `}
        {!hold && (
          <>
            One is tried{" "}
            {until && Date.parse(until) > Date.now() ? (
              <>
                <Ago at={until} />, at <Time at={until} />
              </>
            ) : (
              "next"
            )}
            , and the rest follow if it succeeds.
          </>
        )}
      </p>
      {mayChange && !hold && <SendNowButton bridge={bridge} destination={name} />}
    </div>
  );
}
