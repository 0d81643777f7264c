import { useState } from "react";
import { JsonCode } from "../../rules/inputs";
import { isObject, withKey, type JsonObject } from "../../rules/values";
import { SETTINGS, declared, variantOf } from "../../settings/declarations";
import { SettingInput } from "../../settings/SettingInput";
import { withChanges } from "./model";

const NAME_HINT = "Only a label, not the name of a channel in the chat.";
const SECRET_HINT = "You can also refer to a secret, as {{secret.NAME}}.";

interface Props {
  channel: JsonObject;
  label: string;
  /** Stored credentials are found by the name, so it cannot change while they are kept. */
  keepsName: boolean;
  /** Whether alerts refer to it, so that it needs a name. */
  shared?: boolean;
  onChange: (channel: JsonObject) => void;
  problemAt: (key: string) => string | undefined;
}

export function ChannelFields({ channel, label, keepsName, shared, onChange, problemAt }: Props) {
  const [asJson, setAsJson] = useState(false);
  const { fields } = SETTINGS.channel;
  const name = shared
    ? { ...declared(fields, "name"), required: true, defaultNote: "e.g. on-call" }
    : declared(fields, "name");
  const type = variantOf(SETTINGS.channel, channel);
  return (
    <div className="grow alert-channel" role="group" aria-label={label}>
      {asJson ? (
        <JsonCode
          label={`${label} as JSON`}
          value={channel}
          refuse={(value) => (isObject(value) ? undefined : "A channel is a JSON object.")}
          onChange={(value) => isObject(value) && onChange(value)}
        />
      ) : (
        <div className="row">
          <SettingInput
            field={declared(fields, "type")}
            value={channel.type}
            error={problemAt("type")}
            onChange={(next) => onChange(withChanges({}, { type: next, name: channel.name }))}
          />
          {[...type.fields.filter(({ required }) => required), name].map((field) => (
            <SettingInput
              key={field.key}
              field={field}
              value={channel[field.key]}
              error={problemAt(field.key)}
              disabled={field === name && keepsName}
              hint={field === name ? NAME_HINT : field.secret ? SECRET_HINT : undefined}
              onChange={(value) => onChange(withKey(channel, field.key, value))}
            />
          ))}
        </div>
      )}
      <button type="button" className="button quiet small" onClick={() => setAsJson(!asJson)}>
        {asJson ? "Back to the form" : "All settings, as JSON"}
      </button>
    </div>
  );
}
