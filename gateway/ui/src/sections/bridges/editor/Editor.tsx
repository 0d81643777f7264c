import { Lock } from "lucide-react";
import { useRef, useState } from "react";
import { useMayChange, useMe } from "../../../api/hooks";
import { Card, Choice, Page, RestoredDraft, useAnyUnreadable } from "../../../components";
import { TestPanel, useSecretNames } from "../../../rules";
import { SECRET_NAMES } from "../../../settings/SettingInput";
import { Canvas } from "./canvas/Canvas";
import { Inspector } from "./canvas/Inspector";
import { EditingContext, type Editing } from "./context";
import { textAt } from "./definition";
import { destinationsOf } from "./forms/destinations";
import { LeaveGuard } from "./LeaveGuard";
import { FORMS_ID, usePlace } from "./places";
import { Problems, DraftStatus } from "./Problems";
import { bridgePath, type Stored } from "./stored";
import { UndoButtons } from "./UndoButtons";
import { useDraft } from "./useDraft";
import { useSample } from "./useSample";
import { useSaving } from "./useSaving";
import { useVerdict } from "./verdict";
import { Wizard } from "./Wizard";
import { YamlPane } from "./YamlPane";

/** @param opened absent for a new bridge */
export function Editor({ opened }: { opened?: Stored }) {
  const editor = useDraft(opened);
  const { stored, draft, sent, change, yaml, yamlError, type, dirty } = editor;
  const verdict = useVerdict(sent, stored);
  const sampling = useSample(stored?.name, draft);
  const secrets = useSecretNames();
  const { mode, step, selected: named, wide, go } = usePlace(!opened);
  const [trying, setTrying] = useState(editor.restored);
  const forms = useRef<HTMLDivElement>(null);
  const unreadable = useAnyUnreadable(forms);
  // Counted so that the forms start afresh, without the text that never reached the draft.
  const [discards, setDiscards] = useState(0);
  const knowsRole = useMe() !== undefined;
  const maySave = useMayChange() && !stored?.inFile;
  const { submit, saving, triedToSave, dialogs } = useSaving(editor, verdict, maySave);
  const locked = !maySave && !trying;
  const selected = (named?.index ?? -1) < destinationsOf(draft).length ? named : undefined;

  function discard() {
    editor.discard();
    setDiscards(discards + 1);
  }

  const blocked = saving || yamlError !== undefined || (stored && !dirty && !unreadable && !verdict.deleted);
  const finish = (maySave || (stored && trying)) && (
    <button
      type="button"
      className={mode === "canvas" || stored || step === "review" ? "button primary" : "button"}
      disabled={blocked}
      onClick={() => void submit()}
    >
      {!stored ? "Create bridge" : maySave ? "Preview and save" : "Preview changes"}
    </button>
  );
  // A form's change would overwrite YAML that is half typed.
  const editing: Editing = {
    ...sampling,
    draft,
    shown: editor.shown,
    change,
    stored,
    verdict,
    triedToSave,
    secrets,
    readOnly: locked || yamlError !== undefined,
  };

  return (
    <EditingContext value={editing}>
      <Page
        title={stored ? textAt(stored.definition, ["title"]) || stored.name : "New bridge"}
        status={
          <DraftStatus
            dirty={dirty}
            unreadable={yamlError !== undefined ? "YAML" : unreadable ? "An input" : undefined}
          />
        }
        back={stored ? { to: bridgePath(stored.name), label: "Bridge" } : { to: "/bridges", label: "Bridges" }}
        actions={
          <>
            {!locked && <UndoButtons undo={editor.undo} redo={editor.redo} />}
            <Choice
              label="Editor"
              options={["Wizard", "Canvas"]}
              value={mode === "wizard" ? "Wizard" : "Canvas"}
              onChange={(choice) => go({ mode: choice === "Wizard" ? "wizard" : "canvas" })}
            />
            {stored && (dirty || unreadable) && (
              <button type="button" className="button" onClick={discard}>
                Discard changes
              </button>
            )}
            {finish}
          </>
        }
      >
        {knowsRole && !maySave && (
          <div className="notice info">
            <Lock />
            <span className="grow">
              {stored?.inFile
                ? "This bridge is in the configuration file, so it is read-only here."
                : "Your key is read-only."}{" "}
              {trying
                ? "Changes can be tested and previewed, but not saved."
                : "You can still try changes without saving them."}
            </span>
            {!trying && (
              <button type="button" className="button" onClick={() => setTrying(true)}>
                Try changes
              </button>
            )}
          </div>
        )}
        <RestoredDraft kept={{ restored: editor.restored, discard }} />
        {dialogs}
        <div
          key={discards}
          ref={forms}
          id={FORMS_ID}
          className="editor"
          data-mode={mode}
          data-wide={wide && mode === "canvas"}
        >
          {mode === "wizard" ? <Wizard finish={finish} /> : <Canvas selected={selected} />}
          <div className="stack">
            {mode === "canvas" && selected && <Inspector key={`${selected.kind} ${selected.index}`} part={selected} />}
            <YamlPane
              text={yaml}
              error={yamlError}
              onType={locked ? undefined : type}
              onLeave={editor.hideTyped}
              short={mode === "canvas" && selected !== undefined}
            />
            {(dirty || stored || triedToSave || mode === "canvas") && <Problems />}
          </div>
        </div>
        {(mode === "canvas" || !["provider", "authentication"].includes(step)) && (
          <Card title="Test with a sample">
            <TestPanel
              bridge={sent}
              sample={sampling.sample}
              note={sampling.sampleNote}
              onSample={sampling.setSample}
            />
          </Card>
        )}
        <datalist id={SECRET_NAMES}>
          {secrets.map((name) => (
            <option key={name} value={`{{${name}}}`} />
          ))}
        </datalist>
        {dirty && <LeaveGuard onLeave={editor.discard} />}
      </Page>
    </EditingContext>
  );
}
