import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useNavigate } from "react-router";
import { api, withQuery } from "../../../api/client";
import { useChange } from "../../../api/hooks";
import { parseJson } from "../../../api/json";
import { AsOf, Async, Dialog, Field, Problem } from "../../../components";
import type { Replies } from "../../../generated/api";
import { HeldNotices, useHeld } from "../Breakers";
import { DestinationPicker, destinationNames, useBridge } from "../Destinations";
import { readSearch, termsOf, type Search } from "../search";
import { SearchSummary } from "../SearchSummary";
import { actionOn, type JobKind } from "./actions";

type Count = Replies["GET /events/count"];

/** What arrives after the count is left out, so that the job does what the dialog said. */
const endOf = ({ to, ids }: Search, { as_of }: Count) =>
  ids || (to && Date.parse(to) < Date.parse(as_of)) ? to : as_of;

/** @param search as the action has narrowed it */
export function BulkDialog({ kind, search: given, onClose }: { kind: JobKind; search: Search; onClose: () => void }) {
  const { title, path, counted, effect, sends } = actionOn(kind, given);
  const navigate = useNavigate();
  const [pace, setPace] = useState("100");
  const [destination, setDestination] = useState("");
  const [replayTo, setReplayTo] = useState<string[] | null>(null);
  const [dryRun, setDryRun] = useState(false);
  const [status, setStatus] = useState(given.delivery_status);
  const chosen: Search = { destination, ...given, delivery_status: status };
  const search = readSearch((term) => chosen[term]);
  const ofDeliveries = kind === "retry" || kind === "cancellation";
  const destinations = destinationNames(useBridge(search.bridge).data);
  const held = useHeld(search.bridge, search.destination, sends);
  const countPath = withQuery("/events/count", { ...search, replayable: kind === "replay" ? "true" : null });
  const count = useQuery({
    queryKey: [countPath],
    queryFn: ({ signal }) => api<Count>("GET", countPath, undefined, {}, signal),
    staleTime: "static",
    gcTime: 0,
  });
  const start = useChange(
    (found: Count) =>
      api("POST", path, {
        ...search,
        ids: search.ids?.split(","),
        to: endOf(search, found),
        ended_by: ofDeliveries && search.delivery_status !== "pending" ? found.as_of : undefined,
        filter: search.filter && parseJson(search.filter),
        destinations: replayTo ?? undefined,
        dry_run: dryRun || undefined,
        per_second: Number(pace),
      }),
    { inline: true },
  );
  const nothingToDo = !count.data || (count.data.exact && count.data.count === 0) || replayTo?.length === 0;

  return (
    <Dialog title={title} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (count.data) start.mutate(count.data, { onSuccess: () => void navigate("/events/jobs") });
        }}
      >
        <SearchSummary search={search} />
        <Async query={count}>
          {(found) => (
            <p role="status">
              <strong>
                {!found.exact && "At least "}
                {found.count.toLocaleString("en")} {counted[found.count === 1 ? 0 : 1]}
              </strong>{" "}
              <AsOf at={found.as_of} />
              {!found.exact && (
                <span className="muted"> There was no time to count the rest, which are included too.</span>
              )}
            </p>
          )}
        </Async>
        {kind === "retry" && status === "failed" && !given.cause && count.data?.count === 0 && (
          <div className="notice">
            <p className="grow">Only failed deliveries were counted. Those that were given up on are cancelled.</p>
            <button type="button" className="button" onClick={() => setStatus("cancelled")}>
              Count the cancelled ones
            </button>
          </div>
        )}
        <p className="muted">{effect}</p>
        {kind === "replay" && termsOf(search).length === 0 && (
          <p className="notice warn">This search has no filters, so the events of every bridge will be sent again.</p>
        )}
        <HeldNotices held={held} />
        {kind === "replay" && search.bridge && (
          <DestinationPicker bridge={search.bridge} chosen={replayTo} onChange={setReplayTo} />
        )}
        {ofDeliveries && !given.destination && destinations.length > 1 && (
          <Field label="Destination">
            <select value={destination} onChange={(event) => setDestination(event.target.value)}>
              <option value="">All</option>
              {destinations.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </Field>
        )}
        {kind === "recovery" && (
          <label className="checkbox">
            <input type="checkbox" checked={dryRun} onChange={(event) => setDryRun(event.target.checked)} />
            Only count those that would pass (dry run)
          </label>
        )}
        <Field label="Maximum per second">
          <input
            type="number"
            required
            min={1}
            max={10_000}
            value={pace}
            onChange={(event) => setPace(event.target.value)}
          />
        </Field>
        {start.error && <Problem error={start.error} />}
        <div className="row end">
          <button type="button" className="button" onClick={onClose}>
            Not now
          </button>
          <button
            className={kind === "erasure" ? "button danger" : "button primary"}
            disabled={nothingToDo || start.isPending}
          >
            {kind === "erasure" ? "Erase permanently" : "Start"}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
