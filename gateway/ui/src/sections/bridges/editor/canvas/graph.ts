import { Position, type Edge, type Node } from "@xyflow/react";
import { valueAt, withValue, withValues, type Definition } from "../definition";
import { destinationsOf, withDestination } from "../forms/destinations";
import { idOf, type Part } from "../places";

export type PartNode = Node<{
  part: Part;
  /** Where its lines enter and leave. */
  sides: [Position, Position];
  /** Whether it is one of a list, whose nodes all have the same height. */
  inRow: boolean;
}>;

const NODE_WIDTH = 208;
const COLUMN = 228;
const ROW = 122;
/** With more destinations than fit side by side, each gets a row. */
const MOST_COLUMNS = 3;
const LIST = { indent: 128, column: 232, row: 96, stacked: 106 };
/** A layout that would be shrunk more than this is given up for a single column. */
const LEAST_ZOOM = 0.65;

/** The keys that make a filter or a transformation a node. */
function keysOf({ kind, index }: Part): (string | number)[][] {
  if (index === undefined) return [["filters"], ["source", "schema"]];
  return (kind === "filters" ? ["filters", "schema"] : ["transform", "template"]).map((key) => [
    "destinations",
    index,
    key,
  ]);
}

const has = (draft: Definition, part: Part) => keysOf(part).some((path) => valueAt(draft, path) !== undefined);

/**
 * The path of an event, with the height that it needs if that is more than usual. The selected part stays while its form is empty.
 * @param width of the canvas
 */
export function graphOf(
  draft: Definition,
  selected: Part | undefined,
  width: number,
): { layout: "columns" | "rows" | "stack"; nodes: PartNode[]; edges: Edge[]; height?: number } {
  const shown = (part: Part) => has(draft, part) || (selected !== undefined && idOf(selected) === idOf(part));
  const trunk: Part[] = [{ kind: "source" }, ...[{ kind: "filters" } as const].filter(shown)];
  const branches = destinationsOf(draft).map((_, index): Part[] => [
    ...(["filters", "transform"] as const).map((kind): Part => ({ kind, index })).filter(shown),
    { kind: "destination", index },
  ]);
  const longest = Math.max(0, ...branches.map((branch) => branch.length));
  const node = (part: Part, x: number, y: number, sides?: [Position, Position]): PartNode => ({
    id: idOf(part),
    type: "part",
    data: { part, sides: sides ?? [Position.Top, Position.Bottom], inRow: sides !== undefined },
    position: { x, y },
  });
  /** Destinations line up, however many steps come before them. */
  const stepOf = (part: Part, place: number) => (part.kind === "destination" ? longest - 1 : place);
  const chain = (parts: Part[]): Edge[] =>
    parts.slice(1).map((part, before) => ({
      id: idOf(part),
      source: idOf(parts[before] ?? part),
      target: idOf(part),
    }));
  const edges = [...chain(trunk), ...branches.flatMap((branch) => chain([...trunk.slice(-1), ...branch]))];
  const top = trunk.length * ROW;
  const zoomFor = (lastX: number) => Math.min(1, width / (lastX + NODE_WIDTH));
  if (branches.length <= MOST_COLUMNS && zoomFor((branches.length - 1) * COLUMN) >= LEAST_ZOOM) {
    const nodes = [
      ...trunk.map((part, row) => node(part, (Math.max(0, branches.length - 1) / 2) * COLUMN, row * ROW)),
      ...branches.flatMap((branch, column) =>
        branch.map((part, place) => node(part, column * COLUMN, top + stepOf(part, place) * ROW)),
      ),
    ];
    return { layout: "columns", nodes, edges };
  }
  const head = trunk.map((part, row) => node(part, 0, row * ROW));
  const zoom = zoomFor(LIST.indent + (longest - 1) * LIST.column);
  if (zoom >= LEAST_ZOOM) {
    const rows = branches.flatMap((branch, row) =>
      branch.map((part, place) =>
        node(part, LIST.indent + stepOf(part, place) * LIST.column, top + row * LIST.row, [
          Position.Left,
          Position.Right,
        ]),
      ),
    );
    return { layout: "rows", nodes: [...head, ...rows], edges, height: (top + branches.length * LIST.row) * zoom };
  }
  const stack = branches
    .flatMap((branch) => branch.map((part, place) => ({ part, entry: place === 0 ? Position.Left : Position.Top })))
    .map(({ part, entry }, row) => node(part, LIST.indent, top + row * LIST.stacked, [entry, Position.Bottom]));
  return { layout: "stack", nodes: [...head, ...stack], edges, height: top + stack.length * LIST.stacked };
}

/**
 * The draft with a piece of the palette put on a part, or on the empty canvas. Nothing if it has no place there.
 * @param piece "filters", "transform" or a destination type
 */
export function withPiece(
  draft: Definition,
  piece: string,
  target: Part | undefined,
): { draft: Definition; part: Part } | undefined {
  const count = destinationsOf(draft).length;
  if (piece === "filters") {
    const part: Part = { kind: piece, index: target?.index };
    const owner = part.index === undefined ? [] : ["destinations", part.index];
    return { part, draft: has(draft, part) ? draft : withValues(draft, owner, { filters: [] }) };
  }
  if (piece === "transform") {
    const index = target?.index ?? (count === 1 ? 0 : undefined);
    if (index === undefined) return undefined;
    const part: Part = { kind: piece, index };
    return {
      part,
      draft: has(draft, part) ? draft : withValues(draft, ["destinations", index], { transform: { jsonata: "$" } }),
    };
  }
  return { part: { kind: "destination", index: count }, draft: withDestination(draft, piece) };
}

export function withoutPart(draft: Definition, part: Part): Definition {
  if (part.kind === "destination") return withValue(draft, ["destinations", part.index], undefined);
  const paths = keysOf(part);
  if (part.kind === "filters" && part.index !== undefined) paths.push(["destinations", part.index, "schema_root"]);
  return paths.reduce((rest, path) => withValue(rest, path, undefined), draft);
}
