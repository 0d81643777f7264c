import { useMemo, useState } from "react";
import { useKeptDraft } from "../../../api/drafts";
import { formatYaml } from "../../../api/yaml";
import { keyOf, leavesOf, same, type Definition } from "./definition";
import { hide, reveal, showsSecret, type Hidden } from "./hiding";
import { followed, namesOf, withOrigins, type Origins } from "./origins";
import type { Stored } from "./stored";
import { fromYaml } from "./yamlText";

const BLANK: Definition = { name: "", source: {} };
const MOST_STEPS = 100;
/** Typing in one place is one step of the history, until it pauses for so long. */
const PAUSE_MILLIS = 1500;

interface State {
  /** The version that the draft began from; absent for a new bridge. */
  base?: Stored;
  draft: Definition;
  origins: Origins;
  hidden: Hidden;
  /** The YAML as it was typed, until a form changes the draft. */
  typed?: string;
  /** Why that cannot be read. The draft is then the last that could. */
  yamlError?: string;
}

interface History {
  past: State[];
  future: State[];
  typing?: { place: string; at: number };
}

function stateOf(stored: Stored | undefined): State {
  const draft = stored?.definition ?? BLANK;
  return { base: stored && { ...stored, generated: [] }, draft, origins: namesOf(draft), hidden: {} };
}

/** The values that an edit changed. Undefined if it removed several, or added a destination, which is no typing. */
function placeOf(before: Definition, after: Definition): string | undefined {
  const valuesOf = (draft: Definition) => new Map(leavesOf(draft).map(([path, value]) => [keyOf(path), value]));
  const [earlier, later] = [valuesOf(before), valuesOf(after)];
  const changed = [...new Set([...earlier.keys(), ...later.keys()])].filter(
    (key) => !same(earlier.get(key), later.get(key)),
  );
  return namesOf(before).length === namesOf(after).length ? changed.join() : undefined;
}

const isTyping = (): boolean => document.activeElement?.matches(":read-write") ?? false;

/** A bridge's draft, which outlives a reload and the session, with its history of edits. */
export function useDraft(opened: Stored | undefined) {
  const [latest, setLatest] = useState(opened);
  const kept = useKeptDraft(opened ? `bridge/${opened.name}` : "new-bridge", stateOf(latest));
  const [history, setHistory] = useState<History>({ past: [], future: [] });
  const state = kept.draft;
  const { base, draft, origins, hidden, typed, yamlError } = state;

  function record(next: State, place?: string) {
    const at = Date.now();
    const { past, typing } = history;
    const goesOn = place !== undefined && typing?.place === place && at - typing.at < PAUSE_MILLIS;
    setHistory({
      past: goesOn ? past : [...past.slice(1 - MOST_STEPS), state],
      future: [],
      typing: place === undefined ? undefined : { place, at },
    });
    kept.setDraft(next);
  }

  function travel(to: State | undefined, past: State[], future: State[]) {
    return (
      to &&
      (() => {
        setHistory({ past, future });
        kept.setDraft(to);
      })
    );
  }

  const edited = (next: Definition): State => ({
    base,
    draft: next,
    origins: followed(origins, draft, next),
    hidden: hide(next, hidden, base?.definition).hidden,
  });
  const shown = useMemo(() => hide(draft, hidden, base?.definition).shown, [draft, hidden, base]);
  const sent = useMemo(() => withOrigins(draft, origins), [draft, origins]);
  return {
    stored: base,
    draft,
    sent,
    shown,
    yamlError,
    yaml: useMemo(() => typed ?? formatYaml(shown), [typed, shown]),
    dirty: yamlError !== undefined || !same(draft, base?.definition ?? BLANK) || !same(origins, stateOf(base).origins),
    restored: kept.restored,
    change(edit: (draft: Definition) => Definition) {
      const next = edit(draft);
      if (!same(next, draft)) record(edited(next), isTyping() ? placeOf(draft, next) : undefined);
    },
    type(text: string) {
      const parsed = fromYaml(text);
      const read = "error" in parsed ? parsed : reveal(parsed.definition, hidden);
      const next = "error" in read ? { ...state, yamlError: read.error } : edited(read.definition);
      // A mark that is cut may be pasted again.
      record({ ...next, hidden: { ...hidden, ...next.hidden }, typed: text }, "the YAML");
    },
    /** Hides the secrets that were typed into the YAML, by writing it afresh. */
    hideTyped() {
      const read = typed === undefined || yamlError !== undefined ? undefined : fromYaml(typed);
      if (read && "definition" in read && showsSecret(read.definition, base?.definition)) kept.setDraft(edited(draft));
    },
    undo: travel(history.past.at(-1), history.past.slice(0, -1), [state, ...history.future]),
    redo: travel(history.future[0], [...history.past, state], history.future.slice(1)),
    /** It can be undone. */
    discard() {
      record(stateOf(latest));
      kept.discard();
    },
    /** Starts again from a version that was just saved or read. */
    adopt(bridge: Stored) {
      setLatest(bridge);
      setHistory({ past: [], future: [] });
      kept.reset(stateOf(bridge));
    },
    /** Makes the draft a change to another version, or to none. Gives what would then be sent. */
    rebase(onto: Stored | undefined, next = draft): Definition {
      const { base, origins: known } = stateOf(onto);
      const still = origins.map((origin) => (known.includes(origin) ? origin : null));
      setLatest(onto);
      setHistory({ past: [], future: [] });
      kept.setDraft({ base, draft: next, origins: still, hidden: hide(next, hidden, base?.definition).hidden });
      return withOrigins(next, still);
    },
  };
}
