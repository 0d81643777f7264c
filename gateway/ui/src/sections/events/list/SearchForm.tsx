import { Search as SearchIcon, SlidersHorizontal, X } from "lucide-react";
import { useState, type ChangeEvent, type SyntheticEvent } from "react";
import { useApi } from "../../../api/hooks";
import type { Page } from "../../../api/types";
import { Field, formatTime } from "../../../components";
import type { Bridge } from "../../../generated/api";
import { LABELS, eventIdsIn, readSearch, termsOf, textOf, type Search, type Term } from "../search";
import { DELIVERY_STATUSES, EVENT_STATUSES } from "../types";

const MINUTES: Record<string, number> = {
  "Last 15 minutes": 15,
  "Last hour": 60,
  "Last 24 hours": 1440,
  "Last 7 days": 10_080,
};
const TYPED: Term[] = [
  "destination",
  "event_type",
  "idempotency_key",
  "transaction_id",
  "provider_status",
  "replay_of",
];

const PLACE_OF_A_CAUSE: Term[] = ["status", "destination", "delivery_status"];

type End = "from" | "to";

function localTime(time: string | undefined): string {
  const date = new Date(time ?? NaN);
  return Number.isNaN(date.getTime())
    ? ""
    : new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

function faultOf(filter: string | undefined): string | undefined {
  try {
    JSON.parse(filter?.trim() || "{}");
  } catch {
    return 'Write it as JSON, such as {"body.customer": "cus_1"}.';
  }
}

const shownTime = (time: string) => (Date.parse(time) ? formatTime(time) : time);

interface SearchFormProps {
  search: Search;
  /** @param event one to open beside the list */
  onSearch: (search: Search, event?: string) => void;
}

/** A choice searches at once, and typed text on Enter or when it is left. So the list is of what the form shows. */
export function SearchForm({ search, onSearch }: SearchFormProps) {
  const bridges = useApi<Page<Bridge>>("/bridges?limit=1000").data?.data.map(({ name }) => name) ?? [];
  const searched = JSON.stringify(search);
  const [edit, setEdit] = useState({ searched, draft: search });
  if (edit.searched !== searched) setEdit({ searched, draft: search });
  const { draft } = edit;
  const [open, setOpen] = useState(false);
  /** For a time that was left half typed, what was searched for then. Its input is made anew when that changes. */
  const [halfTyped, setHalfTyped] = useState<Partial<Record<End, string>>>({});
  const unfold = (wanted: boolean) => {
    setOpen(wanted);
    setHalfTyped({});
  };
  const fault = faultOf(draft.filter);

  const type = (change: Search) => setEdit({ searched, draft: { ...draft, ...change } });
  const apply = (change: Search = {}) => {
    const next = readSearch((term) => ({ ...draft, ...change })[term]?.trim());
    if (PLACE_OF_A_CAUSE.some((term) => next[term] !== search[term])) delete next.cause;
    type(change);
    if (faultOf(next.filter)) setOpen(true);
    else if (JSON.stringify(next) !== searched) onSearch(next);
  };
  const typeInBox = (text: string) => {
    const ids = eventIdsIn(text);
    // An id names its event, whatever else was being searched for.
    if (ids) onSearch({ ids: ids.join() }, ids.length === 1 ? ids[0] : undefined);
    else type({ anywhere: text, q: "", ids: "" });
  };
  const typeTime = (end: End, { target }: ChangeEvent<HTMLInputElement>) =>
    type({ [end]: target.value && new Date(target.value).toJSON() });
  const submit = (event: SyntheticEvent) => {
    event.preventDefault();
    apply();
  };
  const pickRange = (range: string) => {
    const minutes = MINUTES[range];
    if (range === "Custom") setOpen(true);
    else apply({ from: minutes ? new Date(Date.now() - minutes * 60_000).toISOString() : "", to: "" });
  };
  const select = (term: Term, options: readonly string[]) => (
    <Field label={LABELS[term]}>
      <select value={draft[term] ?? ""} onChange={(event) => apply({ [term]: event.target.value })}>
        <option value="">Any</option>
        {[...new Set([...options, draft[term]])].map((option) => option && <option key={option}>{option}</option>)}
      </select>
    </Field>
  );
  const folded = (["cause", ...(open ? [] : [...TYPED, "filter"])] as Term[]).filter((term) => search[term]);

  return (
    <form className="card stack" role="search" onSubmit={submit}>
      <div className="event-search">
        <Field label="Search">
          <input
            type="search"
            placeholder="Any value or id, from a body, URL or header"
            spellCheck={false}
            value={textOf(draft) || draft.ids || ""}
            onChange={(event) => typeInBox(event.target.value)}
            onBlur={() => apply()}
          />
        </Field>
        {select("bridge", bridges.sort())}
        {select("status", EVENT_STATUSES)}
        {select("delivery_status", DELIVERY_STATUSES)}
        <Field label="Time">
          <select value={draft.from || draft.to ? "Chosen" : "Any"} onChange={(event) => pickRange(event.target.value)}>
            {(draft.from || draft.to) && (
              <option value="Chosen">
                {draft.from && draft.to
                  ? `${shownTime(draft.from)} to ${shownTime(draft.to)}`
                  : `${draft.to ? "Before" : "Since"} ${shownTime(draft.to || draft.from || "")}`}
              </option>
            )}
            {["Any", ...Object.keys(MINUTES), "Custom"].map((range) => (
              <option key={range}>{range}</option>
            ))}
          </select>
        </Field>
        <div className="row">
          <button type="button" className="button" aria-expanded={open} onClick={() => unfold(!open || !!fault)}>
            <SlidersHorizontal /> More
          </button>
          <button className="button primary" aria-label="Find">
            <SearchIcon />
          </button>
          <button
            type="button"
            className="button quiet"
            disabled={termsOf(search).length === 0 && !fault}
            onClick={() => {
              setEdit({ searched, draft: {} });
              unfold(false);
              onSearch({});
            }}
          >
            Clear
          </button>
        </div>
      </div>
      {folded.length > 0 && (
        <div className="row">
          {folded.map((term) => (
            <button key={term} type="button" className="button event-chip" onClick={() => apply({ [term]: "" })}>
              <span className="unseen">Remove</span>
              <span className="muted">{LABELS[term]}</span> <span className="clip">{search[term]}</span> <X />
            </button>
          ))}
        </div>
      )}
      {open && (
        <>
          <div className="grid event-terms">
            {TYPED.map((term) => (
              <Field key={term} label={LABELS[term]}>
                <input
                  spellCheck={false}
                  value={draft[term] ?? ""}
                  onChange={(event) => type({ [term]: event.target.value })}
                  onBlur={() => apply()}
                />
              </Field>
            ))}
            {(["from", "to"] as const).map((end) => (
              <Field
                key={end}
                label={LABELS[end]}
                unreadable={halfTyped[end] === (search[end] ?? "") ? "Give the whole date and time." : undefined}
              >
                <input
                  key={search[end]}
                  type="datetime-local"
                  step={1}
                  max="9999-12-31T00:00"
                  defaultValue={localTime(draft[end])}
                  onChange={(event) => {
                    setHalfTyped({ ...halfTyped, [end]: undefined });
                    typeTime(end, event);
                  }}
                  onBlur={({ target: { validity } }) => {
                    setHalfTyped({ ...halfTyped, [end]: validity.badInput ? (search[end] ?? "") : undefined });
                    if (!validity.badInput) apply();
                  }}
                />
              </Field>
            ))}
          </div>
          <Field
            label={LABELS.filter}
            unreadable={fault}
            hint="Written like a bridge's filter, on body, headers, query, path or method. It is faster if you also choose a bridge and a time range."
          >
            <input
              className="event-filter"
              spellCheck={false}
              placeholder={'{"body.total": {"$gte": 100}}'}
              value={draft.filter ?? ""}
              onChange={(event) => type({ filter: event.target.value })}
              onBlur={() => apply()}
            />
          </Field>
        </>
      )}
    </form>
  );
}
