import { useState, type FormEvent } from "react";
import { useNavigate } from "react-router";
import { ApiError, api, versioned, type Versioned } from "../api/client";
import { useKeptDraft } from "../api/drafts";
import { useChange } from "../api/hooks";
import { Problem } from "./Async";
import { ConflictDialog, isConflict } from "./ConflictDialog";
import { RestoredDraft } from "./RestoredDraft";

export interface ItemKind<Item, Draft> {
  /** Such as "metric". */
  what: string;
  /** Its collection in the API. */
  path: string;
  draftOf: (item: Item) => Draft;
  /** What is sent. */
  definitionOf: (draft: Draft) => unknown;
  /** Where to go once it is saved or left. A new one that is left has no item. */
  pageOf: (item?: Item) => string;
}

/** A stored item and its path in the API, or what a new one begins as. `variant` keeps the drafts of new ones apart. */
export type Opening<Item, Draft> = { path: string; stored: Versioned<Item> } | { blank: Draft; variant?: string };

/** The draft of a page's form, the way to save it, and what is asked or said on that way. */
export function useItemForm<Item, Draft>(kind: ItemKind<Item, Draft>, opening: Opening<Item, Draft>) {
  const { what, draftOf, definitionOf, pageOf } = kind;
  const begin = (draft: Draft, etag?: string) => ({ etag, opened: draft, mine: draft });
  const { path, stored } = "stored" in opening ? opening : { path: kind.path, stored: undefined };
  const kept = useKeptDraft(
    "stored" in opening ? path : `${path}?${opening.variant ?? ""}`,
    "stored" in opening ? begin(draftOf(opening.stored.value), opening.stored.etag) : begin(opening.blank),
  );
  const { etag, opened, mine } = kept.draft;
  const [version, setVersion] = useState(0);
  const navigate = useNavigate();
  const change = useChange(
    (over: string | undefined) =>
      over
        ? api<Item>("PUT", path, definitionOf(mine), { "If-Match": over })
        : api<Item>("POST", kind.path, definitionOf(mine)),
    { done: `The ${what} is saved.`, inline: true },
  );
  function leave(item: Item | undefined) {
    kept.forget();
    void navigate(pageOf(item));
  }
  const save = (over: string | undefined) => change.mutate(over, { onSuccess: leave });
  function take(theirs: Versioned<Item>) {
    kept.setDraft(begin(draftOf(theirs.value), theirs.etag));
    setVersion(version + 1);
    change.reset();
  }
  function discard() {
    kept.discard();
    setVersion(version + 1);
  }
  const conflict = stored !== undefined && isConflict(change.error);
  const problems = change.error instanceof ApiError ? change.error.errors : [];
  return {
    draft: mine,
    setDraft: (draft: Draft) => kept.setDraft({ ...kept.draft, mine: draft }),
    /** What the draft began from; undefined for a new item. */
    opened: stored && opened,
    /** The key of the inputs. One that cannot be read holds text that is not in the draft, and must go when that is replaced. */
    version,
    problemAt: (key: string) => problems.find((problem) => problem.key === key)?.message,
    onSubmit(event: FormEvent) {
      event.preventDefault();
      save(etag);
    },
    restored: <RestoredDraft kept={{ restored: kept.restored, discard }} />,
    problem: change.error && !conflict && <Problem error={change.error} />,
    buttons: (
      <>
        <button type="button" className="button" onClick={() => leave(stored?.value)}>
          Cancel
        </button>
        <button className="button primary" disabled={change.isPending}>
          Save
        </button>
      </>
    ),
    conflict: conflict && (
      <ConflictDialog
        what={what}
        load={() => versioned<Item>(path)}
        editable={(theirs) => definitionOf(draftOf(theirs.value))}
        opened={definitionOf(opened)}
        mine={definitionOf(mine)}
        onTake={take}
        onOverwrite={(theirs) => save(theirs.etag)}
        onRecreate={() => save(undefined)}
        onClose={change.reset}
      />
    ),
  };
}
