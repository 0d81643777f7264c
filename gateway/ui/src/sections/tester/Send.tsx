import { useMutation } from "@tanstack/react-query";
import { PenLine, RefreshCw, SendHorizontal } from "lucide-react";
import { useState } from "react";
import { useSearchParams } from "react-router";
import { api } from "../../api/client";
import { useApi, useChange, useMayChange } from "../../api/hooks";
import { formatJson } from "../../api/json";
import type { Page } from "../../api/types";
import { Async, Card, Field, Problem, SecretInput, toast } from "../../components";
import { Code } from "../../components/Code";
import type { Provider, Replies } from "../../generated/api";
import { HeadersInput } from "../../rules/HeadersInput";

import type { Bridge } from "../bridges/bridge";
import { ENVELOPE_ONLY, freshSample, isEnvelopeOnly, sampleOf, typesOf } from "../bridges/setup/samples";
import { ProviderChoice, TesterPage } from "./parts";
import { ReplyCard, RequestCard, type Outgoing, type Reply } from "./Results";

const METHODS = ["POST", "PUT", "PATCH", "DELETE", "GET"];

export function Send() {
  const bridges = useApi<Page<Bridge>>("/bridges?limit=1000");
  return (
    <TesterPage>
      {(providers) => <Async query={bridges}>{({ data }) => <Form providers={providers} bridges={data} />}</Async>}
    </TesterPage>
  );
}

