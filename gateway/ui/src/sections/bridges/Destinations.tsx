import { useQuery, keepPreviousData } from "@tanstack/react-query";
import { Link } from "react-router";
import { withQuery } from "../../api/client";
import { useMayChange } from "../../api/hooks";
import {
  AsOf,
  Async,
  Badge,
  Card,
  CopyButton,
  Empty,
  Status,
  Table,
  Time,
  formatCount,
  formatMillis,
} from "../../components";
import type { BridgeStats, DestinationStats } from "../../generated/api";
import { formatSuccess } from "../overview/health";
import { failedNow, formatTally, heldUp, useProblems } from "../overview/problems";
import { formatLatency, getPlain } from "../overview/stats";
import { destinationsOf, pullUrl, type Bridge } from "./bridge";
import { PauseButton, SendNowButton } from "./controls";
import { addressOf } from "./editor/forms/destinations";
import { Failed, NextAttempt } from "./parts";

const COLUMNS = ["Destination", "Success rate", "Delivered", "Failed now", "Backlog", "Breaker", ""];

export function Destinations({ bridge, window }: { bridge: Bridge; window: string }) {
  const path = `/bridges/${bridge.name}/stats?window=${encodeURIComponent(window)}`;
  const stats = useQuery({
    queryKey: [path, "destinations"],
    queryFn: async ({ signal }) => (await getPlain<BridgeStats>(path, signal)).destinations,
    placeholderData: keepPreviousData,
    refetchInterval: 2000,
  });
  return (
    <Card flush title="Destinations" actions={<AsOf at={stats.dataUpdatedAt} />}>
      <Async query={stats} empty={<Empty title="No destinations">Events are stored, but not delivered.</Empty>}>
        {(destinations) => (
          <Table label="Destinations" columns={COLUMNS}>
            {destinations.map((row) => (
              <Row key={row.name} bridge={bridge} row={row} />
            ))}
          </Table>
        )}
      </Async>
    </Card>
  );
}

function Row({ bridge, row }: { bridge: Bridge; row: DestinationStats }) {
  const mayChange = useMayChange();
  const problems = useProblems(bridge.name).data;
  const definition = destinationsOf(bridge).find(({ name }) => name === row.name);
  const pulled = definition?.type === "pull";
  const held = heldUp(problems, bridge.name, row.name);
  const target = { bridge: bridge.name, destination: row.name };
  return (
    <tr className="destination-row">
      <td>
        <div className="row">
          <strong>{row.name}</strong>
          {row.paused && <Status status="paused" />}
          {String(definition?.enabled) === "false" && <Badge>disabled</Badge>}
          {pulled && <Badge tone="info">pull</Badge>}
        </div>
        {pulled ? (
          <CopyButton text={pullUrl(bridge.name, row.name)} label="Copy its URL" />
        ) : (
          <div className="mono muted clip destination-address" title={addressOf(definition)}>
            {addressOf(definition)}
          </div>
        )}
      </td>
      <td data-label="Success rate">
        {formatSuccess(row.deliveries, held?.count)}
        {!!held?.count && <div className="text-bad small">{formatTally(held)} held up now</div>}
        {row.latency_ms.p95 !== null && <div className="muted small">p95 {formatLatency(row.latency_ms.p95)}</div>}
      </td>
      <td data-label="Delivered">{formatCount(row.deliveries.delivered)}</td>
      <td data-label="Failed now">
        <Failed tally={failedNow(problems, bridge.name, row.name)} {...target} />
      </td>
      <td data-label="Backlog">
        <Backlog row={row} list={withQuery("/events", { ...target, delivery_status: "pending" })} />
      </td>
      <td data-label="Breaker">
        {pulled ? <span className="muted">none</span> : <Status status={row.breaker} />}
        <div className="muted small">
          {!pulled && row.next_attempt_at && (row.breaker !== "closed" || row.retrying > 0) ? (
            <NextAttempt at={row.next_attempt_at} />
          ) : row.breaker_open_until ? (
            <>
              until <Time at={row.breaker_open_until} />
            </>
          ) : (
            row.breaker === "half_open" && "The next delivery is its trial"
          )}
        </div>
      </td>
      <td>
        <div className="stack">
          {mayChange && !row.hold && (row.breaker !== "closed" || row.retrying > 0) && <SendNowButton {...target} />}
          {mayChange && bridge.managed_by === "api" && <PauseButton {...target} paused={row.paused} />}
        </div>
      </td>
    </tr>
  );
}

function Backlog({ row, list }: { row: DestinationStats; list: string }) {
  if (row.backlog === 0) return "0";
  const notes = [
    row.oldest_pending_seconds && `oldest ${formatMillis(row.oldest_pending_seconds * 1000)}`,
    row.retrying && `${formatCount(row.retrying)} to be retried`,
    row.deferred && `${formatCount(row.deferred)} deferred by the rate limit`,
    row.pulled && `${formatCount(row.pulled)} held by consumers`,
  ];
  return (
    <>
      <Link to={list}>{formatCount(row.backlog)}</Link>
      {notes.filter(Boolean).map((note, index) => (
        <div key={index} className="muted small">
          {note}
        </div>
      ))}
    </>
  );
}
