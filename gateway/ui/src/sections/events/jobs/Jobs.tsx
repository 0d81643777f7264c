import { Repeat } from "lucide-react";
import { Link } from "react-router";
import { api, withQuery } from "../../../api/client";
import { useChange, useMayChange, usePaged, type Paged } from "../../../api/hooks";
import { formatJson } from "../../../api/json";
import {
  Async,
  Badge,
  Card,
  ConfirmButton,
  Empty,
  LoadMore,
  Page,
  Status,
  Time,
  formatCount,
} from "../../../components";
import type { Cancellation, Erasure, Job, Recovery } from "../../../generated/api";
import { HeldNotices, useHeld } from "../Breakers";
import { Reason } from "../detail/Reason";
import { EventTabs } from "../EventTabs";
import { only, readSearch } from "../search";
import { SearchSummary } from "../SearchSummary";
import { ACTIONS } from "./actions";

type AnyJob = Job | Recovery | Erasure | Cancellation;

/** What a job changes is left out, or its events would no longer be found. */
function linkTo({ kind, search }: AnyJob): string {
  const terms = readSearch((term) =>
    term === "filter" && search.filter ? formatJson(search.filter) : search[term]?.toString(),
  );
  if (kind === "retry" || kind === "cancellation")
    return withQuery("/events", { ...terms, delivery_status: null, cause: null });
  return withQuery("/events", only(terms, kind === "replay" ? ["bridge"] : ["bridge", "from", "to"]));
}

function counts(job: AnyJob): string {
  if (job.kind === "erasure") return `${formatCount(job.erased)} erased`;
  if (job.kind === "cancellation")
    return `${formatCount(job.cancelled)} cancelled, ${formatCount(job.skipped)} had ended already`;
  if (job.kind === "recovery")
    return `${formatCount(job.recovered)} ${job.search.dry_run ? "would be " : ""}recovered, ${formatCount(job.duplicates)} duplicates, ${formatCount(job.still_rejected)} still rejected`;
  return `${formatCount(job.replayed)} ${job.kind === "replay" ? "replayed" : "queued again"}, ${formatCount(job.skipped)} skipped, ${formatCount(job.failed)} failed`;
}

/** Whether it has queued anything, or still may. */
function delivers(job: AnyJob): boolean {
  if (job.kind === "erasure" || job.kind === "cancellation" || job.search.dry_run) return false;
  return job.status === "running" || (job.kind === "recovery" ? job.recovered : job.replayed) > 0;
}

export function Jobs() {
  const lists = [
    usePaged<AnyJob>(ACTIONS.replay.path, 1000),
    usePaged<AnyJob>(ACTIONS.retry.path, 1000),
    usePaged<AnyJob>(ACTIONS.recovery.path, 1000),
    usePaged<AnyJob>(ACTIONS.erasure.path, 1000),
    usePaged<AnyJob>(ACTIONS.cancellation.path, 1000),
  ];
  const jobs: Paged<AnyJob> = {
    data: lists.every((list) => list.data)
      ? lists.flatMap((list) => list.data ?? []).sort((a, b) => b.created_at.localeCompare(a.created_at))
      : undefined,
    error: lists.find((list) => list.error)?.error ?? null,
    refetch: () => lists.forEach((list) => list.refetch()),
    hasNextPage: lists.some((list) => list.hasNextPage),
    isFetchingNextPage: lists.some((list) => list.isFetchingNextPage),
    fetchNextPage: () => lists.forEach((list) => list.hasNextPage && list.fetchNextPage()),
  };
  return (
    <Page title="Events">
      <EventTabs />
      <Async
        query={jobs}
        empty={
          <Card>
            <Empty icon={Repeat} title="No bulk jobs">
              <p>
                Search the <Link to="/events">history</Link>, then retry, replay, recover, cancel or erase what it
                finds.
              </p>
            </Empty>
          </Card>
        }
      >
        {(all) => all.map((job, index) => <JobCard key={job.id} job={job} latest={index === 0} />)}
      </Async>
      <LoadMore list={jobs} />
    </Page>
  );
}

function JobCard({ job, latest }: { job: AnyJob; latest: boolean }) {
  const { bridge, destination } = readSearch((term) => job.search[term]?.toString());
  const sends = delivers(job);
  const held = useHeld(bridge, destination, sends && (latest || job.status === "running")).filter(
    ({ backlog }) => backlog > 0,
  );
  const recover = useChange(() =>
    api("POST", ACTIONS.recovery.path, { ...job.search, dry_run: false, per_second: job.per_second }),
  );
  const mayChange = useMayChange();
  const cancel = useChange(() => api("DELETE", `${ACTIONS[job.kind].path}/${job.id}`), { done: "Job cancelled." });
  const mayCancel = mayChange && job.status === "running";
  const counting = job.total === null && job.status === "running";
  const most = Math.max(job.total ?? 0, job.scanned, 1);

  return (
    <Card
      title={
        <span className="row">
          Bulk {job.kind} <Status status={job.status === "done" && held.length > 0 ? "waiting" : job.status} />
          {job.search.dry_run && <Badge>dry run</Badge>}
        </span>
      }
      actions={
        <>
          <span className="muted small">
            Started <Time at={job.created_at} />
            {job.finished_at && (
              <>
                , ended <Time at={job.finished_at} />
              </>
            )}
          </span>
          {mayCancel && (
            <ConfirmButton label="Cancel job" question="Cancel this job?" onConfirm={() => cancel.mutate()}>
              Nothing that it has done is undone.
            </ConfirmButton>
          )}
        </>
      }
    >
      <div className="stack">
        <SearchSummary search={job.search} />
        <progress
          className="event-progress"
          aria-label="Progress"
          max={most}
          value={counting ? undefined : job.status === "done" ? most : job.scanned}
        />
        <div className="row between">
          <span>
            <strong>
              {formatCount(job.scanned)}
              {job.total !== null && ` of ${formatCount(job.total)}`}
            </strong>
            <span className="muted">
              {" "}
              · {counts(job)} · at most {formatCount(job.per_second)} a second
            </span>
          </span>
          {job.kind === "recovery" && job.search.dry_run
            ? mayChange &&
              latest &&
              job.recovered > 0 && (
                <button type="button" className="button primary" onClick={() => recover.mutate()}>
                  Recover them
                </button>
              )
            : job.kind !== "erasure" &&
              !job.withheld?.length && (
                <Link to={linkTo(job)}>{sends ? "See how they are delivered" : "See the events"}</Link>
              )}{" "}
        </div>
        <HeldNotices held={held} />
        {job.waiting && <p className="notice warn">Waiting: {job.waiting}</p>}
        {job.error && (
          <div className="notice bad">
            <p>
              {job.status !== "failed" && "The last that did not pass: "}
              <Reason text={job.error} />
            </p>
          </div>
        )}
      </div>
    </Card>
  );
}
