import { useApi } from "../../../../api/hooks";
import type { Page } from "../../../../api/types";
import { Async, Field } from "../../../../components";
import { useEditing } from "../context";
import { listAt, textAt, valueAt, withValues, type Definition, type Path } from "../definition";
import { destinationsOf, typeOf } from "./destinations";
import { HeaderRows } from "./HeaderRows";
import { SettingsFields } from "./RuleForms";
import { Flag, Fold, Pick, RateLimit, Setting, useSetting } from "./Setting";

interface Action {
  name: string;
  description: string;
  settings_schema: Definition;
  input_schema: Definition;
}

const ADVANCED = [
  "format",
  "signing_secret",
  "success_codes",
  "forward_path",
  "max_retries",
  "retry_delay",
  "retry_max_delay",
  "max_age",
  "timeout",
  "breaker",
  "concurrency",
  "rate_limit",
  "order_by",
  "priority",
  "enabled",
  "paused",
];

export function DestinationForm({ index }: { index: number }) {
  const { draft, stored } = useEditing();
  const at = (...keys: string[]) => ["destinations", index, ...keys];
  const type = typeOf(valueAt(draft, at()));
  const saved =
    stored && destinationsOf(stored.definition).some((other) => textAt(other, ["name"]) === textAt(draft, at("name")));
  return (
    <>
      <Setting
        path={at("name")}
        label="Destination name"
        hint={saved ? "Pending deliveries do not follow a change of name." : undefined}
      />
      {type === "http" && (
        <>
          <Setting path={at("url")} label="URL" kind="secret" placeholder="https://app.example.com/webhooks" />
          <HeaderRows path={at("headers")} />
        </>
      )}
      {(type === "slack" || type === "discord") && (
        <Setting
          path={at("url")}
          label="Webhook URL"
          kind="secret"
          hint="From the channel's integrations. It is stored encrypted."
        />
      )}
      {type === "telegram" && (
        <div className="editor-fields">
          <Setting path={at("bot_token")} label="Bot token" kind="secret" />
          <Setting path={at("chat_id")} label="Chat id" />
          <Setting path={at("url")} label="Bot API server" placeholder="Telegram's own" />
        </div>
      )}
      {type === "action" && <ActionFields path={at()} />}
      <Fold title="Advanced" paths={ADVANCED.map((key) => at(key))}>
        {type === "http" && (
          <>
            <h3>Request</h3>
            <div className="editor-fields">
              <Pick
                path={at("format")}
                label="Format"
                options={{ "": "As it came", envelope: "In a JSON envelope", cloudevents: "As a CloudEvent" }}
              />
              <Setting path={at("signing_secret")} label="Signing secret" kind="secret" placeholder="whsec_…" />
              <Setting path={at("success_codes")} label="Success beside 2xx" kind="list" placeholder="as 404, 409" />
            </div>
            <Flag path={at("forward_path")} label="Append the event's path and query" />
          </>
        )}
        <h3>Retries</h3>
        <div className="editor-fields">
          <Setting path={at("max_retries")} label="Retries" kind="amount" placeholder="12" />
          <Setting path={at("retry_delay")} label="First wait" kind="amount" placeholder="5s" />
          <Setting path={at("retry_max_delay")} label="Longest wait" kind="amount" placeholder="6h" />
          <Setting path={at("max_age")} label="Give up after" kind="amount" placeholder="7d" />
          <Setting path={at("timeout")} label="Timeout" kind="amount" placeholder="30s" />
        </div>
        <h3>Circuit breaker</h3>
        <div className="editor-fields">
          <Setting path={at("breaker", "failures")} label="Failures in a row" kind="amount" placeholder="5" />
          <Setting path={at("breaker", "cool_down")} label="Cool-down" kind="amount" placeholder="30s" />
        </div>
        <h3>Limits and order</h3>
        <div className="editor-fields">
          <Setting path={at("concurrency")} label="At once, on each node" kind="amount" placeholder="32" />
          <RateLimit path={at()} />
          <Setting path={at("order_by")} label="Keep in order by" placeholder="as body.customer_id" />
          <Setting path={at("priority")} label="Priority" kind="amount" placeholder="0" />
        </div>
        <Flag path={at("enabled")} label="Enabled: gets new deliveries" byDefault />
        <Flag path={at("paused")} label="Paused: its deliveries wait" />
      </Fold>
    </>
  );
}

function ActionFields({ path }: { path: Path }) {
  const { change } = useEditing();
  const { value, error, readOnly } = useSetting([...path, "action"]);
  return (
    <Async query={useApi<Page<Action>>("/actions")}>
      {({ data }) => {
        const action = data.find(({ name }) => name === value);
        const needs = listAt(action?.input_schema, ["required"]);
        return (
          <>
            <Field label="Action" hint={action?.description} error={error}>
              <select
                value={action?.name ?? ""}
                disabled={readOnly}
                onChange={({ target }) =>
                  change((draft) => withValues(draft, path, { action: target.value, with: undefined }))
                }
              >
                <option value="" disabled>
                  Choose one
                </option>
                {data.map(({ name }) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            </Field>
            {action && <SettingsFields key={action.name} path={[...path, "with"]} schema={action.settings_schema} />}
            {needs.length > 0 && (
              <p className="small muted">Its input is the transformed body, which needs {needs.join(", ")}.</p>
            )}
          </>
        );
      }}
    </Async>
  );
}
