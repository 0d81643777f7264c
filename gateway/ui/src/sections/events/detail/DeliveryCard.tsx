import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { RotateCw } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { api } from "../../../api/client";
import { useChange, useMayChange } from "../../../api/hooks";
import { Ago, Async, Badge, Card, ConfirmButton, Status, Time, plural, toast } from "../../../components";
import type { Attempt, Delivery, DeliveryDetail } from "../../../generated/api";
import { HeldNotices, useHeld } from "../Breakers";
import { AttemptRow } from "./AttemptRow";
import { Reason, namesATime } from "./Reason";

const LATEST = 5;

/** The action record_interaction answers with the id of what it recorded. */
function interactionOf({ response_status: status, response_body: reply }: Attempt): string | undefined {
  return status === null ? /^\{"interaction_id":"([0-9a-f-]{36})"/.exec(reply)?.[1] : undefined;
}

/** Trying it now would send nothing, or would end the lease of a consumer that is working on it. */
const isUpToAConsumer = ({ status, reason }: Delivery) =>
  status === "pending" && /^(a consumer has pulled|it waits for a consumer)/.test(reason ?? "");

/** @param siblings all the deliveries of its event */
export function DeliveryCard({ delivery, siblings }: { delivery: Delivery; siblings: Delivery[] }) {
  const { id, destination, status, reason, next_attempt_at: next } = delivery;
  const path = `/deliveries/${id}`;
  const mayChange = useMayChange();
  const [all, setAll] = useState(false);
  // Attempts are large, so they are read again only when the delivery has changed.
  const attempts = useQuery({
    queryKey: [path, status, delivery.attempt_count, delivery.updated_at],
    queryFn: async ({ signal }) => (await api<DeliveryDetail>("GET", path, undefined, {}, signal)).attempts,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const held = useHeld(delivery.bridge, destination, status !== "delivered");
  const retry = useChange(async () => {
    await api("POST", `${path}/retry`);
    const hold = held[0] && (held[0].hold ?? "its circuit breaker is open");
    toast(hold ? `Queued, but not sent to ${destination} yet: ${hold}.` : `Queued for ${destination}.`);
  });
  const failed = siblings.find((other) => other.id === delivery.dead_letter_of);
  const interaction = attempts.data?.map(interactionOf).findLast(Boolean);
  const cancel = useChange(() => api("POST", `${path}/cancel`), { done: `Cancelled for ${destination}.` });
  return (
    <Card
      flush
      title={
        <span className="row">
          To {destination} <Status status={status} />
          {delivery.dead_letter_of && <Badge tone="plain">dead letter</Badge>}
        </span>
      }
      actions={
        mayChange &&
        status !== "delivered" && (
          <>
            {status === "pending" && (
              <ConfirmButton
                label="Cancel delivery"
                question={`Stop trying ${destination}?`}
                onConfirm={() => cancel.mutate()}
              >
                An attempt that is in progress will finish. You can retry the delivery later.
              </ConfirmButton>
            )}
            {!isUpToAConsumer(delivery) && (
              <button
                type="button"
                className={status === "failed" ? "button primary" : "button"}
                disabled={retry.isPending}
                onClick={() => retry.mutate()}
              >
                <RotateCw />
                {status === "pending" ? "Try now" : "Retry"}
              </button>
            )}
          </>
        )
      }
    >
      <div className="event-delivery row between">
        <span>
          {delivery.dead_letter_of && (
            <>
              It was queued because the delivery to {failed?.destination ?? <code>{delivery.dead_letter_of}</code>}{" "}
              failed.{" "}
            </>
          )}
          {status !== "delivered" && reason && (
            <Reason text={`${reason.charAt(0).toUpperCase()}${reason.slice(1)}. `} />
          )}
          {status === "pending" ? (
            next &&
            held.length === 0 &&
            !namesATime(reason) &&
            (Date.parse(next) > Date.now() ? (
              <strong>
                Next attempt <Ago at={next} />, at <Time at={next} />
              </strong>
            ) : (
              !reason?.includes("wait") && "It is waiting to be sent."
            ))
          ) : (
            <span className="muted">
              Ended at <Time at={delivery.updated_at} />, after {plural(delivery.attempt_count, "attempt")}
            </span>
          )}
        </span>
        {interaction && <Link to={`/interactions/${interaction}`}>See the interaction that it recorded</Link>}
        <code className="muted">{id}</code>{" "}
      </div>
      <HeldNotices held={held} />
      <Async query={attempts}>
        {(made) => (
          <>
            {!all && made.length > LATEST && (
              <button type="button" className="button quiet event-earlier" onClick={() => setAll(true)}>
                Show {plural(made.length - LATEST, "earlier attempt")}
              </button>
            )}
            {(all ? made : made.slice(-LATEST)).map((attempt) => (
              <AttemptRow
                key={`${attempt.number} ${attempt.started_at}`}
                attempt={attempt}
                telling={attempt === made.at(-1) && (siblings.length === 1 || status !== "delivered")}
              />
            ))}
          </>
        )}
      </Async>
    </Card>
  );
}
