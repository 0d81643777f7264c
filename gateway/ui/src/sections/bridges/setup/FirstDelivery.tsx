import { Send } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { api, withQuery } from "../../../api/client";
import { useApi, useChange, useMayChange } from "../../../api/hooks";
import type { Json } from "../../../api/json";
import type { Page } from "../../../api/types";
import { Problem, Time, plural, type Tone } from "../../../components";
import type { ListedEvent } from "../../../generated/api";
import type { TestResult } from "../../../rules/Verdicts";
import { chosenTypes } from "../editor/forms/eventTypeFilter";
import { useProvider } from "../editor/forms/providers";
import { ENVELOPE_ONLY, freshSample, isEnvelopeOnly, typesOf } from "./samples";

function outcomeOf({ status, reason, delivery_counts: counts }: ListedEvent): [Tone, string] {
  if (status === "rejected") return ["bad", `It was rejected: ${reason}`];
  if (status === "handshake") return ["info", "It was the sender's handshake, and Sluice answered it."];
  if (status === "duplicate") return ["warn", "It was a duplicate, so it was not delivered again."];
  if (status === "filtered") return ["warn", "The filters let it through to no destination."];
  if (counts.failed) return ["bad", `${plural(counts.failed, "delivery", "deliveries")} failed.`];
  if (counts.pending)
    return ["warn", `${plural(counts.pending, "destination has", "destinations have")} not got it yet.`];
  return counts.delivered
    ? ["good", `It was delivered to ${plural(counts.delivered, "destination")}.`]
    : ["info", "It was stored, and delivered nowhere."];
}

interface Props {
  bridge: string;
  provider?: string;
  /** The bridge's, so that the test is of a type that they let through. */
  filters?: Json;
}

/** Waits for a bridge's first event, offers to send one, and then follows the newest. */
export function FirstDelivery({ bridge, provider, filters }: Props) {
  const mayChange = useMayChange();
  const sender = useProvider(provider);
  const types = typesOf(sender);
  const [picked, setType] = useState<string>();
  const type = picked ?? chosenTypes(filters).find((each) => types.includes(each)) ?? types[0] ?? "";
  const events = useApi<Page<ListedEvent>>(withQuery("/events", { bridge, limit: 1 }), 1500);
  const test = useChange(
    async () => {
      const sample = await freshSample(provider, type);
      const { status, reason, id, events } = await api<TestResult>(
        "POST",
        `/bridges/${encodeURIComponent(bridge)}/test`,
        { ...sample, deliver: true },
      );
      if (status === "rejected") throw new Error(`The bridge rejects this sample: ${reason}`);
      return (events ?? [{ id }]).map((event) => event.id);
    },
    { inline: true },
  );
  const newest = events.data?.data[0];
  const isTest = newest !== undefined && test.data?.includes(newest.id);
  const [tone, outcome] = newest ? outcomeOf(newest) : [];
  return (
    <>
      <div role="status">
        {events.error ? (
          <Problem error={events.error} />
        ) : newest ? (
          <p className={`notice ${tone}`}>
            <span className="grow">
              {isTest ? "Your test" : "A request"} arrived at <Time at={newest.received_at} />. {outcome}
              {isTest && " That does not show yet whether the sender is set up."}
            </span>
            <Link to={`/events/${newest.id}`}>See it</Link>
          </p>
        ) : (
          <p className="row muted">
            <span className="dot listening" />
            Waiting for the first event
          </p>
        )}
      </div>
      {mayChange && (
        <div className="row">
          {types.length > 1 && (
            <select aria-label="Event type of the test" value={type} onChange={({ target }) => setType(target.value)}>
              {types.map((each) => (
                <option key={each}>{each}</option>
              ))}
            </select>
          )}
          <button type="button" className="button" disabled={test.isPending} onClick={() => test.mutate()}>
            <Send />
            Send a test
          </button>
          <span className="small muted">
            It skips authentication, and is really delivered. {isEnvelopeOnly(sender, type) && ENVELOPE_ONLY}
          </span>
        </div>
      )}
      {test.error && <Problem error={test.error} />}
    </>
  );
}
