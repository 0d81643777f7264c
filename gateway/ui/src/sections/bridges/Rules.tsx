import { formatJson, type Json } from "../../api/json";
import { Card, Facts } from "../../components";
import { objectOf } from "../../rules/values";
import { SETTINGS, fieldsOf, type Section } from "../../settings/declarations";
import { destinationsOf, type Bridge } from "./bridge";

const LONGEST_IN_A_LINE = 90;

/** What the rest of the page shows already. */
const SHOWN_ELSEWHERE = [
  "name",
  "tenant",
  "title",
  "description",
  "active",
  "source",
  "destinations",
  "provider",
  "auth",
  "aliases",
  "url",
  "paused",
];

/** Every setting that decides what becomes of an event, in the order in which an event meets them. */
export function Rules({ bridge }: { bridge: Bridge }) {
  const groups = [
    {
      title: "Every event",
      facts: { ...settingsOf(SETTINGS.source, bridge.source), ...settingsOf(SETTINGS.bridge, bridge) },
      otherwise: "Every verified event passes.",
    },
    ...destinationsOf(bridge).map((destination) => ({
      title: `To ${destination.name}`,
      facts: settingsOf(SETTINGS.destination, destination),
      otherwise: "Every event that passes is queued for it, with the default retries.",
    })),
  ];
  return (
    <Card title="Rules">
      <div className="stack bridge-rules">
        {groups.map(({ title, facts, otherwise }) => (
          <div key={title}>
            <h3>{title}</h3>
            {Object.keys(facts).length > 0 ? <Facts facts={facts} /> : <p className="muted">{otherwise}</p>}
          </div>
        ))}
      </div>
    </Card>
  );
}

function settingsOf(section: Section, definition: unknown) {
  const values = objectOf(definition);
  return Object.fromEntries(
    fieldsOf(section, definition)
      .filter(({ key, secret }) => values[key] != null && !secret && !SHOWN_ELSEWHERE.includes(key))
      .map(({ key, title }) => [title, <Value key={key} value={values[key]} />]),
  );
}

function Value({ value }: { value: Json | undefined }) {
  const text = typeof value === "string" ? value : formatJson(value, 1).replace(/\n\s*/g, " ");
  if (text.length <= LONGEST_IN_A_LINE) return <code>{text}</code>;
  return (
    <details>
      <summary>
        <code>{text.slice(0, LONGEST_IN_A_LINE)}…</code>
      </summary>
      <pre>{typeof value === "string" ? value : formatJson(value, 2)}</pre>
    </details>
  );
}
