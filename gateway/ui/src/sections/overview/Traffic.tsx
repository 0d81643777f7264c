import { Link } from "react-router";
import { withQuery } from "../../api/client";
import { Card, Choice, Stat, formatCount, formatMillis } from "../../components";
import { Plot, type Series } from "../../components/Plot";
import type { StatsPoint, TenantStats } from "../../generated/api";
import "./overview.css";
import { formatSuccess } from "./health";
import { failedNow, formatTally, heldUp, useProblems } from "./problems";
import { WINDOWS, formatLatency, useWindow } from "./stats";

export function WindowChoice() {
  const [window, setWindow] = useWindow();
  return <Choice label="Window" options={WINDOWS} value={window} onChange={setWindow} />;
}

export function Figures({ stats, bridge }: { stats: TenantStats; bridge?: string }) {
  const oldest = stats.oldest_pending_seconds;
  const problems = useProblems(bridge).data;
  const failed = failedNow(problems);
  const held = heldUp(problems);
  const events = (search: Record<string, string | undefined>) => withQuery("/events", { bridge, ...search });
  return (
    <div className="figures">
      <Stat
        label="Received"
        value={formatCount(stats.received)}
        to={events({ from: stats.from })}
        note={<Link to={events({ status: "rejected", from: stats.from })}>{formatCount(stats.rejected)} rejected</Link>}
      />
      <Stat
        label="Delivered"
        value={formatCount(stats.delivered)}
        note={`in the last ${stats.window}`}
        to={events({ delivery_status: "delivered", from: stats.from })}
      />
      <Stat
        label="Failed now"
        value={formatTally(failed)}
        note="of any age"
        to={events({ delivery_status: "failed" })}
      />
      <Stat
        label="Success rate"
        value={formatSuccess(stats, held?.count)}
        note={held?.count ? <span className="text-bad">{formatTally(held)} held up now</span> : "of deliveries"}
      />
      <Stat
        label="Reply time, p95"
        value={formatLatency(stats.latency_ms.reply.p95)}
        note={`median ${formatLatency(stats.latency_ms.reply.p50)}`}
      />
      <Stat
        label="Backlog"
        to={events({ delivery_status: "pending" })}
        value={formatCount(stats.backlog)}
        note={oldest === null ? "nothing is waiting" : `oldest ${formatMillis(Math.max(1, oldest) * 1000)}`}
      />
    </div>
  );
}

export function Plots({ stats }: { stats: TenantStats }) {
  // A period that is still filling looks like a fall in traffic. Only a short one is worth the wait to leave out.
  const points = stats.step_seconds <= 10 ? stats.series.slice(0, -1) : stats.series;
  const times = points.map((point) => Date.parse(point.at) / 1000);
  const line = (label: string, color: Series["color"], value: (point: StatsPoint) => number | null): Series => ({
    label,
    color,
    values: points.map(value),
  });
  const perPeriod = `per ${formatMillis(stats.step_seconds * 1000)}`;
  const plots = [
    {
      title: "Traffic",
      unit: perPeriod,
      series: [
        line("Received", "info", (point) => point.received),
        line("Delivered", "good", (point) => point.delivered),
      ],
    },
    {
      title: "Failures",
      unit: perPeriod,
      series: [
        line("Failed attempts", "warn", (point) => point.failed_attempts),
        line("Failed deliveries", "bad", (point) => point.failed),
        line("Rejected", "muted", (point) => point.rejected),
      ],
    },
    {
      title: "Latency",
      unit: "95th percentile",
      format: formatLatency,
      series: [
        line("Reply to senders", "accent", (point) => point.latency_ms.reply.p95),
        line("Destinations", "info", (point) => point.latency_ms.attempt.p95),
      ],
    },
    { title: "Backlog", unit: "deliveries", series: [line("Pending", "warn", (point) => point.backlog)] },
  ];
  return (
    <div className="traffic-plots">
      {plots.map(({ title, unit, ...plot }) => (
        <Card key={title} title={title} actions={<span className="muted small">{unit}</span>}>
          <Plot label={`${title} over time`} times={times} height={140} {...plot} />
        </Card>
      ))}
    </div>
  );
}
