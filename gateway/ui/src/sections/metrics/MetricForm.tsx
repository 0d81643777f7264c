import { useParams } from "react-router";
import { useMayChange, useMe, useVersioned } from "../../api/hooks";
import { Async, Page } from "../../components";
import { useItemForm, type ItemKind, type Opening } from "../../components/useItemForm";
import type { Metric } from "../../generated/api";
import { draftOf, settingsOf, type Draft } from "./draft";
import { MetricFields } from "./MetricFields";
import { MetricPreview } from "./MetricPreview";
import { METRICS, metricPath } from "./model";

const METRIC: ItemKind<Metric, Draft> = {
  what: "metric",
  path: METRICS,
  draftOf,
  definitionOf: settingsOf,
  pageOf: (metric) => (metric ? metricPath(metric.metric_id) : METRICS),
};

export function NewMetric() {
  return (
    <Page title="New metric" back={{ to: METRICS, label: "Metrics" }}>
      <MetricForm opening={{ blank: draftOf() }} />
    </Page>
  );
}

export function EditMetric() {
  const path = metricPath(useParams().id ?? "");
  const query = useVersioned<Metric>(path);
  return (
    <Page title="Edit metric" back={{ to: path, label: query.data?.value.name ?? "Metric" }}>
      <Async query={query}>{(stored) => <MetricForm key={path} opening={{ path, stored }} />}</Async>
    </Page>
  );
}

function MetricForm({ opening }: { opening: Opening<Metric, Draft> }) {
  const form = useItemForm(METRIC, opening);
  const [me, mayChange] = [useMe(), useMayChange()];
  if (me && !mayChange) return <p className="notice">Your key may read metrics, but not change them.</p>;
  return (
    <>
      <form className="metric-editor" onSubmit={form.onSubmit}>
        <div className="stack">
          {form.restored}
          <MetricFields
            key={form.version}
            draft={form.draft}
            change={(changes) => form.setDraft({ ...form.draft, ...changes })}
          />
        </div>
        <MetricPreview settings={settingsOf(form.draft)} />
        <div className="stack">
          {form.problem}
          <div className="row end">{form.buttons}</div>
        </div>
      </form>
      {form.conflict}
    </>
  );
}
