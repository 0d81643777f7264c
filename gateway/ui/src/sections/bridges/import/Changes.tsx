import { formatJson } from "../../../api/json";
import { Badge, Copyable, plural } from "../../../components";
import { Diff } from "../../../components/Diff";
import type { AppliedChange, Replies } from "../../../generated/api";

export type Applied = Replies["POST /bridges/apply"];

const TONES = { create: "good", update: "info", delete: "bad" } as const;

/** What an import changed or, in a dry run, would change. */
export function Changes({ applied: { changes, unchanged, kept, warnings, dry_run: dryRun } }: { applied: Applied }) {
  return (
    <>
      <p role="status">
        <strong>
          {plural(changes.length, "change")} {dryRun ? "to make" : "made"}.
        </strong>{" "}
        <span className="muted">
          {unchanged.length > 0 && `Equal already: ${unchanged.join(", ")}. `}
          {kept.length > 0 && `Not in the file, and kept: ${kept.join(", ")}.`}
        </span>
      </p>
      {changes.map((change) => (
        <Change key={`${change.kind} ${change.name}`} change={change} dryRun={dryRun} />
      ))}
      {warnings.map(({ key, message }) => (
        <p key={key + message} className="notice warn">
          {key}: {message}
        </p>
      ))}
    </>
  );
}

function Change({ change, dryRun }: { change: AppliedChange; dryRun: boolean }) {
  const { kind, name, action, differences, cancelled = {}, stranded = {}, generated = {} } = change;
  const before = Object.fromEntries(differences.map(({ key, before }) => [key, before]));
  // Credentials are masked, so one that differs looks the same on both sides.
  const after = Object.fromEntries(
    differences.map(({ key, before, after }) => [
      key,
      formatJson(before) === formatJson(after) ? "a different credential" : after,
    ]),
  );
  const waiting = (counts: Record<string, number>, fate: string) =>
    Object.entries(counts).map(([destination, count]) => (
      <p key={destination} className="text-warn">
        {plural(count, "waiting delivery", "waiting deliveries")} to {destination} {dryRun ? "would" : "will"} {fate}.
      </p>
    ));
  return (
    <section className="stack" aria-label={`${kind} ${name}`}>
      <h3 className="row">
        <Badge tone={TONES[action]}>{dryRun ? action : `${action}d`}</Badge> {kind} {name}
      </h3>
      {dryRun && action === "update" && <Diff label={`Changes to the ${kind} ${name}`} before={before} after={after} />}
      {waiting(cancelled, "be cancelled")}
      {waiting(stranded, "fail after max_age, unless that destination comes back")}
      {Object.entries(generated).map(([key, value]) => (
        <div key={key}>
          <p className={value === null ? "muted" : "text-warn"}>
            <code>{key}</code>{" "}
            {value === null ? "would be generated." : "was generated. Copy it now: it is not shown again."}
          </p>
          {value !== null && <Copyable text={value} label={`${key} of ${name}`} />}
        </div>
      ))}
    </section>
  );
}
