import type { ReactNode } from "react";
import { useMe, useVersioned } from "../../api/hooks";
import { Async } from "../../components";
import { useItemForm, type ItemKind, type Opening } from "../../components/useItemForm";
import { useSecretNames } from "../../rules/completion";
import { Suggestions } from "../../rules/inputs";
import type { JsonObject } from "../../rules/values";
import { SECRET_NAMES } from "../../settings/SettingInput";
import "../metrics/metrics.css";
import "./alerts.css";
import { TestButton } from "./TestButton";

/** What sets the form of an alert apart from that of a shared channel. */
export interface Kind extends ItemKind<JsonObject, JsonObject> {
  definitionOf: (draft: JsonObject) => JsonObject;
  Fields: (props: FieldsProps) => ReactNode;
}

export interface FieldsProps {
  draft: JsonObject;
  /** What the draft began from; undefined for a new one. */
  opened?: JsonObject;
  onChange: (draft: JsonObject) => void;
  problemAt: (key: string) => string | undefined;
}

export function StoredForm({ kind, name }: { kind: Kind; name: string }) {
  const path = `${kind.path}/${encodeURIComponent(name)}`;
  const query = useVersioned<JsonObject>(path);
  return (
    <Async query={query}>
      {(stored) =>
        stored.value.managed_by === "file" ? (
          <p className="notice">This {kind.what} is from the configuration file. Change it there.</p>
        ) : (
          <DefinitionForm key={path} kind={kind} opening={{ path, stored }} />
        )
      }
    </Async>
  );
}

export function DefinitionForm({ kind, opening }: { kind: Kind; opening: Opening<JsonObject, JsonObject> }) {
  const form = useItemForm(kind, opening);
  const me = useMe();
  const secrets = useSecretNames();
  if (me?.role === "viewer") return <p className="notice">Your key may read {kind.what}s, but not change them.</p>;
  return (
    <>
      <form className="stack record-form" onSubmit={form.onSubmit}>
        {form.restored}
        <kind.Fields
          key={form.version}
          draft={form.draft}
          opened={form.opened}
          onChange={form.setDraft}
          problemAt={form.problemAt}
        />
        <Suggestions id={SECRET_NAMES} words={secrets.map((secret) => `{{${secret}}}`)} />
        {form.problem}
        <div className="row">
          <TestButton path={`${kind.path}/test`} draft={kind.definitionOf(form.draft)} />
          <span className="grow" />
          {form.buttons}
        </div>
      </form>
      {form.conflict}
    </>
  );
}
