import { Trash2, X } from "lucide-react";
import { useEffect, useRef } from "react";
import { Card } from "../../../../components";
import { useEditing } from "../context";
import { textAt } from "../definition";
import { DestinationForm } from "../forms/DestinationForm";
import { destinationsOf } from "../forms/destinations";
import { ProviderPicker } from "../forms/ProviderPicker";
import { FiltersForm, TransformForm } from "../forms/RuleForms";
import { Fold } from "../forms/Setting";
import { Authentication, MatchField, NameFields, SourceAdvanced } from "../forms/SourceForms";
import { usePlace, type Part } from "../places";
import { useDescribe } from "../summary";
import { withoutPart } from "./graph";

/** The form of the selected node. */
export function Inspector({ part }: { part: Part }) {
  const { draft, change, stored, readOnly } = useEditing();
  const { go, jump } = usePlace(!stored);
  const describe = useDescribe();
  const owner = part.index === undefined ? "every destination" : textAt(draft, ["destinations", part.index, "name"]);
  const titles = {
    source: "Source",
    filters: `Filter for ${owner}`,
    transform: `Transformation for ${owner}`,
    destination: "Destination",
  };
  const card = useRef<HTMLDivElement>(null);
  // On a narrow screen it is below the canvas, where nothing would show that a node was selected.
  useEffect(() => {
    if (card.current && card.current.getBoundingClientRect().top > innerHeight)
      card.current.scrollIntoView({ block: "nearest" });
  }, []);
  const remove = () => {
    change((draft) => withoutPart(draft, part));
    jump({ node: "" });
  };
  return (
    <div ref={card} className="editor-inspector">
      <Card
        title={titles[part.kind]}
        actions={
          <>
            {!readOnly && part.kind !== "source" && (
              <button
                type="button"
                className="button quiet"
                aria-label="Remove this node"
                title="Remove"
                onClick={remove}
              >
                <Trash2 />
              </button>
            )}

            <button
              type="button"
              className="button quiet"
              aria-label="Close the settings"
              onClick={() => go({ node: "" })}
            >
              <X />
            </button>
          </>
        }
      >
        <div className="stack">
          {part.kind === "source" && (
            <>
              <NameFields />
              <Fold
                title={`Provider: ${describe(part).title}`}
                paths={[]}
                open={draft.name === undefined || draft.name === ""}
              >
                <ProviderPicker />
              </Fold>
              <Authentication />
              {destinationsOf(draft).length > 1 && <MatchField />}
              <SourceAdvanced />
            </>
          )}
          {part.kind === "filters" && <FiltersForm index={part.index} />}
          {part.kind === "transform" && <TransformForm index={part.index} />}
          {part.kind === "destination" && <DestinationForm index={part.index} />}
        </div>
      </Card>
    </div>
  );
}
