import { useState, type ReactNode } from "react";
import { Link } from "react-router";

import { useMayChange } from "../../api/hooks";
import type { Trouble } from "../../generated/api";
import type { Bridge } from "../bridges/bridge";
import { ActivateButton, PauseButton, SendNowButton } from "../bridges/controls";
import type { JobKind } from "../events/jobs/actions";
import { BulkDialog } from "../events/jobs/BulkDialog";
import type { Search } from "../events/search";

/** What to do about the problems that no button can fix. */
export const ADVICE: Partial<Record<Trouble["kind"], string>> = {
  database_unavailable: "Other problems cannot be listed until it is back.",
  spool_full: "Restore PostgreSQL, or raise spool.max_bytes.",
  spooling: "Its requests are delivered once it can store them in PostgreSQL.",
  node_silent: "Check that it is running, and can reach the database. If it was removed, this goes after 15 minutes.",
  requests_rejected: "Correct the secret or setting, and then recover them.",
  destination_missing: "Add a destination of that name again, or cancel its deliveries.",
  requests_not_kept: "Raise server.keep_rejected to keep more of them.",
};

interface FixProps {
  problem: Trouble;

  /** Its bridge, if it has one and that has been loaded. */
  definition?: Bridge;
}

export function Fix({ problem, definition }: FixProps) {
  const { kind } = problem;

  const [bridge, destination] = [problem.bridge ?? "", problem.destination ?? ""];
  if (!useMayChange()) return null;
  const ifStored = (control: ReactNode) =>
    definition?.managed_by === "api"
      ? control
      : definition && <span className="muted small">Change it in the file</span>;
  const edit = ifStored(
    <Link className="button" to={`/bridges/${bridge}/edit`}>
      Edit the bridge
    </Link>,
  );
  switch (kind) {
    case "breaker_open":
    case "deliveries_retrying":
      return <SendNowButton bridge={bridge} destination={destination} />;
    case "deliveries_failed":
      return (
        <>
          <JobButton problem={problem} kind="retry" label="Retry" />
          <JobButton problem={problem} kind="cancellation" label="Give up" />
        </>
      );
    case "requests_rejected":
      return (
        <>
          {edit}
          <JobButton problem={problem} kind="recovery" label="Recover" />
        </>
      );
    case "destination_missing":
      return (
        <>
          {edit}
          <JobButton problem={problem} kind="cancellation" label="Cancel them" />
        </>
      );
    case "destination_paused":
      return ifStored(<PauseButton bridge={bridge} destination={destination} paused />);
    case "bridge_inactive":
      return ifStored(<ActivateButton bridge={bridge} />);
    case "bridge_error":
    case "backlog_slow":
      return edit;
    case "reload_refused":
      return (
        <Link className="button" to="/settings/configuration">
          Reload it
        </Link>
      );
    default:
      return null;
  }
}

function JobButton({ problem, kind, label }: { problem: Trouble; kind: JobKind; label: string }) {
  // It is fixed when the dialog opens, so that the job does what the dialog said.
  const [search, setSearch] = useState<Search | null>(null);
  return (
    <>
      <button
        type="button"
        className="button"
        aria-label={`${label}: ${problem.title}`}
        onClick={() => setSearch(problem.search)}
      >
        {label}
      </button>
      {search && <BulkDialog kind={kind} search={search} onClose={() => setSearch(null)} />}
    </>
  );
}
