import { useId, useState } from "react";
import type { Json } from "../../api/json";
import { Field } from "../../components";
import { useSecretNames } from "../../rules/completion";
import { JsonCode, Suggestions } from "../../rules/inputs";
import { CHANNEL_TYPES, typeOf, type Channel } from "./model";

interface Props {
  channel: Channel;
  number: number;
  onChange: (channel: Channel) => void;
  problemAt: (key: string) => string | undefined;
}

const mayBeSecret = (key: string) => key === "url" || key === "bot_token";
const isMapping = (value?: Json): value is Record<string, Json> => value?.constructor === Object;

export function ChannelFields({ channel, number, onChange, problemAt }: Props) {
  const [asJson, setAsJson] = useState(false);
  const secrets = useSecretNames();
  const secretList = useId();
  const type = typeOf(channel);
  return (
    <div className="grow alert-channel" role="group" aria-label={`Channel ${number}`}>
      {asJson ? (
        <JsonCode
          label={`Channel ${number} as JSON`}
          value={channel as Json}
          onChange={(value) => isMapping(value) && onChange(value)}
        />
      ) : (
        <div className="row">
          <Field label="Send by" error={problemAt("type")}>
            <select value={type} onChange={(event) => onChange({ type: event.target.value, name: channel.name })}>
              {Object.entries(CHANNEL_TYPES).map(([value, { label }]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          </Field>
          {Object.entries(CHANNEL_TYPES[type]?.keys ?? {}).map(([key, label]) => (
            <Field
              key={key}
              label={label}
              error={problemAt(key)}
              hint={mayBeSecret(key) ? "Or a secret, as {{secret.NAME}}." : undefined}
            >
              <input
                required
                autoComplete="off"
                spellCheck={false}
                list={mayBeSecret(key) ? secretList : undefined}
                value={[channel[key] ?? ""].flat().join(", ")}
                onChange={(event) => onChange({ ...channel, [key]: event.target.value })}
              />
            </Field>
          ))}
          <Field label="Channel name" error={problemAt("name")}>
            <input
              placeholder="Optional"
              size={12}
              value={String(channel.name ?? "")}
              onChange={(event) => onChange({ ...channel, name: event.target.value || undefined })}
            />
          </Field>
          <Suggestions id={secretList} words={secrets.map((name) => `{{${name}}}`)} />
        </div>
      )}
      <button type="button" className="button quiet small" onClick={() => setAsJson(!asJson)}>
        {asJson ? "Back to the form" : "All settings, as JSON"}
      </button>
    </div>
  );
}
