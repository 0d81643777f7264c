import { useState } from "react";
import { useLocation, useNavigate } from "react-router";
import { useChange } from "../../../api/hooks";
import { MASK } from "../../../api/types";
import { Problem, toast } from "../../../components";
import { ConflictDialog, isConflict } from "../../../components/ConflictDialog";
import { maskedPaths, withoutMasks } from "./credentials";
import { keyOf, type Definition } from "./definition";
import { fatesOf } from "./origins";
import { checkForms } from "./places";
import { SavedDialog } from "./SavedDialog";
import { SaveDialog } from "./SaveDialog";
import { bridgePath, load, store, type Stored } from "./stored";
import type { useDraft } from "./useDraft";
import type { Verdict } from "./verdict";

/** The way from the Save button to a stored bridge. `dialogs` holds whatever is asked or said on that way. */
export function useSaving(editor: ReturnType<typeof useDraft>, verdict: Verdict, maySave: boolean) {
  const { stored, draft, sent } = editor;
  const [dialog, setDialog] = useState<"review" | "conflict">();
  const [saved, setSaved] = useState<Stored>();
  const [triedToSave, setTriedToSave] = useState(false);
  /** The keys of the credentials that went with a deleted bridge. */
  const [lost, setLost] = useState<string[]>([]);
  const navigate = useNavigate();
  const { pathname, search } = useLocation();
  const close = () => setDialog(undefined);

  const save = useChange(
    async ({ definition, over }: { definition: Definition; over?: Stored }) => {
      close();
      const next = await store(definition, over).catch((error: unknown) => {
        if (!over || !isConflict(error)) throw error;
        setDialog("conflict");
      });
      if (!next) return;
      editor.adopt(next);
      setLost([]);
      const newUrl = next.url !== over?.url && !next.url.includes(MASK);
      if (!over || newUrl || next.generated.length > 0) setSaved(next);
      else toast("Saved and applied.");
    },
    { inline: true },
  );

  async function submit() {
    setTriedToSave(true);
    if (!checkForms()) return;
    const wrong = verdict.errors.length > 0 && verdict.current;
    // The draft is checked against the bridge as it is now, so someone else's change can look like a mistake in it.
    const now = stored && (await load(stored.name).catch((error: unknown) => (isConflict(error) ? null : stored)));
    if (stored && (!now || (wrong && now.etag !== stored.etag))) setDialog("conflict");
    else if (wrong) toast("Fix the problems first.", "bad");
    else if (stored) setDialog("review");
    else save.mutate({ definition: sent });
  }

  function overwrite(theirs: Stored) {
    const definition = editor.rebase(theirs);
    if (fatesOf(theirs.definition, definition).removed.length > 0) setDialog("review");
    else save.mutate({ definition, over: theirs });
  }

  function recreate() {
    setLost([...new Set(maskedPaths(draft).map(keyOf))]);
    editor.rebase(undefined, withoutMasks(draft));
    close();
  }

  function closeSaved(name: string) {
    setSaved(undefined);
    const own = `${bridgePath(name)}/edit`;
    if (pathname !== own) void navigate(own + search, { replace: true });
  }

  const dialogs = (
    <>
      {save.error && <Problem error={save.error} />}
      {verdict.deleted && <p className="notice bad">Someone deleted this bridge. Saving offers to create it again.</p>}
      {lost.length > 0 && (
        <p className="notice warn">
          The deleted bridge's credentials are gone. Enter these again, and then create the bridge: {lost.join(", ")}.
        </p>
      )}
      {stored && dialog === "review" && (
        <SaveDialog
          stored={stored}
          sent={sent}
          onSave={maySave ? (definition) => save.mutate({ definition, over: stored }) : undefined}
          onClose={close}
        />
      )}
      {stored && dialog === "conflict" && (
        <ConflictDialog
          what="bridge"
          load={() => load(stored.name)}
          editable={({ definition }) => definition}
          opened={stored.definition}
          mine={editor.shown}
          onTake={(theirs) => {
            editor.adopt(theirs);
            close();
          }}
          onOverwrite={overwrite}
          onRecreate={recreate}
          onClose={close}
        />
      )}
      {saved && (
        <SavedDialog
          bridge={saved}
          onChange={(next) => {
            editor.adopt(next);
            setSaved(next);
          }}
          onClose={() => closeSaved(saved.name)}
        />
      )}
    </>
  );
  return { submit, saving: save.isPending, triedToSave, dialogs };
}
