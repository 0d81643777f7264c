import { Pause, Play, SearchX } from "lucide-react";
import { useEffect, useState, useSyncExternalStore, type Dispatch, type SetStateAction } from "react";
import { Link } from "react-router";
import { Async, Badge, Empty, plural } from "../../../components";
import { termsOf, type Search } from "../search";
import { EventTable } from "./EventTable";
import { ExactMatches } from "./ExactMatches";
import type { Feed, FeedState } from "./Feed";

function onVisibility(listener: () => void) {
  document.addEventListener("visibilitychange", listener);
  return () => document.removeEventListener("visibilitychange", listener);
}

interface EventListProps {
  search: Search;
  feed: Feed;
  state: FeedState;
  openId: string | null;
  selected: string[];
  onOpen: (id: string) => void;
  onSelect: Dispatch<SetStateAction<string[]>>;
  onCursor: (cursor: string | null) => void;
}

export function EventList({ search, feed, state, onCursor, ...table }: EventListProps) {
  const { rows, error, next, partial, unseen, streamBroken } = state;
  const [paused, setPaused] = useState(false);
  const [pointed, setPointed] = useState(false);
  const [focused, setFocused] = useState(false);
  const held = !!rows?.length && (pointed || focused || table.openId !== null || table.selected.length > 0);
  // A browser has six connections to a host, so hidden tabs give up their streams.
  const hidden = useSyncExternalStore(onVisibility, () => document.hidden);
  useEffect(() => feed.keepStill(paused || held), [feed, paused, held]);
  useEffect(() => {
    const running = new AbortController();
    if (!hidden) feed.run(running.signal);
    return () => running.abort();
  }, [feed, hidden]);
  // A row that is removed while it has the focus tells nobody.
  useEffect(() => () => setFocused(false), [feed]);

  const status = paused ? "Paused" : held ? "Updates paused" : error || streamBroken ? "Reconnecting" : "Live";
  const wrongSearch = !rows && error;
  return (
    <>
      <div className="card-head">
        <h2>{feed.cursor ? "Older events" : "Newest events"}</h2>
        {feed.cursor ? (
          <button type="button" className="button" onClick={() => onCursor(null)}>
            Back to the newest
          </button>
        ) : (
          !wrongSearch && (
            <div className="row">
              {unseen > 0 && <span className="muted small">{plural(unseen, "new event")}</span>}
              <Badge tone={status === "Live" ? "good" : status === "Reconnecting" ? "warn" : "plain"}>
                <span className="dot" /> {status}
              </Badge>
              <button type="button" className="button" onClick={() => setPaused(!paused)}>
                {paused ? <Play /> : <Pause />} {paused ? "Resume" : "Pause"}
              </button>
            </div>
          )
        )}
      </div>
      {partial && <ExactMatches search={search} />}
      <div
        className="event-list"
        onPointerEnter={() => setPointed(true)}
        onPointerLeave={() => setPointed(false)}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      >
        <Async
          query={{ data: rows, error, refetch: feed.readSoon }}
          empty={
            termsOf(search).length > 0 || feed.cursor ? (
              <Empty icon={SearchX} title={partial ? "Nothing found yet" : "No event matches"}>
                {!partial && <p>Widen the search, or wait here for one that does.</p>}
                {search.anywhere && (
                  <p>Headers match by whole words only. To find a header&apos;s value, type all of it.</p>
                )}
              </Empty>
            ) : (
              <Empty title="No events yet">
                <p>
                  Send a request to one of your <Link to="/bridges">bridges</Link>, or use the{" "}
                  <Link to="/tester">tester</Link>. It appears here immediately.
                </p>
              </Empty>
            )
          }
        >
          {(events) => <EventTable events={events} {...table} />}
        </Async>
      </div>
      {partial && (
        <p className="notice info">
          The search timed out before it reached the oldest events. Choose a bridge and a time range to make it faster.
        </p>
      )}
      {next && (
        <div className="more">
          <button type="button" className="button" onClick={() => onCursor(next)}>
            {partial ? "Search further back" : "Older events"}
          </button>
        </div>
      )}
    </>
  );
}
