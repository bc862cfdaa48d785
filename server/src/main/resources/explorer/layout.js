// Where records go on the canvas.

const HUB = 8;
const STEPS_IN_A_ROW = 5;
const GAP = 100;

export function overlap(nodes) {
  const boxes = nodes.map((node) => node.boundingBox({ includeOverlays: false, includeOutlines: false }));
  return boxes.some((a, i) => boxes.slice(0, i).some((b) => a.x1 + 4 < b.x2 && b.x1 + 4 < a.x2 && a.y1 + 4 < b.y2 && b.y1 + 4 < a.y2));
}

// Left to right, and back again on the next row.
export function lineUp(nodes) {
  const width = GAP + Math.max(...nodes.map((node) => node.width()));
  nodes.forEach((node, i) => {
    const [row, column] = [Math.floor(i / STEPS_IN_A_ROW), i % STEPS_IN_A_ROW];
    node.position({ x: width * (row % 2 ? STEPS_IN_A_ROW - 1 - column : column), y: row * 1.6 * GAP });
  });
}

// A neighbour of several hubs is pulled by one alone, or the hubs would land on each other.
export function spread(graph) {
  const isHub = (node) => node.hasClass('anchor') && node.connectedEdges().length > HUB;
  const claimed = new Set();
  const pulling = graph.edges().not('.faint').filter((edge) => {
    const neighbour = edge.connectedNodes().not('.anchor, .step')[0];
    if (!neighbour || !edge.connectedNodes().some(isHub)) return true;
    return !claimed.has(neighbour.id()) && Boolean(claimed.add(neighbour.id()));
  });
  const reach = (node) => 4 * Math.min(node.connectedEdges().intersection(pulling).length, 50);
  graph.nodes().union(pulling).layout({
    name: 'fcose',
    quality: 'proof',
    animate: false,
    fit: false,
    nodeRepulsion: 9000,
    idealEdgeLength: (edge) => {
      const [one, other] = [reach(edge.source()), reach(edge.target())];
      return 60 + Math.max(one, other) / 2 + 3 * Math.min(one, other);
    },
  }).run();
}
