import { useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import { PLAIN, ownSample, toSample, valuesOf, type Sample } from "../../../rules/sample";
import { ENVELOPE_ONLY } from "../setup/samples";
import { textAt, type Definition } from "./definition";
import { chosenTypes } from "./forms/eventTypeFilter";
import { useProvider } from "./forms/providers";

/**
 * The sample that was chosen or edited. Until then: the bridge's captured sample, else its latest event, else its provider's
 * sample of a type that the filter lets through, else a plain one.
 *
 * @param name absent for a new bridge
 */
export function useSample(name: string | undefined, draft: Definition) {
  const provider = useProvider(textAt(draft, ["source", "provider"]));
  /** A sample of the provider's lasts only as long as that provider is the bridge's. */
  const [chosen, setChosen] = useState<{ sample: Sample } | { type: string }>();
  const own = useQuery({
    queryKey: ["own sample", name],
    // It is no error that there is none.
    queryFn: () => ownSample(name ?? "").catch(() => null),
    enabled: !!name,
    staleTime: Infinity,
    gcTime: 0,
  }).data;
  const eventOf = (wanted: string) => provider?.event_types.find(({ type }) => type === wanted);
  const picked = chosen && "type" in chosen ? eventOf(chosen.type) : undefined;
  const given = chosen && "sample" in chosen ? chosen.sample : picked ? undefined : own;
  const event = given
    ? undefined
    : (picked ?? chosenTypes(draft.filters).map(eventOf).find(Boolean) ?? provider?.event_types[0]);
  const sample = useMemo(() => given ?? (event?.sample ? toSample(event.sample) : PLAIN), [given, event]);
  return {
    sample,
    sampleNote: event?.envelope_only ? ENVELOPE_ONLY : undefined,
    setSample: (next: Sample) => setChosen({ sample: next }),
    setSampleType: (type: string) => setChosen({ type }),
    paths: useMemo(() => [...valuesOf(sample).keys()], [sample]),
  };
}
