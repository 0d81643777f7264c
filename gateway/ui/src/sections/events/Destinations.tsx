import { useApi } from "../../api/hooks";
import type { Bridge } from "./types";

export const useBridge = (name: string | undefined) =>
  useApi<Bridge>(name ? `/bridges/${encodeURIComponent(name)}` : null);

export const destinationsOf = (bridge: Bridge | undefined): string[] =>
  [bridge?.destinations ?? []].flat().map(({ name }) => name);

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
  const all = destinationsOf(useBridge(bridge).data);
  const ticked = chosen ?? all;
  const toggle = (name: string) => {
    const next = ticked.includes(name) ? ticked.filter((other) => other !== name) : [...ticked, name];
    onChange(next.length === all.length ? null : next);
  };
  return (
    all.length > 0 && (
      <fieldset className="event-picker">
        <legend>Offer to</legend>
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
