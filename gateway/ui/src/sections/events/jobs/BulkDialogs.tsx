import { useState, type ReactNode } from "react";
import { useNavigate } from "react-router";
import { api } from "../../../api/client";
import { useChange } from "../../../api/hooks";
import { parseJson } from "../../../api/json";
import { Dialog, Field, Problem } from "../../../components";
import { DestinationPicker, destinationsOf, useBridge } from "../Destinations";
import { LABELS, only, termsOf, type Search } from "../search";
import { Terms } from "../Terms";

interface BulkProps {
  search: Search;
  onClose: () => void;
}

interface JobDialogProps {
  title: string;
  path: string;
  body: () => object;
  disabled?: boolean;
  onClose: () => void;
  children: ReactNode;
}

function JobDialog({ title, path, body, disabled, onClose, children }: JobDialogProps) {
  const navigate = useNavigate();
  const [pace, setPace] = useState("100");
  const start = useChange(async () => api("POST", path, { ...body(), per_second: Number(pace) }), { inline: true });
  return (
    <Dialog title={title} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          start.mutate(undefined, { onSuccess: () => void navigate("/events/jobs") });
        }}
      >
        {children}
        <Field label="At most, each second">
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
          <button className="button primary" disabled={disabled || start.isPending}>
            Start
          </button>
        </div>
      </form>
    </Dialog>
  );
}

export function BulkReplay({ search, onClose }: BulkProps) {
  const [chosen, setChosen] = useState<string[] | null>(null);
  const impossible = search.status === "rejected" || search.status === "handshake" || search.replay_of !== undefined;
  const body = () => ({
    ...search,
    filter: search.filter && parseJson(search.filter),
    destinations: chosen ?? undefined,
  });
  return (
    <JobDialog
      title="Replay what this search finds"
      path="/replays"
      body={body}
      disabled={impossible || chosen?.length === 0}
      onClose={onClose}
    >
      <Terms search={search} />
      <p className="muted">
        Each event goes through its bridge again, under today's rules, as a new event. A destination that already had it
        gets it again.
      </p>
      <p className={impossible ? "notice bad" : "muted"}>
        Rejected requests, handshakes and earlier replays are never replayed in bulk, and duplicates only if you search
        for them.
      </p>
      {termsOf(search).length === 0 && (
        <p className="notice warn">Nothing narrows this search, so every bridge's history is sent again.</p>
      )}
      {search.bridge && <DestinationPicker bridge={search.bridge} chosen={chosen} onChange={setChosen} />}
    </JobDialog>
  );
}

export function BulkRetry({ search, onClose }: BulkProps) {
  const [destination, setDestination] = useState("");
  const destinations = destinationsOf(useBridge(search.bridge).data);
  const scope = only(search, ["bridge", "from", "to"]);
  const ignored = termsOf(search).filter(
    (term) =>
      !scope[term] &&
      `${term}=${search[term]}` !== "delivery_status=failed" &&
      `${term}=${search[term]}` !== "status=accepted",
  );
  return (
    <JobDialog
      title="Retry failed deliveries"
      path="/retries"
      body={() => ({ ...scope, destination: destination || undefined })}
      onClose={onClose}
    >
      <Terms search={scope} />
      <p className="muted">
        Each failed delivery is queued again under its own id, with a new allowance of retries. Nothing that was
        delivered is repeated.
      </p>
      {ignored.length > 0 && (
        <p className="notice warn">
          A retry goes by bridge, destination and time alone, so it may cover more than the list shows. It ignores:{" "}
          {ignored.map((term) => LABELS[term].toLowerCase()).join(", ")}.
        </p>
      )}
      {destinations.length > 1 && (
        <Field label="Destination">
          <select value={destination} onChange={(event) => setDestination(event.target.value)}>
            <option value="">All</option>
            {destinations.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </Field>
      )}
    </JobDialog>
  );
}
