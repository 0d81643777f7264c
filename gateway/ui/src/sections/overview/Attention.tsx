import type { ReactNode } from "react";
import { Link } from "react-router";
import { useApi, useMe } from "../../api/hooks";
import { Card, Status, plural } from "../../components";
import type { Bridge } from "../bridges/bridge";
import type { ConfigStatus } from "../settings/Configuration";
import { isUnwell, useWindow, worstFirst, type Stats } from "./stats";

const MOST_BRIDGES = 5;

function Item({ status, to, link, children }: { status: string; to: string; link: string; children: ReactNode }) {
  return (
    <li>
      <Status status={status} />
      <span>{children}</span>
      <Link to={to}>{link}</Link>
    </li>
  );
}

/** What someone should act on, worst first. Nothing when all is well. */
export function Attention({ stats, bridges }: { stats: Stats; bridges: Bridge[] }) {
  const [window] = useWindow();
  const refusal = useApi<ConfigStatus>(useMe()?.role === "operator" ? "/config" : null, 10_000).data?.error;
  const broken = new Map(bridges.flatMap(({ name, error }) => (error ? [[name, error] as const] : [])));
  const troubled = [
    ...[...broken].map(([bridge, error]) => ({ bridge, health: "failing", reasons: [error] })),
    ...stats.bridges.filter((bridge) => isUnwell(bridge) && !broken.has(bridge.bridge)).sort(worstFirst),
  ];
  if (!refusal && troubled.length === 0 && stats.failed === 0) return null;
  return (
    <Card flush title="Needs attention">
      <ul className="attention">
        {refusal && (
          <Item status="failed" to="/settings/configuration" link="See why">
            The configuration file was refused. The one before it is still in force.
          </Item>
        )}
        {troubled.slice(0, MOST_BRIDGES).map(({ bridge, health, reasons }) => (
          <Item key={bridge} status={health} to={`/bridges/${bridge}`} link={`Open ${bridge}`}>
            <strong>{bridge}</strong>: {reasons.slice(0, 3).join("; ")}
            {reasons.length > 3 && `; and ${reasons.length - 3} more`}
          </Item>
        ))}
        {troubled.length > MOST_BRIDGES && (
          <Item status="degraded" to="/bridges?show=unhealthy" link="See them all">
            {plural(troubled.length - MOST_BRIDGES, "more bridge is", "more bridges are")} not healthy.
          </Item>
        )}
        {stats.failed > 0 && (
          <Item status="failed" to="/events?delivery_status=failed" link="See and retry">
            {plural(stats.failed, "delivery", "deliveries")} failed for good in the last {window}.
          </Item>
        )}
      </ul>
    </Card>
  );
}
