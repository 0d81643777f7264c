import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "../api/client";
import { formatJson, parseJson, type Json } from "../api/json";
import { usePaused } from "../api/usePaused";

/**
 * What is being typed for a value, which may be unfinished. It is read from the value again only when someone else
 * changes that. The setter takes the new draft and, if it stands for another value, that value.
 */
export function useDraft<Value, Draft>(
  value: Value,
  read: (value: Value) => Draft,
  onChange?: (value: Value) => void,
): [Draft, (draft: Draft, meaning?: { value: Value }) => void] {
  const text = formatJson(value);
  const [state, setState] = useState(() => ({ draft: read(value), seen: text, sent: text }));
  if (text !== state.seen) setState({ draft: text === state.sent ? state.draft : read(value), seen: text, sent: text });
  return [
    state.draft,
    (draft, meaning) => {
      const sent = meaning ? formatJson(meaning.value) : state.sent;
      setState({ draft, seen: text, sent });
      if (meaning && (sent !== text || sent !== state.sent)) onChange?.(meaning.value);
    },
  ];
}

/** A POST that changes nothing, asked again once typing pauses; none while the body is null. */
export function useTestResult<T>(path: string, body: unknown): UseQueryResult<T> {
  const [settledPath, settledBody] = parseJson<[string, Json]>(usePaused(formatJson([path, body])));
  return useQuery({
    queryKey: [settledPath, formatJson(settledBody)],
    queryFn: ({ signal }) => api<T>("POST", settledPath, settledBody, {}, signal),
    enabled: settledBody !== null,
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
}
