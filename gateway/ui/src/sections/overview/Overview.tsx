import { CircleCheck, TriangleAlert } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { useApi } from "../../api/hooks";
import type { Page as Listed } from "../../api/types";
import { AsOf, Async, Card, Page, Table, formatBytes, formatCount } from "../../components";
import type { Alert, TenantStats } from "../../generated/api";
import { useBridges, type Bridge } from "../bridges/bridge";
import { Failed, Health, LastEvent } from "../bridges/parts";

import { FirstEvent } from "./FirstEvent";
import { rank, statusOf } from "./health";
import { ProblemList } from "./ProblemList";
import { failedNow, useProblems } from "./problems";
import { useStats, useWindow } from "./stats";
import { Figures, Plots, WindowChoice } from "./Traffic";

const MOST_ROWS = 20;

export function Overview() {
  const [window] = useWindow();
  const stats = useStats(window);
  const bridges = useBridges();
  const firing = useApi<Listed<Alert>>("/alerts?limit=1000", 5000).data?.data.filter(({ state }) => state === "firing");
  const unused = stats.data?.received === 0 && stats.data.bridges.every((bridge) => bridge.last_event_at === null);
  const [waited, setWaited] = useState(false);
  if (unused && !waited) setWaited(true);
  return (
    <Page
      title="Overview"
      actions={
        !unused && (
          <>
            <AsOf at={stats.data?.to ?? 0} />
            <WindowChoice />
          </>
        )
      }
    >
      <ProblemList bridges={bridges.data ?? []} firing={firing} />
      <Async query={stats}>
        {(figures) => (
          <>
            <LowDisk disk={figures.disk} />
            {waited && !unused && (
              <p className="notice good" role="status">
                <CircleCheck />
                <span className="grow">Your first event has arrived.</span>
                <Link to="/events">See what happened to it</Link>
              </p>
            )}

            {unused ? (
              <Async query={bridges}>{(all) => <FirstEvent bridges={all} rejected={figures.rejected} />}</Async>
            ) : (
              <>
                <Figures stats={figures} />
                <Plots stats={figures} />
                <HealthTable stats={figures} bridges={bridges.data ?? []} />
              </>
            )}
          </>
        )}
      </Async>
    </Page>
  );
}

function LowDisk({ disk }: Pick<TenantStats, "disk">) {
  if (!disk?.low || !disk.holds_database) return null;
  return (
    <p className="notice warn" role="alert">
      <TriangleAlert />
      <span className="grow">
        The database&apos;s disk is running low: {formatBytes(disk.free_bytes)} of {formatBytes(disk.total_bytes)} is
        free. Once it is full, senders get 503. Add space under data_dir, or shorten retention.
      </span>
    </p>
  );
}

function HealthTable({ stats, bridges }: { stats: TenantStats; bridges: Bridge[] }) {
  const byName = new Map(bridges.map((bridge) => [bridge.name, bridge]));
  const count = stats.bridges.length;
  const problems = useProblems().data;
  // By name within a status, so that rows keep their places as counts change.
  const worstFirst = stats.bridges
    .map((row) => ({ row, rank: rank(statusOf(row, problems)) }))
    .sort((a, b) => a.rank - b.rank || a.row.bridge.localeCompare(b.row.bridge));
  return (
    <Card
      flush
      title="Bridges"
      actions={<Link to="/bridges">{count > MOST_ROWS ? `See all ${formatCount(count)}` : "See all"}</Link>}
    >
      <Table
        label="Health of bridges"
        columns={["Bridge", "Health", "Received", "Rejected", "Delivered", "Failed now", "Backlog", "Last event"]}
      >
        {worstFirst.slice(0, MOST_ROWS).map(({ row }) => (
          <tr key={row.bridge} className="bridge-health">
            <td>
              <Link to={`/bridges/${row.bridge}`}>{row.bridge}</Link>{" "}
              <span className="muted small">{byName.get(row.bridge)?.title}</span>
            </td>
            <td>
              <Health bridge={byName.get(row.bridge)} status={statusOf(row, problems)} />
            </td>
            <td>{formatCount(row.received)}</td>
            <td>{formatCount(row.rejected)}</td>
            <td>{formatCount(row.delivered)}</td>
            <td>
              <Failed tally={failedNow(problems, row.bridge)} bridge={row.bridge} />
            </td>
            <td>{formatCount(row.backlog)}</td>
            <td className="muted">
              <LastEvent at={row.last_event_at} />
            </td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
