import { Link } from "react-router";
import { withQuery } from "../../api/client";
import { Ago, Copyable, Status, Time } from "../../components";
import type { BridgeStatus } from "../overview/health";
import { formatTally, type Tally } from "../overview/problems";
import { checksOf, type Bridge } from "./bridge";

/** Either may still be loading. */
export function Health({ bridge, status }: { bridge?: Bridge; status?: BridgeStatus }) {
  const shown = bridge?.active === false ? "inactive" : bridge?.error ? "failing" : status;
  return shown && <Status status={shown} />;
}

export function LastEvent({ at }: { at: string | null }) {
  return at ? <Ago at={at} /> : "never";
}

/** A count of failed deliveries, which leads to them. */
export function Failed({ tally, bridge, destination }: { tally?: Tally; bridge: string; destination?: string }) {
  if (!tally?.count) return formatTally(tally);
  return (
    <Link className="text-bad" to={withQuery("/events", { bridge, destination, delivery_status: "failed" })}>
      {formatTally(tally)}
    </Link>
  );
}

export function NextAttempt({ at }: { at: string }) {
  return (
    <span>
      Next try at <Time at={at} /> (<Ago at={at} />)
    </span>
  );
}

export function BridgeUrl({ bridge }: { bridge: Bridge }) {
  return (
    <div>
      <Copyable text={bridge.url} label={`the URL of ${bridge.name}`} />
      {checksOf(bridge).some(({ type }) => type === "path_token") && (
        <p className="muted small">The sender must add a slash and its token to this URL. The token is hidden here.</p>
      )}
    </div>
  );
}
