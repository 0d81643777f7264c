import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { useCallback, useEffect, useState } from "react";
import { call, type Captured, type Ticket } from "./api";
import { follow, type Link } from "./channel";

const KEPT = 1000;
const PAGE = 100;
/** A larger body is read again when it is opened, so that a thousand of them fit in memory. */
const LARGEST_HELD = 32 * 1024;

const slim = (request: Captured): Captured =>
  request.body.length > LARGEST_HELD
    ? { ...request, body: [...request.body.slice(0, 1024)].join(""), truncated: true }
    : request;

/** An endpoint's requests, newest first and kept current. */
export function useRequests({ id, token }: Ticket) {
  const queries = useQueryClient();
  const [link, setLink] = useState<Link>("connecting");
  const [requests, setRequests] = useState<Captured[]>([]);
  const add = useCallback(
    (more: Captured[]) =>
      setRequests((known) => {
        const all = [...new Map([...more, ...known].map((request) => [request.number, request])).values()].sort(
          (a, b) => b.number - a.number,
        );
        return all.filter(({ number }) => number > (all[0]?.number ?? 0) - KEPT);
      }),
    [],
  );
  const load = async (page: number) => {
    add((await call<{ data: Captured[] }>("GET", `/${id}/events?page=${page}&page_size=${PAGE}`, token)).data);
    return page;
  };
  // Asking is also the way through a proxy that passes no WebSocket.
  const newest = useQuery({
    queryKey: ["newest"],
    queryFn: () => load(1),
    enabled: link !== "ended",
    refetchInterval: link === "connecting" && 10_000,
  });
  useEffect(
    () =>
      follow(
        { id, token },
        (next) => {
          setLink(next);
          // For what came between the last reading and the join.
          if (next === "live")
            void queries
              .cancelQueries({ queryKey: ["newest"] })
              .then(() => queries.refetchQueries({ queryKey: ["newest"] }));
        },
        (request) => add([slim(request)]),
      ),
    [id, token, add, queries],
  );

  const latest = requests[0]?.number ?? 0;
  const total = Math.min(latest, KEPT);
  const unbroken = requests.filter(({ number }, index) => number === latest - index).length;
  const older = useMutation({ mutationFn: () => load(Math.floor(unbroken / PAGE) + 1) });
  return { link, requests, total, newest, older };
}
