import { Repeat } from "lucide-react";
import { Link } from "react-router";
import { api, withQuery } from "../../../api/client";
import { useChange, useMayChange, usePaged, type Paged } from "../../../api/hooks";
import { Async, Card, ConfirmButton, Empty, LoadMore, Page, Status, Time, formatCount } from "../../../components";
import { EventTabs } from "../EventTabs";
import { Terms } from "../Terms";
import type { Job } from "../types";

const PATHS = { replay: "/replays", retry: "/retries" };

export function Jobs() {
  const replays = usePaged<Job>(PATHS.replay, 1000);
  const retries = usePaged<Job>(PATHS.retry, 1000);
  const both = [replays, retries];
  const jobs: Paged<Job> = {
    data:
      replays.data &&
      retries.data &&
      [...replays.data, ...retries.data].sort((a, b) => b.created_at.localeCompare(a.created_at)),
    error: replays.error ?? retries.error,
    refetch: () => both.forEach((list) => list.refetch()),
    hasNextPage: both.some((list) => list.hasNextPage),
    isFetchingNextPage: both.some((list) => list.isFetchingNextPage),
    fetchNextPage: () => both.forEach((list) => list.hasNextPage && list.fetchNextPage()),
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
                Search the <Link to="/events">history</Link>, then replay what it finds or retry what failed.
              </p>
            </Empty>
          </Card>
        }
      >
        {(all) => all.map((job) => <JobCard key={job.id} job={job} />)}
      </Async>
      <LoadMore list={jobs} />
    </Page>
  );
}

function JobCard({ job }: { job: Job }) {
  const cancel = useChange(() => api("DELETE", `${PATHS[job.kind]}/${job.id}`), { done: "The job is cancelled." });
  const mayCancel = useMayChange() && job.status === "running";
  const counting = job.total === null && job.status === "running";
  const most = Math.max(job.total ?? 0, job.scanned, 1);
  const bridge = typeof job.search.bridge === "string" ? job.search.bridge : null;
  return (
    <Card
      title={
        <span className="row">
          Bulk {job.kind} <Status status={job.status} />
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
              What it has already queued is still delivered.
            </ConfirmButton>
          )}
        </>
      }
    >
      <div className="stack">
        <Terms search={job.search} />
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
              · {formatCount(job.replayed)} {job.kind === "replay" ? "replayed" : "queued again"},{" "}
              {formatCount(job.skipped)} skipped, {formatCount(job.failed)} failed · at most{" "}
              {formatCount(job.per_second)} a second
            </span>
          </span>
          <Link to={withQuery("/events", { bridge })}>See how they are delivered</Link>
        </div>
        {job.waiting && <p className="notice warn">Waiting: {job.waiting}</p>}
        {job.error && <p className="notice bad">{job.error}</p>}
      </div>
    </Card>
  );
}
