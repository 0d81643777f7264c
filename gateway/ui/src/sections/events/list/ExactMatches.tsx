import { Link } from "react-router";
import { withQuery } from "../../../api/client";
import { useApi } from "../../../api/hooks";
import type { Page } from "../../../api/types";
import type { Event } from "../../../generated/api";
import { LABELS, textOf, type Search, type Term } from "../search";

const INDEXED: Term[] = ["idempotency_key", "transaction_id", "event_type", "provider_status"];

/** A search for a text reads every event, and may run out of time. These fields are found at once, however old. */
export function ExactMatches({ search }: { search: Search }) {
  const text = textOf(search);
  return INDEXED.filter((term) => text && !search[term]).map((term) => (
    <ExactMatch
      key={term}
      term={term}
      path={withQuery("/events", { ...search, q: null, anywhere: null, [term]: text })}
    />
  ));
}

function ExactMatch({ term, path }: { term: Term; path: string }) {
  return (
    useApi<Page<Event>>(withQuery(path, { limit: 1 })).data?.data[0] && (
      <div className="notice info">
        <p>
          <Link to={path}>Show the events with exactly this {LABELS[term].toLowerCase()}</Link>
        </p>
      </div>
    )
  );
}
