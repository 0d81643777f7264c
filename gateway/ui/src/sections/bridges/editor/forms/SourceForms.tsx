import { useEditing } from "../context";
import { textAt, valueAt } from "../definition";
import { AuthChecks } from "./AuthChecks";
import { providerTitle, useProviders, type Provider } from "./providers";
import { SettingsFields } from "./RuleForms";
import { Flag, Fold, Pick, RateLimit, Setting } from "./Setting";

const at = (...keys: string[]) => ["source", ...keys];

const SECRET_HINTS: Record<Exclude<Provider["secret"], "none">, string> = {
  shared: "Paste the sender's signing secret. If the sender lets you choose it, leave this empty and one is generated.",
  optional: "This sender does not always sign. Without a secret, add a check below.",
  from_handshake: "Leave this empty to keep the key that the sender's first handshake brings.",
  public_key: "The public key that the sender shows.",
};

export function Naming() {
  const { stored } = useEditing();
  return (
    <div className="editor-fields">
      <Setting
        path={["name"]}
        label="Bridge name"
        fixed={stored !== undefined}
        hint={stored ? undefined : "Part of its URL: a-z, 0-9, - and _."}
      />
      <Setting path={["title"]} label="Title" placeholder="optional" />
    </div>
  );
}

export function Authentication() {
  const { draft } = useEditing();
  const provider = useProviders().data?.data.find(({ name }) => name === textAt(draft, at("provider")));
  if (!provider) return <AuthChecks />;
  return (
    <>
      {provider.secret !== "none" && (
        <Setting
          path={at("secret")}
          label={`${providerTitle(provider.name)} ${provider.secret === "public_key" ? "public key" : "secret"}`}
          kind="secret"
          hint={SECRET_HINTS[provider.secret]}
        />
      )}
      {provider.name === "meta" && (
        <Setting path={at("verify_token")} label="Verify token" kind="secret" hint="The token of Meta's handshake." />
      )}
      <SettingsFields path={at("settings")} schema={provider.settings_schema} />
      <Fold
        key={provider.name}
        title="Other checks"
        paths={[at("auth")]}
        open={["optional", "none"].includes(provider.secret) || valueAt(draft, at("auth")) !== undefined}
      >
        <p className="small muted">Every check must pass. Without a secret above, these replace the provider's own.</p>
        <AuthChecks />
      </Fold>
    </>
  );
}

export function SourceAdvanced() {
  const preset = textAt(useEditing().draft, at("provider")) !== "";
  const usual = (example: string) => (preset ? "the provider's" : `as ${example}`);
  return (
    <Fold
      title="Advanced"
      paths={["event_type", "idempotency", "split", "format", "tolerance", "rate_limit"].map((key) => at(key))}
    >
      <div className="editor-fields">
        <Setting path={at("event_type")} label="Event type" placeholder={usual("body.type")} />
        <Setting path={at("idempotency", "key")} label="Idempotency key" placeholder={usual("body.id")} />
        <Setting path={at("idempotency", "window")} label="Remember keys for" kind="amount" placeholder="24h" />
        <Setting path={at("split")} label="Split a batch at" placeholder="as body.events" />
        <Pick
          path={at("format")}
          label="Format"
          options={{ "": "Default", webhook: "Webhook", segment: "Segment", cloudevents: "CloudEvents" }}
        />
        {preset && (
          <Setting path={at("tolerance")} label="Timestamp tolerance" kind="amount" placeholder="the provider's" />
        )}
        <RateLimit path={at()} />
        <Pick
          path={at("rate_limit", "over_limit")}
          label="Over the limit"
          options={{ "": "Answer 429", defer: "Store, and deliver later" }}
        />
      </div>
      <Setting path={["description"]} label="Description" />
      <Flag path={["active"]} label="Active: takes requests and delivers" byDefault />
    </Fold>
  );
}

export function Matching() {
  return (
    <Pick
      path={["match"]}
      label="Deliver each event to"
      options={{ "": "Every destination that matches", first: "Only the match of highest priority" }}
    />
  );
}
