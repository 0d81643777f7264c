import { useState } from "react";
import { Dialog } from "../../../../components";
import { indentJson } from "../../../../components/body/indent";
import { Code } from "../../../../components/Code";
import { ENVELOPE_ONLY, type EventType } from "../../setup/samples";
import "../../setup/setup.css";
import { useEditing } from "../context";
import { textAt, valueAt } from "../definition";
import { chosenTypes, withTypes } from "./eventTypeFilter";
import { useProvider } from "./providers";
import { useSetting } from "./Setting";

/** Writes one of the bridge's conditions. Nothing for a sender whose event types are not known. */
export function EventTypePicker() {
  const { draft, readOnly, setSampleType } = useEditing();
  const filters = useSetting(["filters"]);
  const split = useSetting(["source", "split"]);
  const [shown, show] = useState<EventType>();
  const provider = useProvider(textAt(draft, ["source", "provider"]));
  if (!provider?.event_types.length) return null;
  // Otherwise no event would have one of these types, and a filter on them would stop every event.
  const filterable = provider.has_event_type && valueAt(draft, ["source", "event_type"]) === undefined;
  const chosen = chosenTypes(filters.value);
  function toggle(type: string, on: boolean) {
    const next = on ? [...chosen, type] : chosen.filter((other) => other !== type);
    filters.set(withTypes(filters.value, next));
    setSampleType(next.at(-1) ?? type);
  }
  const sample = shown?.sample;
  return (
    <div className="field" role="group" aria-label="Event types">
      <p className="small muted">
        {filterable
          ? `Common event types of ${provider.title}. Leave them all clear to let every type through.`
          : `Common events of ${provider.title}. These names are not this bridge's event types, so filter by a sample's fields.`}
      </p>
      <div className="event-types">
        {provider.event_types.map((event) => (
          <div key={event.type} className="row between">
            <label className="checkbox">
              {filterable && (
                <input
                  type="checkbox"
                  disabled={readOnly}
                  checked={chosen.includes(event.type)}
                  onChange={({ target }) => toggle(event.type, target.checked)}
                />
              )}
              <span>
                <code>{event.type}</code> <span className="small muted event-type-meaning">{event.description}</span>
              </span>
            </label>
            <button
              type="button"
              className="button quiet"
              aria-label={`Sample of ${event.type}`}
              onClick={() => show(event)}
            >
              Sample
            </button>
          </div>
        ))}
      </div>
      {chosen.length > 0 && provider.split && split.value === undefined && (
        <div className="notice warn">
          <span className="grow">
            {provider.title} sends events in batches. A batch of several types has no type, so this filter would stop
            all of it.
          </span>
          <button type="button" className="button" disabled={readOnly} onClick={() => split.set(provider.split)}>
            Split batches
          </button>
        </div>
      )}
      {sample && (
        <Dialog wide title={`A sample of ${shown.type}`} onClose={() => show(undefined)}>
          {shown.envelope_only && <p className="muted">{ENVELOPE_ONLY}</p>}
          <Code label="The sample's body" value={indentJson(sample.body) ?? sample.body} />
          <div className="row end">
            <button
              type="button"
              className="button primary"
              onClick={() => {
                setSampleType(shown.type);
                show(undefined);
              }}
            >
              Try the rules on it
            </button>
          </div>
        </Dialog>
      )}
    </div>
  );
}
