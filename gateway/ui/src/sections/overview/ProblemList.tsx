import { BellRing, CircleAlert, TriangleAlert, type LucideIcon } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Link } from "react-router";
import { withQuery } from "../../api/client";
import { AsOf, Card, Problem, Time } from "../../components";
import type { Alert, Trouble } from "../../generated/api";
import { alertPath } from "../alerts/model";
import type { Bridge } from "../bridges/bridge";
import { NextAttempt } from "../bridges/parts";
import { ADVICE, Fix } from "./Fix";
import "./overview.css";
import { formatTally, isAboutRequests, useProblems } from "./problems";

const AT_FIRST = 6;

const URGENT: Trouble["kind"][] = [
  "database_unavailable",
  "spool_full",
  "bridge_error",
  "breaker_open",
  "deliveries_failed",
  "requests_rejected",
];

interface ProblemListProps {
  /** Limits it to one bridge. */
  only?: string;
  bridges: Bridge[];
  firing?: Alert[];
}

/** What someone should act on, the most urgent first. Nothing when all is well. */
export function ProblemList({ only, bridges, firing = [] }: ProblemListProps) {
  const { data: all, error, refetch } = useProblems(only);
  const [expanded, setExpanded] = useState(false);
  const byName = new Map(bridges.map((bridge) => [bridge.name, bridge]));
  const rows = [
    ...(all?.data ?? []).map((problem) => (
      <ProblemRow key={problem.id} problem={problem} placed={only === undefined}>
        <Fix problem={problem} definition={byName.get(problem.bridge ?? "")} />
      </ProblemRow>
    )),
    ...firing.map((alert) => <AlertRow key={alert.name} alert={alert} />),
  ];
  return (
    <>
      {error && <Problem error={`Problems cannot be listed. ${error.message}`} retry={refetch} />}
      {rows.length > 0 && (
        <Card flush title="Problems" actions={all && <AsOf at={all.as_of} />}>
          <ul className="problems" aria-label="Problems">
            {expanded ? rows : rows.slice(0, AT_FIRST)}
          </ul>
          {rows.length > AT_FIRST && (
            <div className="more">
              <button type="button" className="button" aria-expanded={expanded} onClick={() => setExpanded(!expanded)}>
                {expanded ? "Show fewer" : `Show all ${rows.length}`}
              </button>
              {all?.truncated && <p className="muted small">There are more. Each bridge&apos;s page lists its own.</p>}
            </div>
          )}
        </Card>
      )}
    </>
  );
}

function Row({
  icon: Icon,
  urgent,
  actions,
  children,
}: {
  icon: LucideIcon;
  urgent: boolean;
  actions: ReactNode;
  children: ReactNode;
}) {
  return (
    <li>
      <Icon className={urgent ? "text-bad" : "text-warn"} role="img" aria-label={urgent ? "Urgent" : "Warning"} />
      <div>{children}</div>
      <div className="row">{actions}</div>
    </li>
  );
}

/** @param placed whether to name its bridge */
function ProblemRow({ problem, placed, children }: { problem: Trouble; placed: boolean; children: ReactNode }) {
  const {
    kind,
    title,
    bridge,
    count,
    exact,
    since,
    last_at,
    last_error,
    last_reply,
    event_id,
    next_attempt_at,
    search,
  } = problem;
  const urgent = URGENT.includes(kind);
  const [one, many] = isAboutRequests(problem) ? ["request", "requests"] : ["delivery", "deliveries"];
  const state = isAboutRequests(problem) ? " rejected" : kind === "deliveries_failed" ? " failed" : " waiting";
  const affected = count && `${formatTally({ count, exact })} ${count === 1 ? one : many}${state}`;
  return (
    <Row icon={urgent ? CircleAlert : TriangleAlert} urgent={urgent} actions={children}>
      <p>
        <strong>{placed && bridge && problem.destination ? `${bridge}: ${title}` : title}</strong>
        {!!affected && <>: {search ? <Link to={withQuery("/events", search)}>{affected}</Link> : affected}</>}
        {since && (
          <>
            {exact ? " since" : " since before"} <Time at={since} />
          </>
        )}
      </p>
      {last_error && <p className="mono problem-error">{last_error}</p>}
      {last_reply && (
        <p className="problem-error">
          <span className="muted small">Its reply:</span> <samp className="mono">{last_reply}</samp>
        </p>
      )}
      <p className="muted small problem-facts">
        {placed && bridge && <Link to={`/bridges/${bridge}`}>Open {bridge}</Link>}
        {event_id && last_at && (
          <Link to={`/events/${event_id}`}>
            Last error at <Time at={last_at} />
          </Link>
        )}
        {kind === "breaker_open" && <span>The breaker is open</span>}
        {next_attempt_at && <NextAttempt at={next_attempt_at} />}
        {ADVICE[kind] && <span>{ADVICE[kind]}</span>}
      </p>
    </Row>
  );
}

function AlertRow({ alert: { name, firing, snoozed_until } }: { alert: Alert }) {
  return (
    <Row
      icon={BellRing}
      urgent={!snoozed_until}
      actions={
        <Link className="button" to={alertPath(name)}>
          Open the alert
        </Link>
      }
    >
      <p>
        <strong>The alert {name} is firing</strong>
        {firing[0] && (
          <>
            {" "}
            since <Time at={firing[0].since} />
          </>
        )}
      </p>
      <p className="muted small problem-facts">
        <span>{firing[0]?.current}</span>
        {firing.length > 1 && <span>and {firing.length - 1} more</span>}
        {snoozed_until && (
          <span>
            Snoozed until <Time at={snoozed_until} />
          </span>
        )}
      </p>
    </Row>
  );
}
