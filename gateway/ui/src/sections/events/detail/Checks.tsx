import { useState, type ReactNode } from "react";
import { Link } from "react-router";
import { Card, Time, type Tone } from "../../../components";
import type { EventDetail } from "../../../generated/api";
import type { Bridge } from "../../bridges/bridge";
import { useBridge } from "../Destinations";
import { Conditions } from "./Conditions";
import { DryRun } from "./DryRun";
import { ResultIcon } from "./ResultIcon";

type Step = [tone: Tone, text: ReactNode];

const NOT_REACHED: Step = ["plain", "Not reached"];
/** Refusals that come only after authentication. */
const AUTHENTICATED = [422, 429];

const refusedWith = (event: EventDetail, statuses: number[]) =>
  event.status === "rejected" && statuses.includes(event.response_status);

const linkTo = (id: string, text: string) => <Link to={`/events/${id}`}>{text}</Link>;

function arrival(event: EventDetail): Step {
  if (event.recovered_as)
    return [
      "info",
      <>
        Rejected with {event.response_status} at <Time at={event.received_at} />, and later recovered as{" "}
        {linkTo(event.recovered_as, "another event")}
      </>,
    ];
  if (event.replay_of)
    return [
      "info",
      <>
        Replayed at <Time at={event.received_at} /> from {linkTo(event.replay_of, "an earlier event")}
      </>,
    ];
  if (event.status === "rejected" && !refusedWith(event, [401, 403, 422]))
    return ["bad", `Rejected with ${event.response_status}: ${event.reason}`];
  return [
    "good",
    <>
      Received at <Time at={event.received_at} />
      {event.client_address && ` from ${event.client_address}`}, and answered {event.response_status}
    </>,
  ];
}

// A record says whether a check refused the request, not which checks there were. For that there is only today's bridge.
function authentication(event: EventDetail, bridge?: Bridge): Step {
  if (event.replay_of) return ["plain", "Skipped for a replay"];
  if (refusedWith(event, [401, 403])) return ["bad", event.reason];
  if (event.status === "handshake") return ["plain", "Not recorded for a handshake"];
  if (event.status === "rejected" && !refusedWith(event, AUTHENTICATED)) return ["plain", "No result was recorded"];
  return bridge?.source.auth === "none" && !bridge.source.secret
    ? ["plain", "Accepted. The bridge currently has no authentication"]
    : ["good", "Passed"];
}

function duplicateCheck(event: EventDetail): Step {
  const key = <code>{event.idempotency_key}</code>;
  if (event.replay_of) return ["plain", "Skipped for a replay"];
  if (event.status === "duplicate")
    return [
      "bad",
      <>
        The key {key} was seen before{event.duplicate_of && <>, in {linkTo(event.duplicate_of, "the first event")}</>}
      </>,
    ];
  if (event.status === "rejected" || event.status === "handshake") return NOT_REACHED;
  return event.idempotency_key
    ? ["good", <>The key {key} was new</>]
    : ["plain", "It has no key, so it cannot be a duplicate"];
}

function schema(event: EventDetail, bridge?: Bridge): Step {
  if (refusedWith(event, [422])) return ["bad", event.reason];
  if (refusedWith(event, [429])) return ["good", "Not rejected"];
  if (event.status === "rejected" || event.status === "handshake") return NOT_REACHED;
  return bridge && !bridge.source.schema ? ["plain", "The bridge currently has no schema"] : ["good", "Not rejected"];
}

function filters(event: EventDetail): Step {
  if (event.status === "duplicate") return ["plain", "Duplicates are not delivered"];
  if (event.status === "rejected" || event.status === "handshake") return NOT_REACHED;
  const passed = event.deliveries
    .filter((delivery) => !delivery.dead_letter_of)
    .map(({ destination }) => destination)
    .join(", ");
  return passed
    ? ["good", `Matched ${passed}`]
    : ["bad", event.stopped.length > 0 ? "Matched no destination" : event.reason];
}

function Line({ name, step: [tone, text], children }: { name: string; step: Step; children?: ReactNode }) {
  return (
    <li>
      <ResultIcon tone={tone} />
      <h3>{name}</h3>
      <p className={tone === "plain" ? "muted" : undefined}>{text}</p>
      {children}
    </li>
  );
}

export function Checks({ event }: { event: EventDetail }) {
  const bridge = useBridge(event.bridge).data;
  const [trying, setTrying] = useState(false);
  return (
    <Card
      title="Checks on arrival"
      actions={
        bridge &&
        event.status !== "handshake" && (
          <button type="button" className="button quiet" onClick={() => setTrying(true)}>
            Test with the current rules
          </button>
        )
      }
    >
      <ol className="event-steps">
        <Line name="Request" step={arrival(event)}>
          {event.status === "accepted" && event.reason && <p className="text-warn">{event.reason}</p>}
        </Line>
        <Line name="Authentication" step={authentication(event, bridge)} />
        <Line name="Duplicate check" step={duplicateCheck(event)} />
        <Line name="Schema" step={schema(event, bridge)} />
        <Line name="Filters" step={filters(event)}>
          {event.stopped.map(({ destination, reason, condition }, index) => (
            <div key={index} className="event-stop">
              <p>
                {destination === null ? (
                  "For the whole bridge"
                ) : (
                  <>
                    Not for <strong>{destination}</strong>
                  </>
                )}
                {!condition && `: ${reason}`}
              </p>
              {condition && <Conditions conditions={[condition]} />}
            </div>
          ))}
        </Line>
      </ol>
      {trying && <DryRun event={event} onClose={() => setTrying(false)} />}
    </Card>
  );
}
