import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "../../api/client";
import { formatJson, parseJson } from "../../api/json";
import { Badge, Choice, Problem } from "../../components";
import { Code } from "../../components/Code";

import type { TransformResult, Transformation } from "../../generated/api";
import { ItemDialog, type Named } from "./ItemDialog";
import { EditOrDelete, List, UsedBy } from "./List";

const STARTERS = {
  jsonata: '{"id": id}',
  jmespath: "{id: id}",
  javascript: "addHandler('transform', (request) => {\n  return request;\n});",
  fields: '{\n  "id": "body.id"\n}',
};
type Kind = keyof typeof STARTERS;
const KINDS = Object.keys(STARTERS) as Kind[];

const kindOf = (item?: Transformation): Kind => KINDS.find((kind) => item?.[kind] != null) ?? "jsonata";

function textOf(item: Transformation): string {
  const source = item[kindOf(item)];
  return typeof source === "string" ? source : formatJson(source, 2);
}

export function Transformations() {
  const [editing, setEditing] = useState<Transformation | "new">();
  return (
    <>
      <List<Transformation>
        noun="transformation"
        path="/transformations"
        columns={["Name", "Kind", "Definition", "Used by"]}
        onNew={() => setEditing("new")}
        about={
          <>
            Destinations can share a transformation by its name: <code>{"transform: {use: NAME}"}</code>.
          </>
        }
      >
        {(item) => (
          <tr key={item.name}>
            <td>
              <strong>{item.name}</strong>
              <div className="muted small">{item.description}</div>
            </td>
            <td>
              <Badge>{kindOf(item)}</Badge>
            </td>
            <td>
              <details style={{ maxWidth: "24rem" }}>
                <summary className="mono clip">{textOf(item).slice(0, 80)}</summary>
                <pre>{textOf(item)}</pre>
              </details>
            </td>
            <td>
              <UsedBy item={item} />
            </td>
            <td>
              <EditOrDelete path="/transformations" item={item} onEdit={() => setEditing(item)} />
            </td>
          </tr>
        )}
      </List>
      {editing && (
        <ItemDialog
          wide
          noun="transformation"
          name={editing === "new" ? undefined : editing.name}
          formOf={formOf}
          bodyOf={bodyOf}
          onClose={() => setEditing(undefined)}
        >
          {(form, change) => <Definition form={form} change={change} />}
        </ItemDialog>
      )}
    </>
  );
}

interface TransformationForm extends Named {
  kind: Kind;
  texts: Record<Kind, string>;
  language: Transformation["language"];
}

const formOf = (item?: Transformation): TransformationForm => ({
  name: item?.name ?? "",
  description: item?.description ?? "",
  kind: kindOf(item),
  texts: { ...STARTERS, ...(item && { [kindOf(item)]: textOf(item) }) },
  language: item?.language,
});

const bodyOf = ({ kind, texts, language }: TransformationForm) =>
  kind === "fields" ? { fields: parseJson(texts.fields), language } : { [kind]: texts[kind] };

function Definition({
  form,
  change,
}: {
  form: TransformationForm;
  change: (part: Partial<TransformationForm>) => void;
}) {
  const { kind, texts } = form;
  const [sample, setSample] = useState('{\n  "id": "order_1",\n  "total": 42\n}');
  const trial = useMutation({
    mutationFn: async (tried: { form: TransformationForm; sample: string }) =>
      api<TransformResult>("POST", "/transforms/test", { transform: bodyOf(tried.form), body: tried.sample }),
  });
  const tried = trial.variables;
  const stale =
    tried && (tried.sample !== sample || tried.form.kind !== kind || tried.form.texts[kind] !== texts[kind]);
  const problem = trial.error ?? trial.data?.error;
  return (
    <>
      <Choice label="Kind" options={KINDS} value={kind} onChange={(kind) => change({ kind })} />
      <Code
        key={kind}
        label="Definition"
        language={kind === "javascript" ? kind : kind === "fields" ? "json" : "text"}
        value={texts[kind]}
        onChange={(text) => change({ texts: { ...texts, [kind]: text } })}
        maxHeight="16rem"
      />
      <div className="row between">
        <h3>Try it on a body</h3>
        <button
          type="button"
          className="button"
          disabled={trial.isPending}
          onClick={() => trial.mutate({ form, sample })}
        >
          Try it
        </button>
      </div>
      <div className="grid">
        <Code label="Sample body" value={sample} onChange={setSample} maxHeight="12rem" />
        {stale ? (
          <p className="muted">It has changed since you tried it.</p>
        ) : problem ? (
          <Problem error={problem} />
        ) : trial.data?.skipped ? (
          <p className="notice">The event would be skipped.</p>
        ) : (
          trial.data && <Code label="Result" value={formatJson(trial.data.body, 2)} maxHeight="12rem" />
        )}
      </div>
    </>
  );
}
