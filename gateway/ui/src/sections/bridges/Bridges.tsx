import { ArrowRight, Plus, Search, Upload, Waypoints } from "lucide-react";
import { Suspense, lazy, useState } from "react";
import { Link } from "react-router";
import { useMayChange } from "../../api/hooks";
import { useParameter } from "../../api/useParameter";
import { Async, Badge, Choice, Empty, Page, Problem, formatCount, plural } from "../../components";
import type { BridgeHealth, Troubles } from "../../generated/api";
import { isMild, isUnhealthy, statusOf } from "../overview/health";
import { failedNow, useProblems } from "../overview/problems";
import { useStats } from "../overview/stats";
import { destinationsOf, senderOf, useBridges, type Bridge } from "./bridge";
import "./bridges.css";
import { addressOf } from "./editor/forms/destinations";
import { useProviderTitle } from "./editor/forms/providers";
import { BridgeUrl, Failed, Health, LastEvent } from "./parts";

const ImportDialog = lazy(() => import("./import/ImportDialog"));

const CARDS_AT_ONCE = 48;

const textOf = (bridge: Bridge, providerTitle: (name: string) => string) =>
  [
    bridge.name,
    bridge.title,
    bridge.description,
    bridge.source.provider,
    senderOf(bridge, providerTitle),
    ...destinationsOf(bridge).flatMap((destination) => [destination.name, addressOf(destination)]),
  ]
    .join(" ")
    .toLowerCase();

export function Bridges() {
  const bridges = useBridges();
  const [importing, setImporting] = useState(false);
  const create = useMayChange() && (
    <>
      <button type="button" className="button" onClick={() => setImporting(true)}>
        <Upload />
        Import
      </button>
      <Link className="button primary" to="/new-bridge">
        <Plus />
        New bridge
      </Link>
    </>
  );
  return (
    <Page
      title="Bridges"
      intro="A bridge receives webhooks from one sender and delivers them to its destinations. Received and delivered cover the last 24 hours."
      actions={create}
    >
      <Async
        query={bridges}
        empty={
          <Empty title="No bridges yet" icon={Waypoints}>
            Create one here, or add it to the configuration file.
          </Empty>
        }
      >
        {(all) => <Cards bridges={all} />}
      </Async>
      <Suspense>{importing && <ImportDialog onClose={() => setImporting(false)} />}</Suspense>
    </Page>
  );
}

function Cards({ bridges }: { bridges: Bridge[] }) {
  const stats = useStats("24h");
  const problems = useProblems().data;
  const providerTitle = useProviderTitle();
  const [search, setSearch] = useParameter("q");
  const [show, setShow] = useParameter("show", "all");
  const [most, setMost] = useState(CARDS_AT_ONCE);
  const figures = new Map(stats.data?.bridges.map((row) => [row.bridge, row]));
  const unhealthy = new Set(
    stats.data?.bridges.filter((row) => isUnhealthy(statusOf(row, problems))).map((row) => row.bridge),
  );
  const words = search.toLowerCase().split(/\s+/);
  const found = bridges
    .filter(({ name, error, active }) =>
      show === "unhealthy" ? error || unhealthy.has(name) : show !== "inactive" || !active,
    )
    .filter((bridge) => words.every((word) => textOf(bridge, providerTitle).includes(word)))
    .sort((a, b) => a.name.localeCompare(b.name));
  return (
    <>
      <div className="row">
        <input
          type="search"
          className="bridge-search"
          aria-label="Search bridges"
          placeholder="Search by name, provider or destination"
          // The URL follows a keystroke a moment later, so it sets the text only when nobody is typing.
          ref={(input) => {
            if (input && input !== document.activeElement) input.value = search;
          }}
          onChange={(event) => setSearch(event.target.value)}
        />
        <Choice label="Show" options={["all", "unhealthy", "inactive"]} value={show} onChange={setShow} />
        <span className="muted" role="status">
          {plural(found.length, "bridge")}
        </span>
      </div>
      {stats.error && <Problem error={stats.error} retry={stats.refetch} />}
      {found.length === 0 && <Empty title="No bridge matches" icon={Search} />}
      <div className="bridge-cards">
        {found.slice(0, most).map((bridge) => (
          <BridgeCard key={bridge.name} bridge={bridge} figures={figures.get(bridge.name)} problems={problems} />
        ))}
      </div>
      {found.length > most && (
        <div className="more">
          <button type="button" className="button" onClick={() => setMost(most + CARDS_AT_ONCE)}>
            Show more
          </button>
        </div>
      )}
    </>
  );
}

function BridgeCard({ bridge, figures, problems }: { bridge: Bridge; figures?: BridgeHealth; problems?: Troubles }) {
  const providerTitle = useProviderTitle();
  const status = figures && statusOf(figures, problems);
  const reason =
    bridge.error ?? problems?.data.find((one) => one.bridge === bridge.name)?.title ?? figures?.status_reasons[0];
  const count = (name: "received" | "delivered") => (figures ? formatCount(figures[name]) : "–");
  return (
    <article className="card stack bridge-card" aria-label={bridge.name}>
      <header>
        <span className="bridge-initial" aria-hidden>
          {(bridge.source.provider ?? bridge.name)[0]}
        </span>
        <div className="grow">
          <h2 className="clip">
            <Link to={`/bridges/${bridge.name}`}>{bridge.name}</Link>
          </h2>
          <p className="muted small clip">{bridge.title ?? bridge.description}</p>
        </div>
        <Health bridge={bridge} status={status} />
      </header>
      <div className="row small muted">
        <Badge>{senderOf(bridge, providerTitle)}</Badge>
        <ArrowRight />
        <span className="grow clip">
          {destinationsOf(bridge)
            .map(({ name }) => name)
            .join(", ") || "no destinations"}
        </span>
        {bridge.managed_by === "file" && <Badge tone="info">file, read-only</Badge>}
      </div>
      <BridgeUrl bridge={bridge} />
      {reason && <p className={status && isMild(status) ? "small text-warn" : "small text-bad"}>{reason}</p>}
      <dl>
        <div>
          <dt>Received</dt>
          <dd>{count("received")}</dd>
        </div>
        <div>
          <dt>Delivered</dt>
          <dd>{count("delivered")}</dd>
        </div>
        <div>
          <dt>Failed now</dt>
          <dd>
            <Failed tally={failedNow(problems, bridge.name)} bridge={bridge.name} />
          </dd>
        </div>
        <div>
          <dt>Last event</dt>
          <dd>{figures ? <LastEvent at={figures.last_event_at} /> : "–"}</dd>
        </div>
      </dl>
    </article>
  );
}
