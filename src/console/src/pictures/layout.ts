import { graphlib, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Schema } from '@relate-functions/client';
import type { ObjectModel } from '../model/object-model';

export const BOX_WIDTH = 188;
export const HEAD_HEIGHT = 32;
export const ROW_HEIGHT = 20;

const LETTER_WIDTH = 6;

export interface Link {
  from: string;
  to: string;
  label: string;
  kind: 'ref' | 'cascade' | 'relationship' | 'extends';
}

/** Places a box for each object, and routes a line for each ref, relationship type and `extends`. */
export function layOut(objects: ObjectModel[], schema: Schema) {
  // Prefixed, since the graph keeps its nodes in a plain object.
  const node = (name: string) => `:${name}`;
  const graph = new graphlib.Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'RL', nodesep: 40, ranksep: 40, marginx: 16, marginy: 40 });
  const boxes = objects.map((object) => {
    const parent = objects.find(({ name }) => name === object.lineage[1]);
    const fields = object.attributes.filter((field) => !parent?.attributes.some(({ name }) => name === field.name));
    return { object, fields, height: HEAD_HEIGHT + fields.length * ROW_HEIGHT + 10 };
  });
  boxes.forEach(({ object, height }) => graph.setNode(node(object.name), { width: BOX_WIDTH, height }));

  const all = [
    ...boxes.flatMap(({ object: { name: from, lineage }, fields }): Link[] => [
      ...fields.flatMap(({ name, targets, onDelete }) =>
        targets.map((to): Link => ({ from, to, label: name, kind: onDelete === 'cascade' ? 'cascade' : 'ref' })),
      ),
      ...lineage.slice(1, 2).map((to): Link => ({ from, to, label: 'extends', kind: 'extends' })),
    ]),
    ...Object.entries(schema.relationships ?? {}).map(([label, { from, to }]): Link => ({
      from,
      to,
      label,
      kind: 'relationship',
    })),
  ].filter(({ from, to }) => graph.hasNode(node(from)) && graph.hasNode(node(to)));
  // The library routes a line from a box to itself wrongly when the ranks run sideways.
  const links = all.filter(({ from, to }) => from !== to);
  links.forEach(({ from, to, label }, index) =>
    graph.setEdge(node(from), node(to), { width: label.length * LETTER_WIDTH, height: 14, labelpos: 'c' }, String(index)),
  );

  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  const placed = boxes.map((box) => {
    const { x = 0, y = 0 } = graph.node(node(box.object.name));
    return { ...box, x: x - BOX_WIDTH / 2, y: y - box.height / 2 };
  });
  const lines = links.map((link, index) => {
    const { points = [], x = 0, y = 0 } = graph.edge(node(link.from), node(link.to), String(index));
    return { ...link, x, y, path: curveThrough(points) };
  });
  const loops = placed.flatMap(({ object: { name }, x, y }) =>
    all
      .filter(({ from, to }) => from === name && to === name)
      .map((link, index, { length }) => ({ ...link, ...loopAt(x + (BOX_WIDTH * (index + 0.5)) / length, y) })),
  );
  return { width, height, boxes: placed, lines: [...lines, ...loops] };
}

/** A line that leaves the top of a box and comes back to it, under its label. */
function loopAt(x: number, y: number) {
  return { x, y: y - 27, path: `M${x + 14},${y} c0,-24 -28,-24 -28,0` };
}

/** Runs from the first point to the last, and bends towards each one between. */
function curveThrough(points: { x: number; y: number }[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    return index === 0 ? `M${x},${y}` : next ? `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}` : `L${x},${y}`;
  });
  return steps.join(' ');
}
