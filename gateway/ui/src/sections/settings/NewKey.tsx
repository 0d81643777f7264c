import { useState } from "react";
import { api } from "../../api/client";
import { useMe } from "../../api/hooks";
import { Async, Copyable, Field, Time } from "../../components";
import { FormDialog } from "../../components/FormDialog";
import type { Replies } from "../../generated/api";
import { destinationsOf, pullUrl, useBridges } from "../bridges/bridge";

const DAYS = [1, 7, 30, 90, 365];
const DAY_MILLIS = 86_400_000;

function create({ name, role, source, life, until }: Record<string, string | undefined>, from: number) {
  const [bridge, destination] = source?.split("/") ?? [];
  // Without a zone, it is read as a local time.
  const expiry = until ? new Date(until) : life ? new Date(from + Number(life) * DAY_MILLIS) : undefined;
  return api<Replies["POST /keys"]>("POST", "/keys", {
    name,
    role,
    bridge,
    destination,
    expires_at: expiry?.toISOString(),
  });
}

export function NewKey({ onClose }: { onClose: () => void }) {
  const tenant = useMe()?.tenant;
  const [role, setRole] = useState("viewer");
  const [life, setLife] = useState("");
  // A second try must be the same request, or it would make a second key.
  const [openedAt] = useState(Date.now);
  return (
    <FormDialog
      title={`New key for ${tenant}`}
      action="Create"
      onClose={onClose}
      send={(fields) => create(fields, openedAt)}
      after={({ key, expires_at, bridge, destination }) => (
        <>
          <p className="notice warn">Copy the key now. It is not shown again.</p>
          <Copyable text={key} label="the key" />
          {bridge && destination && (
            <>
              <p className="muted">Its worker posts to this URL, and then to ack or nack in place of pull.</p>
              <Copyable text={pullUrl(bridge, destination)} label="the URL" />
            </>
          )}
          {expires_at && (
            <p className="muted">
              It works until <Time at={expires_at} />.
            </p>
          )}
        </>
      )}
    >
      <Field label="Name" hint="Shown in the audit log.">
        <input name="name" required maxLength={100} />
      </Field>
      <Field label="Role">
        <select name="role" value={role} onChange={({ target }) => setRole(target.value)}>
          <option value="viewer">Viewer: reads everything that is not masked</option>
          <option value="admin">Admin: reads and changes everything</option>
          <option value="consumer">Consumer: pulls from one destination</option>
        </select>
      </Field>
      {role === "consumer" && <PullDestination />}
      <Field label="Expires">
        <select name="life" value={life} onChange={({ target }) => setLife(target.value)}>
          <option value="">Never</option>
          {DAYS.map((days) => (
            <option key={days} value={days}>
              {days === 1 ? "In 1 day" : `In ${days} days`}
            </option>
          ))}
          <option value="chosen">At a time that I choose</option>
        </select>
      </Field>
      {life === "chosen" && (
        <Field label="Works until" hint="In your time zone.">
          <input name="until" type="datetime-local" required max="9999-01-01T00:00" />
        </Field>
      )}
    </FormDialog>
  );
}

function PullDestination() {
  return (
    <Async query={useBridges()}>
      {(bridges) => {
        const sources = bridges.flatMap((bridge) =>
          destinationsOf(bridge)
            .filter(({ type }) => type === "pull")
            .map(({ name }) => `${bridge.name}/${name}`),
        );
        return (
          <Field
            label="Bridge and destination"
            hint={sources.length === 0 && "No bridge has a destination of the type pull. Add one first."}
          >
            <select name="source" required>
              {sources.sort().map((source) => (
                <option key={source}>{source}</option>
              ))}
            </select>
          </Field>
        );
      }}
    </Async>
  );
}
