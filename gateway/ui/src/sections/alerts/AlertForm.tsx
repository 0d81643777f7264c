import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { Link, useNavigate, useParams, useSearchParams } from "react-router";
import { ApiError, api, request } from "../../api/client";
import { useChange, useMe } from "../../api/hooks";
import { parseJson } from "../../api/json";
import { Async, Card, Field, Page, Problem } from "../../components";
import { Rows } from "../metrics/Rows";
import "./alerts.css";
import { ChannelFields } from "./ChannelFields";
import { ConditionFields } from "./ConditionFields";
import { alertPath, channelsOf, definitionOf, type Alert, type Channel, type Definition } from "./model";

const NEW_CHANNEL: Channel = { type: "slack" };

export function NewAlert() {
  const metric = useSearchParams()[0].get("metric") ?? undefined;
  return (
    <Page title="New alert" back={{ to: "/alerts", label: "Alerts" }}>
      <AlertForm
        start={{ name: "", on: metric ? "metric" : "breaker_open", metric, enabled: true, channels: [NEW_CHANNEL] }}
      />
    </Page>
  );
}

export function EditAlert() {
  const { name = "" } = useParams();
  // Read once and not kept, so that the ETag is that of what the form began with.
  const query = useQuery({
    queryKey: [alertPath(name), "editing"],
    gcTime: 0,
    staleTime: Infinity,
    queryFn: async () => {
      const reply = await request("GET", alertPath(name));
      return { alert: parseJson<Alert>(await reply.text()), etag: reply.headers.get("ETag") ?? "" };
    },
  });
  return (
    <Page title="Edit alert" back={{ to: alertPath(name), label: name }}>
      <Async query={query}>
        {({ alert, etag }) =>
          alert.managed_by === "file" ? (
            <p className="notice">This alert is from the configuration file. Change it there.</p>
          ) : (
            <AlertForm start={alert} etag={etag} />
          )
        }
      </Async>
    </Page>
  );
}

/** @param etag absent for a new alert */
function AlertForm({ start, etag }: { start: Definition; etag?: string }) {
  const [draft, setDraft] = useState(start);
  const navigate = useNavigate();
  const me = useMe();
  const isNew = etag === undefined;
  const path = isNew ? "/alerts" : alertPath(start.name);
  const save = useChange(
    () => api(isNew ? "POST" : "PUT", path, definitionOf(draft), etag ? { "If-Match": etag } : {}),
    { done: "The alert is saved.", inline: true },
  );
  const change = (changes: Partial<Definition>) => setDraft({ ...draft, ...changes });
  const problems = save.error instanceof ApiError ? save.error.errors : [];
  const problemAt = (key: string) => problems.find((problem) => problem.key === key)?.message;
  if (me?.role === "viewer") return <p className="notice">Your key may read alerts, but not change them.</p>;
  return (
    <form
      className="stack record-form"
      onSubmit={(event) => {
        event.preventDefault();
        save.mutate(undefined, { onSuccess: () => void navigate(alertPath(draft.name)) });
      }}
    >
      <Card>
        <div className="grid narrow">
          <Field label="Name" error={problemAt("name")}>
            <input
              required
              disabled={!isNew}
              placeholder="billing-down"
              value={draft.name}
              onChange={(event) => change({ name: event.target.value })}
            />
          </Field>
          <Field label="Description" error={problemAt("description")}>
            <input
              placeholder="Optional"
              value={draft.description ?? ""}
              onChange={(event) => change({ description: event.target.value })}
            />
          </Field>
        </div>
      </Card>
      <Card
        title="When it fires"
        actions={
          <label className="row">
            <input
              type="checkbox"
              checked={draft.enabled}
              onChange={(event) => change({ enabled: event.target.checked })}
            />
            Enabled
          </label>
        }
      >
        <ConditionFields draft={draft} onChange={change} problemAt={problemAt} />
      </Card>
      <Card title="Who is told">
        <div className="stack alert-channels">
          <Rows
            noun="channel"
            most={20}
            rows={channelsOf(draft)}
            blank={NEW_CHANNEL}
            onChange={(channels) => change({ channels })}
          >
            {(channel, set, number) => (
              <ChannelFields
                channel={channel}
                number={number}
                onChange={set}
                problemAt={(key) => problemAt(`channels[${number - 1}].${key}`)}
              />
            )}
          </Rows>
        </div>
      </Card>
      {save.error && <Problem error={save.error} />}
      <div className="row end">
        <Link className="button" to={path}>
          Cancel
        </Link>
        <button className="button primary" disabled={save.isPending}>
          Save
        </button>
      </div>
    </form>
  );
}