function Form({ providers, bridges }: { providers: Provider[]; bridges: Bridge[] }) {
  const [search, setSearch] = useSearchParams();
  // A provider brings a sample and a signature, so the first press of Send gets through.
  const likeliest = bridges.find(({ source }) => source.provider) ?? bridges[0];
  const [choice, setChoice] = useState(() => ({
    bridge: search.get("bridge") ?? (search.has("provider") ? "" : (likeliest?.name ?? "")),
    provider: search.get("provider") ?? "",
  }));
  const bridge = bridges.find(({ name }) => name === choice.bridge);
  const provider = bridge?.source.provider ?? choice.provider;
  const providerNamed = (name: string) => providers.find((each) => each.name === name);
  const types = typesOf(providerNamed(provider));
  const [type, setType] = useState("");
  const [message, setMessage] = useState(() => sampleOf(providerNamed(provider)));
  const [{ method, url, path, secret, own }, setOptions] = useState({
    method: "POST",
    url: "",
    path: "",
    secret: "",
    own: true,
  });
  const set = (part: object) => setOptions({ method, url, path, secret, own, ...part });
  const mayChange = useMayChange();

  const canSign = providers.some(({ name, can_sign }) => name === provider && can_sign);
  const holdsSecret = mayChange && canSign && bridge?.source.secret != null;
  const withOwn = holdsSecret && own;
  const signing = canSign && !withOwn && secret ? { provider, secret } : undefined;
  const outgoing: Outgoing = { method, url: bridge ? bridge.url + path : url, ...message };

  const request = {
    ...(bridge ? { bridge: bridge.name, path } : { url }),
    method,
    ...message,
    ...signing,
    sign: withOwn,
  };
  const isStale = (asked: unknown) => formatJson(asked) !== formatJson(request);

  const send = useChange((asked: typeof request) => api<Reply>("POST", "/test-requests", asked), { inline: true });
  const sign = useMutation<Outgoing, Error, typeof request>({
    mutationFn: async () => {
      if (!signing) return outgoing;
      const signed = await api<Extract<Replies["POST /signatures"], { body: string }>>("POST", "/signatures", {
        ...outgoing,
        url: outgoing.url || undefined,
        ...signing,
      });
      return { ...signed, method, url: signed.url ?? "" };
    },
  });
  const fresh = useMutation({
    mutationFn: (wanted: string) => freshSample(provider, wanted),
    onSuccess: (sample, wanted) => {
      setMessage(sample);
      setType(wanted);
    },
    onError: (error) => toast(error.message, "bad"),
  });

  const choose = (next: typeof choice) => {
    const nextProvider = bridges.find(({ name }) => name === next.bridge)?.source.provider ?? next.provider;
    if (nextProvider !== provider) {
      setMessage(sampleOf(providerNamed(nextProvider)));
      setType("");
    }
    setChoice({ ...next, provider: nextProvider });
    setSearch({ ...(next.bridge && { bridge: next.bridge }), provider: nextProvider }, { replace: true });
    send.reset();
    sign.reset();
  };

  return (
    <div className="grid tester">
      <Card
        title="Request"
        actions={
          <>
            {types.length > 1 && (
              <select aria-label="Event type" value={type} onChange={({ target }) => fresh.mutate(target.value)}>
                {types.map((each) => (
                  <option key={each}>{each}</option>
                ))}
              </select>
            )}
            <button type="button" className="button quiet" onClick={() => fresh.mutate(type)}>
              <RefreshCw />
              New sample
            </button>
          </>
        }
      >
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            (mayChange ? send : sign).mutate(request);
          }}
        >
          {isEnvelopeOnly(providerNamed(provider), type) && <p className="small muted">{ENVELOPE_ONLY}</p>}
          <div className="tester-target">
            <Field label="Send to">
              <select
                value={bridge?.name ?? ""}
                onChange={({ target }) => choose({ bridge: target.value, provider: target.value ? "" : provider })}
              >
                <option value="">A URL</option>
                <optgroup label="Bridges">
                  {bridges.map(({ name }) => (
                    <option key={name}>{name}</option>
                  ))}
                </optgroup>
              </select>
            </Field>
            <ProviderChoice
              providers={bridge?.source.provider ? providers.filter(({ name }) => name === provider) : providers}
              none={bridge?.source.provider ? undefined : "None"}
              value={provider}
              onChange={(name) => choose({ ...choice, provider: name })}
            />
            <Field label="Method">
              <select value={method} onChange={({ target }) => set({ method: target.value })}>
                {METHODS.map((name) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            </Field>
          </div>
          {bridge ? (
            <Field label="Path and query" hint={`Optional. It is added to ${bridge.url}`}>
              <input
                placeholder="/token?name=value"
                spellCheck={false}
                value={path}
                onChange={({ target }) => set({ path: target.value })}
              />
            </Field>
          ) : (
            <Field label="URL" hint="The gateway sends it. A private address must be in outbound.allow.">
              <input
                type="url"
                required={mayChange}
                placeholder="https://example.com/hooks"
                value={url}
                onChange={({ target }) => set({ url: target.value })}
              />
            </Field>
          )}
          {holdsSecret && (
            <label className="checkbox">
              <input type="checkbox" checked={own} onChange={({ target }) => set({ own: target.checked })} />
              Sign with the bridge's secret
            </label>
          )}
          {canSign && !withOwn && (
            <SecretInput
              label="Secret"
              hint="Without a secret, the request is not signed."
              value={secret}
              onChange={(typed) => set({ secret: typed })}
            />
          )}
          {provider && !canSign && (
            <p className="muted">
              Sluice cannot sign as {providerNamed(provider)?.title ?? provider}, so the request is sent unsigned.
            </p>
          )}
          <HeadersInput value={message.headers} onChange={(headers) => setMessage({ ...message, headers })} />
          <div className="field">
            <span className="caption">Body</span>
            <Code
              exact
              label="Body"
              value={message.body}
              onChange={(body) => setMessage({ ...message, body })}
              maxHeight="22rem"
            />
          </div>
          <div className="row">
            {mayChange && (
              <button className="button primary" disabled={send.isPending}>
                <SendHorizontal />
                Send
              </button>
            )}
            <button type="button" className="button" disabled={sign.isPending} onClick={() => sign.mutate(request)}>
              <PenLine />
              {signing ? "Sign" : "Show as curl"}
            </button>
            {bridge && mayChange && (
              <span className="small muted">This creates a real event, which will be delivered.</span>
            )}
          </div>
        </form>
      </Card>
      <div className="stack" aria-live="polite">
        {(mayChange || !sign.data) && (
          <ReplyCard stale={isStale(send.variables)} sending={send} bridge={bridge?.name} mayChange={mayChange} />
        )}
        {sign.error && <Problem error={sign.error} />}
        {sign.data &&
          (isStale(sign.variables) ? (
            <p className="notice">
              The request has changed. Press {signing ? "Sign" : "Show as curl"} again for its curl command.
            </p>
          ) : (
            <RequestCard request={sign.data} lacksSignature={withOwn} />
          ))}
      </div>
    </div>
  );
}
