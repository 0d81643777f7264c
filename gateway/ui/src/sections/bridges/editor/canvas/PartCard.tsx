import { Handle, type NodeProps } from "@xyflow/react";
import { CircleAlert } from "lucide-react";
import { createContext, useContext } from "react";
import { formatCount, plural } from "../../../../components";
import type { BridgeStats } from "../../../../generated/api";
import { useEditing } from "../context";
import { textAt, valueAt, type Definition } from "../definition";
import { idOf, partAt, usePlace, type Part } from "../places";
import { useDescribe } from "../summary";
import type { PartNode } from "./graph";

/** @property over the node that a piece would be dropped on */
export const CanvasContext = createContext<{ stats?: BridgeStats; over?: string }>({});

type Note = [text: string, tone: "muted" | "text-good" | "text-warn" | "text-bad"];

function notesOf(draft: Definition, part: Part, stats: BridgeStats | undefined): Note[] {
  const count = (amount = 0, what: string, tone: Note[1]): Note[] =>
    amount || tone === "muted" ? [[`${formatCount(amount)} ${what}`, tone]] : [];
  if (!stats) return [];
  if (part.kind === "source")
    return [...count(stats.received, "received", "muted"), ...count(stats.rejected, "rejected", "text-bad")];
  if (part.index === undefined)
    return [...count(stats.events.accepted, "routed", "muted"), ...count(stats.events.filtered, "filtered", "muted")];
  const destination = valueAt(draft, ["destinations", part.index]);
  const figures = stats.destinations.find(({ name }) => name === textAt(destination, ["name"]));
  if (part.kind !== "destination" || !figures) return [];
  const { delivered, failed } = figures.deliveries;
  const notes = [
    ...count(delivered, "delivered", delivered ? "text-good" : "muted"),
    ...count(figures.backlog, "pending", "text-warn"),
    ...count(failed, "failed", "text-bad"),
  ];
  if (figures.breaker !== "closed") notes.push(["breaker open", "text-bad"]);
  if (valueAt(destination, ["paused"]) === true) notes.push(["paused", "text-warn"]);
  if (valueAt(destination, ["enabled"]) === false) notes.push(["disabled", "text-warn"]);
  return notes;
}

export function PartCard({ id, data: { part, sides, inRow } }: NodeProps<PartNode>) {
  const { draft, stored, verdict } = useEditing();
  const { stats, over } = useContext(CanvasContext);
  const { selected, go } = usePlace(!stored);
  const { icon: Icon, title, detail } = useDescribe()(part);
  const errors = verdict.errors.filter(({ key }) => idOf(partAt(key)) === id);
  return (
    <>
      {part.kind !== "source" && <Handle type="target" position={sides[0]} isConnectable={false} />}
      <button
        type="button"
        className="editor-node"
        data-in-row={inRow}
        data-kind={part.kind}
        data-wrong={errors.length > 0}
        data-over={over === id}
        aria-pressed={selected !== undefined && idOf(selected) === id}
        onClick={() => go({ node: id })}
      >
        <span className="editor-node-icon">
          <Icon />
        </span>
        <strong className="clip">{title}</strong>
        <span className={part.kind === "filters" ? "editor-node-rules small muted" : "clip small muted"} title={detail}>
          {detail}
        </span>
        <span className="editor-node-notes">
          {errors.length > 0 && (
            <span className="text-bad" title={errors.map(({ key, message }) => `${key} ${message}`).join("\n")}>
              <CircleAlert />
              {plural(errors.length, "problem")}
            </span>
          )}
          {notesOf(draft, part, stats).map(([text, tone]) => (
            <span key={text} className={tone}>
              {text}
            </span>
          ))}
        </span>
      </button>
      {part.kind !== "destination" && <Handle type="source" position={sides[1]} isConnectable={false} />}
    </>
  );
}
