import {
  QueryClient,
  useInfiniteQuery,
  useMutation,
  useQuery,
  type UseMutationResult,
  type UseQueryResult,
} from "@tanstack/react-query";
import { useRef } from "react";
import { toast } from "../components/Toasts";
import { ApiError, api, versioned, withQuery, type Versioned } from "./client";
import { formatJson } from "./json";
import { ignoreRestOfDoubleClick } from "./once";
import { session } from "./session";
import type { Me, Page } from "./types";

export const queries = new QueryClient({
  defaultOptions: {
    // "always", since a gateway on this machine answers with no network.
    queries: {
      networkMode: "always",
      retry: (count, error) => count < 1 && error instanceof ApiError && (error.status === 0 || error.status > 500),
    },
    mutations: { networkMode: "always" },
  },
});

// Nothing that one key or tenant saw may show for the next.
session.subscribe(() => queries.clear());

/** A GET; none while the path is null. With `everyMillis` it is kept fresh. */
export function useApi<T>(path: string | null, everyMillis?: number): UseQueryResult<T> {
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => api<T>("GET", path ?? "", undefined, {}, signal),
    enabled: path !== null,
    refetchInterval: everyMillis,
  });
}

/** As useApi, for a path that moves on with the clock. What was loaded stays on screen meanwhile, if `search` is the same. */
export function useMovingApi<T>(path: string, search: string, everyMillis?: number): UseQueryResult<T> {
  return useQuery<T>({
    queryKey: [path, search],
    queryFn: ({ signal }) => api<T>("GET", path, undefined, {}, signal),
    placeholderData: (earlier, query) => (query?.queryKey[1] === search ? earlier : undefined),
    refetchInterval: everyMillis,
  });
}

/** An item to edit. It is read once and not kept, so that its ETag is that of what the form began with. */
export function useVersioned<T>(path: string): UseQueryResult<Versioned<T>> {
  return useQuery({ queryKey: [path, "versioned"], queryFn: () => versioned<T>(path), staleTime: "static", gcTime: 0 });
}

export interface Paged<T> {
  data: T[] | undefined;
  error: Error | null;
  refetch: () => unknown;
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  fetchNextPage: () => unknown;
}

/** A list with a cursor, as far as it has been loaded. */
export function usePaged<T>(path: string, everyMillis?: number): Paged<T> {
  return useInfiniteQuery({
    queryKey: [path, "paged"],
    initialPageParam: null as string | null,
    queryFn: ({ pageParam, signal }) =>
      api<Page<T>>("GET", withQuery(path, { cursor: pageParam }), undefined, {}, signal),
    getNextPageParam: (page) => page.next,
    select: ({ pages }) => pages.flatMap((page) => page.data),
    refetchInterval: everyMillis,
  });
}

/**
 * A change, after which all that is on screen is read again. `mutate` does nothing while the same input is being sent.
 * A failure is a toast, unless `inline` says that the caller shows it.
 */
export function useChange<Result, Input = void>(
  change: (input: Input) => Promise<Result>,
  options: { done?: string; inline?: boolean } = {},
): UseMutationResult<Result, Error, Input> {
  const underWay = useRef(new Set<string>());
  const mutation = useMutation({
    mutationFn: change,
    onSettled: (_result, _error, input) => void underWay.current.delete(formatJson(input)),
    onSuccess: () => {
      if (options.done) toast(options.done);
      void queries.invalidateQueries();
    },
    onError: (error) => !options.inline && toast(error.message, "bad"),
  });
  const mutate: typeof mutation.mutate = (...call) => {
    const input = formatJson(call[0]);
    if (underWay.current.has(input)) return;
    underWay.current.add(input);
    ignoreRestOfDoubleClick();
    mutation.mutate(...call);
  };
  return { ...mutation, mutate };
}

async function getMe(): Promise<Me> {
  try {
    return await api<Me>("GET", "/me");
  } catch (error) {
    // The chosen tenant is gone, or not this key's, so every other call would fail too.
    if (error instanceof ApiError && error.status === 404 && session.get().tenant) session.actOn("default");
    throw error;
  }
}

export function useMe(): Me | undefined {
  return useQuery({ queryKey: ["/me"], queryFn: getMe, staleTime: Infinity }).data;
}

export function useMayChange(): boolean {
  const role = useMe()?.role;
  return role === "operator" || role === "admin";
}
