// Lays a directed graph out in layers, so that edges point one way and seldom cross.
// It speaks of `along`, the direction of the flow, and `across`; whoever draws decides which of them is horizontal.

const SWEEPS = 8;

// The nodes in an order in which every edge goes forward, except those that close a cycle.
function flowOrder(count, edges) {
  const readers = Map.groupBy(edges, (edge) => edge.from);
  const [seen, finished] = [new Set(), []];
  for (let root = 0; root < count; root++) {
    const path = seen.has(root) ? [] : [root];
    seen.add(root);
    while (path.length > 0) {
      const next = readers.get(path.at(-1))?.find((edge) => !seen.has(edge.to));
      if (next) {
        seen.add(next.to);
        path.push(next.to);
      } else {
        finished.push(path.pop());
      }
    }
  }
  return finished.reverse();
}

function forwardEdges(count, edges) {
  const order = flowOrder(count, edges);
  const places = new Map(order.map((node, place) => [node, place]));
  const forward = edges.filter((edge) => edge.from !== edge.to).map((edge) =>
    (places.get(edge.from) < places.get(edge.to) ? { ...edge, edge } : { from: edge.to, to: edge.from, edge, isReversed: true }));
  return { order, forward, readers: Map.groupBy(forward, (edge) => edge.from) };
}

/** Leaves out each edge whose ends a longer path joins too. */
export function withoutShortcuts(count, edges) {
  const { order, readers } = forwardEdges(count, edges);
  const [below, shortcuts] = [new Map(), new Set()];
  for (const node of order.toReversed()) {
    const direct = (readers.get(node) ?? []).filter((link) => !link.isReversed);
    const further = new Set(direct.flatMap((link) => [...below.get(link.to)]));
    direct.filter((link) => further.has(link.to)).forEach((link) => shortcuts.add(link.edge));
    below.set(node, new Set([...further, ...direct.map((link) => link.to)]));
  }
  return edges.filter((edge) => !shortcuts.has(edge));
}

// Each node goes just after its latest writer, and one without writers just before its earliest reader.
function layersOf(count, { order, forward, readers }) {
  const layers = new Array(count).fill(0);
  for (const node of order) {
    for (const { to } of readers.get(node) ?? []) layers[to] = Math.max(layers[to], layers[node] + 1);
  }
  const fed = new Set(forward.map((link) => link.to));
  for (const [node, links] of readers) {
    if (!fed.has(node)) layers[node] = links.reduce((first, link) => Math.min(first, layers[link.to]), Infinity) - 1;
  }
  return layers;
}

// Moves a layer's points as near to their wishes as their widths allow. Neighbours that collide move as one block.
function settle(layer, gap) {
  const blocks = [];
  let offset = 0;
  layer.forEach((point, index) => {
    const before = layer[index - 1];
    offset += before ? (before.across + point.across) / 2 + (before.across && point.across ? gap : gap / 2) : 0;
    point.offset = offset;
    let block = { points: [point], sum: point.wish - offset };
    while (blocks.length > 0 && blocks.at(-1).sum / blocks.at(-1).points.length > block.sum / block.points.length) {
      const earlier = blocks.pop();
      block = { points: earlier.points.concat(block.points), sum: earlier.sum + block.sum };
    }
    blocks.push(block);
  });
  for (const { points, sum } of blocks) {
    for (const point of points) point.position = sum / points.length + point.offset;
  }
}

function sweep(layers, neighboursOf, gap, reorders) {
  for (const layer of layers) {
    for (const point of layer) {
      const neighbours = neighboursOf(point);
      point.wish = neighbours.length ? neighbours.reduce((sum, other) => sum + other.position, 0) / neighbours.length : point.position;
    }
    if (reorders) layer.sort((first, second) => first.wish - second.wish);
    settle(layer, gap);
  }
}

function arrange(layers, gap) {
  for (let round = 0; round < SWEEPS; round++) {
    sweep(layers, (point) => point.before, gap, true);
    sweep(layers.toReversed(), (point) => point.after, gap, true);
  }
  for (let round = 0; round < SWEEPS; round++) {
    sweep(layers, (point) => [...point.before, ...point.after], gap, false);
  }
}

/**
 * @param sizes Each node's `{ along, across }`.
 * @param gaps The room between layers and between neighbours, as `{ along, across }`.
 * @returns The centre of each node, the corners of each edge, and the size of the whole.
 */
export function layOut(sizes, edges, gaps) {
  const flow = forwardEdges(sizes.length, edges);
  const layers = [];
  const addPoint = (layer, size) => {
    const point = { ...size, layer, before: [], after: [], position: 0 };
    (layers[layer] ??= []).push(point);
    return point;
  };
  const nodes = layersOf(sizes.length, flow).map((layer, node) => addPoint(layer, sizes[node]));

  // An edge that spans layers has a point without size in each, which keeps the nodes there out of its way.
  const chains = flow.forward.map(({ from, to }) => {
    const between = Array.from({ length: nodes[to].layer - nodes[from].layer - 1 }, (_, step) => nodes[from].layer + step + 1);
    const chain = [nodes[from], ...between.map((layer) => addPoint(layer, { along: 0, across: 0 })), nodes[to]];
    chain.slice(1).forEach((point, index) => {
      point.before.push(chain[index]);
      chain[index].after.push(point);
    });
    return chain;
  });
  arrange(layers.filter(Boolean), gaps.across);

  const points = layers.flat();
  const least = points.reduce((edge, point) => Math.min(edge, point.position - point.across / 2), Infinity);
  let along = 0;
  layers.forEach((layer) => {
    const depth = layer.reduce((most, point) => Math.max(most, point.along), 0);
    layer.forEach((point) => Object.assign(point, { depth, centre: { along: along + depth / 2, across: point.position - least } }));
    along += depth + gaps.along;
  });
  const cornersOf = ({ centre, along: own, depth }) =>
    [-1, 1].map((side) => ({ across: centre.across, along: centre.along + (side * (own || depth)) / 2 }));
  return {
    centres: nodes.map((node) => node.centre),
    routes: flow.forward.map(({ edge, isReversed }, index) => {
      const corners = chains[index].flatMap(cornersOf).slice(1, -1);
      return { edge, corners: isReversed ? corners.reverse() : corners };
    }),
    size: { along: along - gaps.along, across: points.reduce((edge, point) => Math.max(edge, point.centre.across + point.across / 2), 0) },
  };
}
