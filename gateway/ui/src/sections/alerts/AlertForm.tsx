import { Plus } from "lucide-react";
import { Link, useParams, useSearchParams } from "react-router";
import { useApi } from "../../api/hooks";
import type { Page as Listed } from "../../api/types";
import { Async, Card, Page, Unreadable } from "../../components";
import type { AlertChannel } from "../../generated/api";
import type { JsonObject } from "../../rules/values";
import { SETTINGS, declared, variantOf } from "../../settings/declarations";
import { SettingInput } from "../../settings/SettingInput";
import { Rows } from "../metrics/Rows";
import { ChannelFields } from "./ChannelFields";
import { ConditionFields } from "./ConditionFields";
import { DefinitionForm, StoredForm, type FieldsProps, type Kind } from "./DefinitionForm";
import {
  CHANNELS_PAGE,
  NEW_CHANNEL,
  alertPath,
  channelsOf,
  definitionOf,
  draftOf,
  hasStoredSecret,
  sharedOf,
  withChanges,
  type Changes,
} from "./model";

const ALERT: Kind = {
  what: "alert",
  path: "/alerts",
  draftOf,
  definitionOf,
  pageOf: (alert) => (alert ? alertPath(String(alert.name)) : "/alerts"),
  Fields: AlertFields,
};

const useSharedChannels = () => useApi<Listed<AlertChannel>>("/alert-channels?limit=1000");

export function NewAlert() {
  const metric = useSearchParams()[0].get("metric");
  const rule: JsonObject = metric ? { on: "metric", metric } : { on: "destination_failing" };
  return (
    <Page title="New alert" back={{ to: "/alerts", label: "Alerts" }}>
      <Async query={useSharedChannels()}>
        {(shared) => (
          <DefinitionForm
            kind={ALERT}
            opening={{
              blank: { ...rule, channels: shared.data.length > 0 ? [] : [NEW_CHANNEL] },
              variant: metric ?? "",
            }}
          />
        )}
      </Async>
    </Page>
  );
}

export function EditAlert() {
  const { name = "" } = useParams();
  return (
    <Page title="Edit alert" back={{ to: alertPath(name), label: name }}>
      <StoredForm kind={ALERT} name={name} />
    </Page>
  );
}

function AlertFields({ draft, opened, onChange, problemAt }: FieldsProps) {
  const change = (changes: Changes) => onChange(withChanges(draft, changes));
  const input = (key: string, disabled = false) => (
    <SettingInput
      field={declared(SETTINGS.alert.fields, key)}
      value={draft[key]}
      error={problemAt(key)}
      disabled={disabled}
      onChange={(value) => change({ [key]: value })}
    />
  );
  return (
    <>
      <Card>
        <div className="grid narrow">
          {input("name", opened !== undefined)}
          {input("description")}
        </div>
      </Card>
      <Card title="When it fires" actions={input("enabled")}>
        <ConditionFields draft={draft} onChange={change} problemAt={problemAt} />
      </Card>
      <Card title="Who is notified">
        <div className="stack alert-channels">
          <SharedChoice
            chosen={sharedOf(draft)}
            onChange={(names) => change({ notify: names.length > 0 ? names : undefined })}
          />
          <h3>Channels of this alert alone</h3>
          <Rows
            noun="channel"
            rows={channelsOf(draft)}
            blank={NEW_CHANNEL}
            onChange={(channels) => change({ channels })}
          >
            {(channel, set, number) => (
              <ChannelFields
                label={`Channel ${number}`}
                channel={channel}
                keepsName={hasStoredSecret(channel)}
                onChange={set}
                problemAt={(key) => problemAt(`channels[${number - 1}].${key}`)}
              />
            )}
          </Rows>
          {opened && hasLostTwin(channelsOf(opened), channelsOf(draft)) && (
            <Unreadable reason="The stored channels of this type have no names, so it is not clear whose credentials to keep. Replace those of the ones that stay." />
          )}
        </div>
      </Card>
    </>
  );
}

/** Stored credentials are matched to unnamed channels in order, so removing one would pass its own to the next. */
function hasLostTwin(before: JsonObject[], now: JsonObject[]): boolean {
  const twins = (channels: JsonObject[], of: JsonObject) =>
    channels.filter(
      (one) =>
        one.name == null &&
        hasStoredSecret(one) &&
        variantOf(SETTINGS.channel, one) === variantOf(SETTINGS.channel, of),
    ).length;
  return now.some((channel) => twins(now, channel) > 0 && twins(now, channel) < twins(before, channel));
}

function SharedChoice({ chosen, onChange }: { chosen: string[]; onChange: (names: string[]) => void }) {
  const known = useSharedChannels().data?.data ?? [];
  const types = new Map(known.map((channel) => [channel.name, variantOf(SETTINGS.channel, channel).title]));
  const names = [...new Set([...types.keys(), ...chosen])].sort();
  return (
    <div className="stack" role="group" aria-label="Shared channels">
      <h3>Shared channels</h3>
      <div className="row alert-shared">
        {names.map((name) => (
          <label key={name} className="checkbox">
            <input
              type="checkbox"
              checked={chosen.includes(name)}
              onChange={({ target }) =>
                onChange(target.checked ? [...chosen, name] : chosen.filter((other) => other !== name))
              }
            />
            {name} <span className="muted small">{types.get(name)}</span>
          </label>
        ))}
        {names.length === 0 && (
          <span className="muted">None yet. A shared channel is set up once, for any number of alerts.</span>
        )}
        <Link className="button quiet" to={`${CHANNELS_PAGE}/+new`}>
          <Plus />
          New shared channel
        </Link>
      </div>
    </div>
  );
}
