import { createContext, useContext } from "react";
import type { Definition } from "./definition";
import type { Stored } from "./stored";
import type { useSample } from "./useSample";
import type { Verdict } from "./verdict";

export interface Editing extends ReturnType<typeof useSample> {
  draft: Definition;
  /** The draft as it may be shown, with its new secrets hidden. */
  shown: Definition;
  change: (edit: (draft: Definition) => Definition) => void;
  /** Absent for a new bridge. */
  stored: Stored | undefined;
  verdict: Verdict;
  /** A field that is still empty is not called wrong before saving was tried. */
  triedToSave: boolean;
  readOnly: boolean;
  secrets: string[];
}

export const EditingContext = createContext<Editing | null>(null);

export function useEditing(): Editing {
  const editing = useContext(EditingContext);
  if (!editing) throw new Error("Only for use inside the bridge editor.");
  return editing;
}
