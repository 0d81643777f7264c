import { CircleAlert, CirclePause, FileLock, List, Pencil, Send, Workflow } from "lucide-react";
import { useState } from "react";
import { Link, useParams } from "react-router";
import { ApiError } from "../../api/client";
import type { Json } from "../../api/json";
import { useApi, useMayChange } from "../../api/hooks";
import { MASK } from "../../api/types";
import { Ago, AsOf, Async, Card, Copyable, Empty, Facts, Page, Time } from "../../components";
import type { Replies } from "../../generated/api";
import { isMild, statusOf } from "../overview/health";
import { ProblemList } from "../overview/ProblemList";
import { useProblems } from "../overview/problems";
import { useStats, useWindow } from "../overview/stats";
import { Figures, Plots, WindowChoice } from "../overview/Traffic";
import { credentialsOf, senderOf, type Bridge } from "./bridge";
import "./bridges.css";
import { Destinations } from "./Destinations";
import { useProviderTitle, useProviders } from "./editor/forms/providers";
import { BridgeActions } from "./BridgeActions";
import { BridgeUrl, Health, LastEvent } from "./parts";
import { RecentEvents } from "./RecentEvents";
import { Rules } from "./Rules";
import { Sample } from "./Sample";
import { FirstDelivery } from "./setup/FirstDelivery";
import { SenderSteps } from "./setup/SenderSteps";

const back = { to: "/bridges", label: "Bridges" };

export function BridgePage() {
  const { name = "" } = useParams();
  const bridge = useApi<Bridge>(`/bridges/${encodeURIComponent(name)}`, 5000);
  const missing = bridge.error instanceof ApiError && bridge.error.status === 404;
  if (bridge.data && !missing) return <Details key={name} bridge={bridge.data} />;
  return (
    <Page title={name} back={back}>
      {missing ? (
        <Empty title="There is no such bridge">
          If it was deleted, <Link to={`/events?bridge=${encodeURIComponent(name)}`}>its events</Link> are still kept.
        </Empty>
      ) : (
        <Async query={bridge}>{() => null}</Async>
      )}
    </Page>
  );
}

function Details({ bridge }: { bridge: Bridge }) {
  const mayChange = useMayChange();
  const providerTitle = useProviderTitle();
  const [window] = useWindow();
  const stats = useStats(window, bridge.name);
  const figures = stats.data?.bridges[0];
  const events = `/events?bridge=${bridge.name}`;
  const problems = useProblems(bridge.name).data;
  const status = figures && statusOf(figures, problems);
  // The list of problems says more, but leaves out what has just passed, such as attempts that succeeded on a retry.
  const reasons = problems?.data.length === 0 ? (figures?.status_reasons ?? []) : [];
  const actions = (
    <>
      <Link className="button" to={events}>
        <List />
        Events
      </Link>
      {mayChange && (
        <Link className="button" to={`/tester?bridge=${bridge.name}`}>
          <Send /> Open in the tester
        </Link>
      )}
      {mayChange && bridge.managed_by === "api" ? (
        <Link className="button primary" to={`/bridges/${bridge.name}/edit`}>
          <Pencil />
          Edit
        </Link>
      ) : (
        <Link className="button" to={`/bridges/${bridge.name}/edit`}>
          <Workflow />
          View on the canvas
        </Link>
      )}
    </>
  );
  return (
    <Page
      title={bridge.name}
      back={back}
      status={<Health bridge={bridge} status={status} />}
      intro={[bridge.title, bridge.description].filter(Boolean).join(" · ")}
      actions={actions}
    >
      <ProblemList only={bridge.name} bridges={[bridge]} />
      {reasons.length > 0 && (
        <div className={status && isMild(status) ? "notice warn" : "notice bad"}>
          <CircleAlert />
          <ul className="bridge-reasons" aria-label="Reasons">
            <li>
              <strong>Lately</strong>
            </li>
            {reasons.map((reason) => (
              <li key={reason}>{reason}</li>
            ))}
          </ul>
        </div>
      )}
      {!bridge.active && (
        <p className="notice warn">
          <CirclePause />
          This bridge is inactive: senders get 503, and deliveries wait.
        </p>
      )}
      {bridge.managed_by === "file" && (
        <p className="notice info">
          <FileLock />
          This bridge is in the configuration file, so it is read-only here. Change it there.
        </p>
      )}
      <Card title="Source" actions={<BridgeActions bridge={bridge} />}>
        <div className="stack">
          <BridgeUrl bridge={bridge} />
          <Facts
            facts={{
              [bridge.source.provider ? "Provider" : "Authentication"]: senderOf(bridge, providerTitle),
              "Also receives at": [bridge.source.aliases ?? []].flat().join(", "),
              "Last event": figures && <LastEvent at={figures.last_event_at} />,
              "Last changed": bridge.updated_at && <Time at={bridge.updated_at} />,
            }}
          />
          {figures && <Setup bridge={bridge} hasEvents={figures.last_event_at !== null} />}
          <OldSecrets bridge={bridge} />
          {!bridge.source.secret && <HandshakeToken bridge={bridge} />}
        </div>
      </Card>
      <div className="row between">
        <WindowChoice />
        <AsOf at={stats.data?.to ?? 0} />
      </div>
      <Async query={stats}>
        {(all) => (
          <>
            <Figures stats={all} bridge={bridge.name} />
            <Destinations bridge={bridge} window={window} />
            <RecentEvents bridge={bridge.name} />
            <Rules bridge={bridge} />
            <Plots stats={all} />
          </>
        )}
      </Async>
      <Sample bridge={bridge} />
    </Page>
  );
}

/** It stays once the first event has come, to say what became of it. */
function Setup({ bridge, hasEvents }: { bridge: Bridge; hasEvents: boolean }) {
  const [isNew] = useState(!hasEvents);
  return (
    isNew && (
      <>
        <SenderSteps url={bridge.url} provider={bridge.source.provider} />
        <FirstDelivery bridge={bridge.name} provider={bridge.source.provider} filters={bridge.filters as Json} />
      </>
    )
  );
}

function OldSecrets({ bridge }: { bridge: Bridge }) {
  const old = useApi<Replies["GET /bridges/{name}/old-secrets"]>(`/bridges/${bridge.name}/old-secrets`, 5000).data
    ?.data;
  return old?.map(({ credential, valid_until }) => (
    <p key={credential} className="notice info">
      <span>
        {credentialsOf(bridge).find(({ key }) => key === credential)?.label ?? credential} was rotated. The old value is
        valid until <Time at={valid_until} /> (<Ago at={valid_until} />
        ).
      </span>
    </p>
  ));
}

/** The gateway shows the key from a handshake only when a person must paste it back into the sender's settings. */
function HandshakeToken({ bridge }: { bridge: Bridge }) {
  const provider = useProviders().data?.data.find(({ name }) => name === bridge.source.provider);
  const path = provider?.secret === "from_handshake" ? `/bridges/${bridge.name}/handshake-key` : null;
  const key = useApi<Replies["GET /bridges/{name}/handshake-key"]>(path, 5000).data?.key;
  if (!key || key === MASK) return null;
  return <Facts facts={{ [`Token to paste into ${provider?.title}`]: <Copyable text={key} label="the token" /> }} />;
}
