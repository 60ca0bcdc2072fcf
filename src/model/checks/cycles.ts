/** `path` leads away from a node, and `closing` leads back to it. */
export interface Cycle<Edge> {
  path: Edge[];
  closing: Edge;
}

/** Finds cycles that share no node, and at least one if there is any. It follows each edge once, with no recursion. */
export function findCycles<Node, Edge extends { to: Node }>(edges: ReadonlyMap<Node, readonly Edge[]>): Cycle<Edge>[] {
  const cycles: Cycle<Edge>[] = [];
  const seen = new Set<Node>();
  for (const start of edges.keys()) {
    if (seen.has(start)) continue;
    seen.add(start);
    // `free` is the depth from which no node of the trail is in a cycle that was found.
    const trail: { node: Node; via?: Edge; next: number; free: number }[] = [{ node: start, next: 0, free: 0 }];
    const depths = new Map([[start, 0]]);
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const edge = edges.get(step.node)?.[step.next++];
      const depth = edge && depths.get(edge.to);
      if (edge === undefined) {
        depths.delete(step.node);
        trail.pop();
      } else if (!seen.has(edge.to)) {
        seen.add(edge.to);
        depths.set(edge.to, trail.length);
        trail.push({ node: edge.to, via: edge, next: 0, free: step.free });
      } else if (depth !== undefined && depth >= step.free) {
        const members = trail.slice(depth);
        cycles.push({ path: members.slice(1).flatMap(({ via }) => (via ? [via] : [])), closing: edge });
        for (const [at, member] of members.entries()) member.free = depth + at + 1;
      }
    }
  }
  return cycles;
}
