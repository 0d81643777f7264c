import { useApi } from "../../api/hooks";
import { destinationsOf, type Bridge } from "../bridges/bridge";

export const useBridge = (name: string | undefined) =>
  useApi<Bridge>(name ? `/bridges/${encodeURIComponent(name)}` : null);

export const destinationNames = (bridge: Bridge | undefined): string[] =>
  (bridge ? destinationsOf(bridge) : []).map(({ name }) => name);

/** @param chosen null for all of them */
export function DestinationPicker({
  bridge,
  chosen,
  onChange,
}: {
  bridge: string;
  chosen: string[] | null;
  onChange: (chosen: string[] | null) => void;
}) {
  const definition = useBridge(bridge).data;
  // A disabled one gets only dead letters.
  const all = (definition ? destinationsOf(definition) : [])
    .filter(({ enabled }) => String(enabled) !== "false")
    .map(({ name }) => name);
  const ticked = chosen ?? all;
  const toggle = (name: string) => {
    const next = ticked.includes(name) ? ticked.filter((other) => other !== name) : [...ticked, name];
    onChange(next.length === all.length ? null : next);
  };
  return (
    all.length > 0 && (
      <fieldset className="event-picker">
        <legend>Replay to</legend>
        {all.map((name) => (
          <label key={name} className="row">
            <input type="checkbox" checked={ticked.includes(name)} onChange={() => toggle(name)} />
            {name}
          </label>
        ))}
      </fieldset>
    )
  );
}
