import { Background, Controls, ReactFlow } from "@xyflow/react";
import "@xyflow/react/dist/style.css";
import { Funnel, WandSparkles } from "lucide-react";
import { useState, type DragEvent } from "react";
import { useApi } from "../../../../api/hooks";
import { toast } from "../../../../components";
import { useEditing } from "../context";
import { DESTINATION_TYPES, destinationsOf } from "../forms/destinations";
import { idOf, partOf, usePlace, type Part } from "../places";
import { bridgePath } from "../stored";
import { graphOf, withPiece, type Piece } from "./graph";
import { CanvasContext, PartCard, type Stats } from "./PartCard";
import { Pipe } from "./Pipe";

const PIECES = {
  filters: { title: "Filter", icon: Funnel },
  transform: { title: "Transform", icon: WandSparkles },
  ...DESTINATION_TYPES,
};
const NODE_TYPES = { part: PartCard };
const EDGE_TYPES = { default: Pipe };
const FIT = { maxZoom: 1, padding: 0.08 };

const nodeUnder = ({ target }: DragEvent) => (target as Element).closest<HTMLElement>(".react-flow__node")?.dataset.id;

export function Canvas({ selected }: { selected: Part | undefined }) {
  const { draft, change, stored, readOnly } = useEditing();
  const { go } = usePlace(!stored);
  const stats = useApi<Stats>(stored ? `${bridgePath(stored.name)}/stats` : null, 2000).data;
  const [dragged, setDragged] = useState<Piece>();
  const [over, setOver] = useState<string>();
  const { nodes, edges } = graphOf(draft, selected);

  function add(piece: Piece, target: Part | undefined) {
    const added = withPiece(draft, piece, target);
    if (!added) return toast("A transformation belongs to a destination. Drop it on one, or select one first.", "bad");
    change(() => added.draft);
    go({ node: idOf(added.part) });
  }

  function endDrag() {
    setDragged(undefined);
    setOver(undefined);
  }

  return (
    <section className="card flush">
      {!readOnly && (
        <div className="editor-palette" role="group" aria-label="Palette">
          {(Object.keys(PIECES) as Piece[]).map((piece) => {
            const { title, icon: Icon } = PIECES[piece];
            return (
              <button
                key={piece}
                type="button"
                className="button"
                data-kind={piece in DESTINATION_TYPES ? "destination" : piece}
                aria-label={`Add ${title}`}
                draggable
                onDragStart={({ dataTransfer }) => {
                  dataTransfer.setData("application/x-sluice-piece", piece);
                  setDragged(piece);
                }}
                onDragEnd={endDrag}
                onClick={() => add(piece, selected)}
              >
                <Icon />
                {title}
              </button>
            );
          })}
        </div>
      )}
      <div
        className="editor-canvas"
        role="region"
        aria-label="Canvas"
        data-dropping={dragged !== undefined}
        onDragOver={(event) => {
          if (!dragged) return;
          event.preventDefault();
          setOver(dragged in DESTINATION_TYPES ? undefined : nodeUnder(event));
        }}
        onDrop={(event) => {
          event.preventDefault();
          if (dragged) add(dragged, partOf(nodeUnder(event)));
          endDrag();
        }}
      >
        <CanvasContext value={{ stats, over }}>
          {/* Positions are no part of a bridge: it is laid out afresh when its shape changes, or counts first make its nodes taller. */}
          <ReactFlow
            key={[...nodes.map(({ id }) => id), stats !== undefined].join()}
            defaultNodes={nodes}
            defaultEdges={edges}
            nodeTypes={NODE_TYPES}
            edgeTypes={EDGE_TYPES}
            fitView
            fitViewOptions={FIT}
            minZoom={0.2}
            nodesConnectable={false}
            nodesFocusable={false}
            edgesFocusable={false}
            elementsSelectable={false}
            deleteKeyCode={null}
            panActivationKeyCode={null}
            zoomOnScroll={false}
            preventScrolling={false}
            onPaneClick={() => go({ node: "" })}
          >
            <Background />
            <Controls position="top-left" showInteractive={false} fitViewOptions={FIT} />
          </ReactFlow>
        </CanvasContext>
      </div>
      <p className="editor-canvas-foot small muted">
        {readOnly
          ? "Select a node to see its settings."
          : destinationsOf(draft).length === 0
            ? "Drag a destination onto the canvas, or click it."
            : "Drop a filter or a transformation on a destination, or select that and click the piece."}
        {stats && " Counts are of the last 24 hours."}
      </p>
    </section>
  );
}
