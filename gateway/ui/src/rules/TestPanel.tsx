import { useMutation } from "@tanstack/react-query";
import { History, Radio } from "lucide-react";
import { useEffect, useEffectEvent, useState } from "react";
import { api } from "../api/client";
import { useApi, useMayChange } from "../api/hooks";
import { Loading, MaskNotice, Problem, plural, toast } from "../components";
import { Code } from "../components/Code";
import type { SampleCapture } from "../generated/api";
import { HeadersInput } from "./HeadersInput";
import { useTestResult, useDraft } from "./hooks";
import { capturePath, latestEvent, toSample, type Sample } from "./sample";
import { isObject, objectOf, textOf, tryJson } from "./values";
import { EventVerdict, type TestResult } from "./Verdicts";

interface TestPanelProps {
  /** The definition as it is being edited. */
  bridge: unknown;
  sample: Sample;
  /** What one should know about the sample. */
  note?: string;
  onSample: (sample: Sample) => void;
}

/** Runs a sample through a definition, whenever either changes. Nothing is stored or sent. */
export function TestPanel({ bridge, sample, note, onSample }: TestPanelProps) {
  const name = textOf(objectOf(bridge).name) || "new-bridge";
  const { data, error, refetch } = useTestResult<TestResult>(`/bridges/${encodeURIComponent(name)}/test`, {
    ...sample,
    bridge: { ...objectOf(bridge), name },
  });
  const [text, setText] = useDraft(
    sample.body,
    (body) => textOf(body, 2),
    (body) => onSample({ ...sample, body }),
  );
  const edit = (typed: string) => {
    const json = tryJson(typed);
    setText(typed, { value: isObject(json) || Array.isArray(json) ? json : typed });
  };
  return (
    <div className="grid">
      <div className="rules">
        <div className="row between">
          <h3>Sample</h3>
          <SampleButtons key={name} name={name} onSample={onSample} />
        </div>
        {note && <p className="small muted">{note}</p>}
        <Code label="Sample body" value={text} onChange={edit} maxHeight="20rem" />
        <HeadersInput value={sample.headers} onChange={(headers) => onSample({ ...sample, headers })} />
      </div>
      <section className="rules" aria-label="What would happen">
        <h3>What would happen</h3>
        {error ? (
          <Problem error={error} retry={refetch} />
        ) : !data ? (
          <Loading />
        ) : (
          <>
            <MaskNotice of={data}>Rules saw the sample that way too.</MaskNotice>
            {data.events && <p className="muted">It is split into {plural(data.count ?? 0, "event")}.</p>}
            {(data.events ?? [data]).map((event, index) => (
              <EventVerdict key={index} event={event} />
            ))}
          </>
        )}
        <p className="small muted">Nothing is stored or sent, and the signature is not checked.</p>
      </section>
    </div>
  );
}

/** Nothing for a bridge that is not saved yet. */
function SampleButtons({ name, onSample }: { name: string; onSample: (sample: Sample) => void }) {
  const [waiting, setWaiting] = useState(false);
  const mayChange = useMayChange();
  const { data: capture, refetch } = useApi<SampleCapture>(capturePath(name), waiting ? 1000 : undefined);
  const onError = (error: Error) => toast(error.message, "bad");
  const latest = useMutation({
    mutationFn: () => latestEvent(name),
    onError,
    onSuccess: (found) => (found ? onSample(found) : toast("This bridge has no recent event to use.", "bad")),
  });
  const arm = useMutation({
    mutationFn: async (on: boolean) => {
      await api(on ? "POST" : "DELETE", capturePath(name));
      await refetch();
      setWaiting(on);
    },
    onError,
  });
  const arrived = useEffectEvent(() => {
    setWaiting(false);
    if (!capture?.sample) return;
    onSample(toSample(capture.sample));
    toast("Captured a request.");
  });
  const over = waiting && capture?.status !== "waiting";
  useEffect(() => {
    if (over) arrived();
  }, [over]);
  return (
    capture && (
      <div className="row">
        <button type="button" className="button" disabled={latest.isPending} onClick={() => latest.mutate()}>
          <History />
          Use latest event
        </button>
        {mayChange && (
          <button type="button" className="button" disabled={arm.isPending} onClick={() => arm.mutate(!waiting)}>
            <Radio />
            {waiting ? "Stop waiting" : "Capture next"}
          </button>
        )}
        {waiting && (
          <span className="small muted" role="status">
            Waiting for a request…
          </span>
        )}
      </div>
    )
  );
}
