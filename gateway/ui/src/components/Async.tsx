import { CircleAlert, Inbox, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { messageOf } from "../api/client";
import type { Paged } from "../api/hooks";

export function Problem({ error, retry }: { error: unknown; retry?: () => unknown }) {
  return (
    <div className="notice bad" role="alert">
      <CircleAlert />
      <span className="grow">{messageOf(error)}</span>
      {retry && (
        <button type="button" className="button" onClick={() => retry()}>
          Try again
        </button>
      )}
    </div>
  );
}

export function Empty({
  title,
  icon: Icon = Inbox,
  children,
}: {
  title: string;
  icon?: LucideIcon;
  children?: ReactNode;
}) {
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <div className="muted">{children}</div>}
    </div>
  );
}

export function Loading() {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

interface AsyncProps<T> {
  query: { data: T | undefined; error: Error | null; refetch: () => unknown };
  /** Shown in place of a list with nothing in it. */
  empty?: ReactNode;
  children: (data: T) => ReactNode;
}

/** A query's loading, error and empty states. What was loaded before an error stays on screen. */
export function Async<T>({ query: { data, error, refetch }, empty, children }: AsyncProps<T>) {
  return (
    <>
      {error && <Problem error={error} retry={refetch} />}
      {data === undefined
        ? !error && <Loading />
        : empty && Array.isArray(data) && data.length === 0
          ? empty
          : children(data)}
    </>
  );
}

export function LoadMore({ list }: { list: Paged<unknown> }) {
  return (
    list.hasNextPage && (
      <div className="more">
        <button
          type="button"
          className="button"
          disabled={list.isFetchingNextPage}
          onClick={() => list.fetchNextPage()}
        >
          Load more
        </button>
      </div>
    )
  );
}
