import { Background, ControlButton, Controls, ReactFlow, useReactFlow, useViewportStore } from "@xyflow/react";
import "@xyflow/react/dist/style.css";
import { Funnel, FoldHorizontal, UnfoldHorizontal, WandSparkles } from "lucide-react";
import { useEffect, useRef, useState, type DragEvent } from "react";
import { useApi } from "../../../../api/hooks";
import { toast } from "../../../../components";
import type { BridgeStats } from "../../../../generated/api";
import { useEditing } from "../context";
import { DESTINATION_TYPES, destinationsOf } from "../forms/destinations";
import { checkForms, idOf, partOf, usePlace, type Part } from "../places";
import { bridgePath } from "../stored";
import { graphOf, withPiece } from "./graph";
import { CanvasContext, PartCard } from "./PartCard";
import { Connector } from "./Connector";

const PIECES = [
  { name: "filters", kind: "filters", title: "Filter", icon: Funnel },
  { name: "transform", kind: "transform", title: "Transform", icon: WandSparkles },
  ...DESTINATION_TYPES.map(({ name, title, icon }) => ({ name, kind: "destination", title, icon })),
];
type Piece = (typeof PIECES)[number];
const NODE_TYPES = { part: PartCard };
const EDGE_TYPES = { default: Connector };
const PHONE = 480;
const FIT = { maxZoom: 1, padding: "16px" } as const;

const nodeUnder = ({ target }: DragEvent) => (target as Element).closest<HTMLElement>(".react-flow__node")?.dataset.id;

/** Fits the nodes in again when the canvas gets another size. */
function Refit() {
  const { fitView } = useReactFlow();
  const size = useViewportStore(({ width, height }) => `${width} ${height}`);
  useEffect(() => void fitView(FIT), [fitView, size]);
  return null;
}

export function Canvas({ selected }: { selected: Part | undefined }) {
  const { draft, change, stored, readOnly } = useEditing();
  const { go, jump, wide } = usePlace(!stored);
  const stats = useApi<BridgeStats>(stored ? `${bridgePath(stored.name)}/stats` : null, 2000).data;
  const [dragged, setDragged] = useState<Piece>();
  const [over, setOver] = useState<string>();
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(Infinity);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setWidth(entry.contentRect.width));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const { layout, nodes, edges, height } = graphOf(draft, selected, width);
  // All of a tall canvas is in view, and a finger on it must scroll the page.
  const fixed = height !== undefined && width < PHONE;

  function add(piece: Piece, target: Part | undefined) {
    if (!checkForms()) return;
    const added = withPiece(draft, piece.name, target);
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
          {PIECES.map((piece) => {
            const { name, kind, title, icon: Icon } = piece;
            return (
              <button
                key={name}
                type="button"
                className="button"
                data-kind={kind}
                aria-label={`Add ${title}`}
                draggable
                onDragStart={({ dataTransfer }) => {
                  dataTransfer.setData("application/x-sluice-piece", name);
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
        ref={frame}
        className="editor-canvas"
        data-fixed={fixed}
        role="region"
        aria-label="Canvas"
        style={height === undefined ? undefined : { height: height + 24 }}
        data-dropping={dragged !== undefined}
        onDragOver={(event) => {
          if (!dragged) return;
          event.preventDefault();
          setOver(dragged.kind === "destination" ? undefined : nodeUnder(event));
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
            key={[...nodes.map(({ id }) => id), stats !== undefined, layout].join()}
            defaultNodes={nodes}
            defaultEdges={edges}
            nodeTypes={NODE_TYPES}
            edgeTypes={EDGE_TYPES}
            fitView
            fitViewOptions={FIT}
            minZoom={0.2}
            panOnDrag={!fixed}
            nodesDraggable={!fixed}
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
            <Refit />
            <Controls position="top-right" showInteractive={false} fitViewOptions={FIT}>
              <ControlButton
                className="editor-widen"
                aria-label="Full width"
                title="Full width"
                aria-pressed={wide}
                onClick={() => jump({ wide: wide ? "" : "yes" })}
              >
                {wide ? <FoldHorizontal /> : <UnfoldHorizontal />}
              </ControlButton>
            </Controls>
          </ReactFlow>
        </CanvasContext>
      </div>
      <p className="editor-foot small muted">
        {readOnly
          ? "Select a node to see its settings."
          : destinationsOf(draft).length === 0
            ? "Drag a destination onto the canvas, or click it."
            : "Drop a filter or a transformation on a destination, or select a destination and click the one to add."}
        {stats && " Counts cover the last 24 hours. A test is counted only at its destinations."}
      </p>
    </section>
  );
}
