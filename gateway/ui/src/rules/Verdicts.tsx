import { Check, X } from "lucide-react";
import type { ReactNode } from "react";
import { formatJson } from "../api/json";
import { Badge, Facts, Problem, Status } from "../components";
import { Code } from "../components/Code";
import type { Replies, TestedEvent } from "../generated/api";
import { OPERATORS, type Operator } from "./conditions";
import { textOf, tryJson } from "./values";

type RuleResults = Pick<TestedEvent, "reason" | "filters" | "schema">;
type TestedDestination = NonNullable<TestedEvent["destinations"]>[number];

export type TestResult = Replies["POST /bridges/{name}/test"];

/** With more destinations, their bodies are folded away, so that all verdicts can be seen together. */
const MOST_UNFOLDED = 3;

export function EventVerdict({ event }: { event: TestedEvent }) {
  const { status, filters, destinations = [] } = event;
  // Such an event is stored as filtered, which would read as if the filter had stopped it.
  const onlyLacksDestination = status === "filtered" && destinations.length === 0 && filters?.match !== false;
  return (
    <div className="rules">
      <div className="row">
        {onlyLacksDestination ? <Badge tone="info">passes</Badge> : <Status status={status} />}
        <span className="muted grow">
          {onlyLacksDestination ? "It would only be stored, since there is no destination yet." : event.reason}
        </span>
      </div>
      <Facts facts={{ "Event type": event.event_type, "Idempotency key": event.idempotency_key }} />
      <Checks {...event} />
      {destinations.map((destination) => (
        <DestinationVerdict
          key={destination.name}
          destination={destination}
          folded={destinations.length > MOST_UNFOLDED}
        />
      ))}
    </div>
  );
}

function DestinationVerdict({ destination, folded }: { destination: TestedDestination; folded: boolean }) {
  const { name, match, reason, request, logs, error, skipped } = destination;
  const json = tryJson(request?.body ?? "");
  return (
    <div className="rules outcome" role="group" aria-label={`Destination ${name}`}>
      <div className="row between">
        <strong>{name}</strong>
        {error ? (
          <Badge tone="bad">would fail</Badge>
        ) : match && !skipped ? (
          <Badge tone="good">would be sent</Badge>
        ) : (
          <Badge>{skipped ? "skipped by its script" : "not sent"}</Badge>
        )}
      </div>
      {reason && <p className="muted">{reason}</p>}
      <Checks {...destination} />
      {error && <Problem error={error} />}
      {request && (
        <>
          <code>{request.action ?? `${request.method} ${request.url}`}</code>
          {request.headers && (
            <details>
              <summary className="small muted">Headers</summary>
              <pre>
                {Object.entries(request.headers)
                  .map((header) => header.join(": "))
                  .join("\n")}
              </pre>
            </details>
          )}
          <details open={!folded}>
            <summary className="small muted">Body</summary>
            <Code
              label={`Body for ${name}`}
              language={json === undefined ? "text" : "json"}
              value={json === undefined ? (request.body ?? "") : formatJson(json, 2)}
              maxHeight="16rem"
            />
          </details>
          {request.preview != null && <pre>{textOf(request.preview, 2)}</pre>}
        </>
      )}
      <Logs lines={logs} />
    </div>
  );
}

function Checks({ filters, schema }: RuleResults) {
  return (
    <>
      {schema?.valid && <Line holds>It matches the schema.</Line>}
      {schema?.errors.map(({ path, message }, index) => (
        <Line key={index} holds={false}>
          <code>{path}</code> {message}
        </Line>
      ))}
      {filters?.error && <Problem error={filters.error} />}
      {filters?.conditions?.map((condition, index) => (
        <Line key={index} holds={condition.result}>
          {condition.alternative && <span className="muted">one of: </span>}
          {condition.negated && <span className="muted">not: </span>}
          <code>{condition.path}</code>{" "}
          {condition.operator === "$eq"
            ? "is"
            : (OPERATORS[condition.operator as Operator]?.title ?? condition.operator)}{" "}
          <code>{formatJson(condition.expected)}</code>{" "}
          <span className="muted">
            (
            {condition.missing ? (
              "missing"
            ) : (
              <>
                found <code>{formatJson(condition.actual).slice(0, 200)}</code>
              </>
            )}
            )
          </span>
        </Line>
      ))}
    </>
  );
}

function Line({ holds, children }: { holds: boolean; children: ReactNode }) {
  const Icon = holds ? Check : X;
  return (
    <div className="rule-verdict">
      <Icon className={holds ? "text-good" : "text-bad"} role="img" aria-label={holds ? "Passes" : "Fails"} />
      <span className="grow">{children}</span>
    </div>
  );
}

export function Logs({ lines }: { lines?: string[] }) {
  return (
    !!lines?.length && (
      <pre className="notice" role="log" aria-label="The script's log">
        {lines.join("\n")}
      </pre>
    )
  );
}
