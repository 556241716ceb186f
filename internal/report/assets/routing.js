// Where every location attaches, and OSPF over the backbone, by the same rules as the verifier.

const siteCount = design.sites.length;
const firstStandIn = siteCount + design.exits.length;
const endCount = firstStandIn + design.traffic.standIns.length;

/** The backbone's locations. A node is an index into this list. */
const hubs = [...design.sites.keys()].filter((u) => design.sites[u].level === "Backbone");
const nodeAt = new Map(hubs.map((u, node) => [u, node]));

/** @typedef {{id: number, link: number, from: number, to: number, weight: number}} Arc one direction of a link */

/** @type {Arc[]} */
const arcs = design.links.flatMap(({ a, b, weights }, link) => {
  const [from, to] = [nodeAt.get(a) ?? 0, nodeAt.get(b) ?? 0];
  return [{ id: 2 * link, link, from, to, weight: weights[0] }, { id: 2 * link + 1, link, from: to, to: from, weight: weights[1] }];
});

/** The locations below the backbone, each after its parents. */
const lowerSites = ["Aggregation", "Access"].flatMap((level) => [...design.sites.keys()].filter((u) => design.sites[u].level === level));

/**
 * @param {number} end
 * @returns {Design["exits"][number] | undefined}
 */
function exitAt(end) {
  return design.exits[end - siteCount];
}

/**
 * @param {number} link
 * @param {Failure} failure
 */
function isDown(link, failure) {
  const { a, b } = design.links[link];
  return failure.node === a || failure.node === b || (failure.links?.includes(link) ?? false);
}

/**
 * @typedef {object} Tree the shortest paths to one node
 * @property {Float64Array} distance
 * @property {Int32Array} order the nodes that reach it, nearest first
 */

/**
 * @typedef {object} Network what is left after a failure
 * @property {Int32Array} via the parent in use of each end, or -1
 * @property {Int32Array} node the backbone node of each end, or -1 if it has none
 * @property {Arc[][]} leaving the working arcs from each node
 * @property {Tree[]} trees to each node
 */

/**
 * @param {Failure} failure
 * @returns {Network}
 */
function networkAfter(failure) {
  const leaving = hubs.map(() => /** @type {Arc[]} */ ([]));
  const arriving = hubs.map(() => /** @type {Arc[]} */ ([]));
  for (const arc of arcs.filter(({ link }) => !isDown(link, failure))) {
    leaving[arc.from].push(arc);
    arriving[arc.to].push(arc);
  }
  return { ...attach(failure), leaving, trees: hubs.map((_, node) => treeTo(node, arriving)) };
}

/**
 * A location uses its primary uplink while that leads to the backbone, and else its backup.
 * @param {Failure} failure
 */
function attach(failure) {
  const via = new Int32Array(endCount).fill(-1);
  const node = new Int32Array(endCount).fill(-1);
  /** @type {(end: number, parents: number[]) => void} */
  const choose = (end, parents) => {
    via[end] = parents.find((parent) => node[parent] >= 0) ?? -1;
    node[end] = node[via[end]] ?? -1;
  };
  hubs.forEach((u, i) => (node[u] = u === failure.node ? -1 : i));
  for (const u of lowerSites.filter((site) => site !== failure.node)) {
    const { uplink, backup } = design.sites[u];
    choose(u, [failure.uplinks?.includes(u) ? -1 : (uplink?.parent ?? -1), failure.backups?.includes(u) ? -1 : (backup?.parent ?? -1)]);
  }
  design.traffic.standIns.forEach(({ parent, backup }, i) => choose(firstStandIn + i, [parent, backup]));
  return { via, node };
}

/**
 * Dijkstra's algorithm. A key of its binary heap is distance · nodes + node.
 * @param {number} destination
 * @param {Arc[][]} arriving
 * @returns {Tree}
 */
function treeTo(destination, arriving) {
  const nodes = hubs.length;
  const distance = new Float64Array(nodes).fill(Infinity);
  const order = [];
  const heap = [destination];
  distance[destination] = 0;
  while (heap.length > 0) {
    const key = popLeast(heap);
    const node = key % nodes;
    if (key !== distance[node] * nodes + node) continue;
    order.push(node);
    for (const { from, weight } of arriving[node]) {
      if (distance[node] + weight >= distance[from]) continue;
      distance[from] = distance[node] + weight;
      pushKey(heap, distance[from] * nodes + from);
    }
  }
  return { distance, order: Int32Array.from(order) };
}

/**
 * @param {number[]} heap
 * @param {number} key
 */
function pushKey(heap, key) {
  let i = heap.length;
  for (; i > 0 && heap[(i - 1) >> 1] > key; i = (i - 1) >> 1) heap[i] = heap[(i - 1) >> 1];
  heap[i] = key;
}

/** @param {number[]} heap */
function popLeast(heap) {
  const least = heap[0];
  const last = heap.pop() ?? 0;
  let i = 0;
  for (let child = 1; child < heap.length; child = 2 * i + 1) {
    if (heap[child + 1] < heap[child]) child++;
    if (heap[child] >= last) break;
    heap[i] = heap[child];
    i = child;
  }
  if (heap.length > 0) heap[i] = last;
  return least;
}

/**
 * @param {Network} network
 * @param {number} node one that reaches the destination
 * @param {number} destination
 */
function nextHops(network, node, destination) {
  const { distance } = network.trees[destination];
  return network.leaving[node].filter((arc) => distance[node] === arc.weight + distance[arc.to]);
}

/**
 * Lists the nodes of an exit that are in service and nearest from a node. Both directions use them.
 * @param {Network} network
 * @param {number} node
 * @param {number} exit an end
 */
function nearestExits(network, node, exit) {
  const working = (exitAt(exit)?.locations ?? []).map((u) => network.node[u]).filter((other) => other >= 0);
  const away = (/** @type {number} */ other) => network.trees[other].distance[node];
  const least = Math.min(...working.map(away));
  return least < Infinity ? working.filter((other) => away(other) === least) : [];
}

/**
 * Names the piece of the backbone that each node is in, by its first node.
 * @param {Network} network
 */
function piecesOf({ trees }) {
  return trees.map(({ order }) => order.reduce((a, b) => Math.min(a, b)));
}

/** The intact network. Only an invalid design's is in pieces, each of which is then judged by itself. */
const whole = networkAfter(design.failures[0]);
const homes = piecesOf(whole);

/**
 * Lists the locations with no way to the piece of the backbone that keeps the most.
 * @param {Network} network
 */
function cutOff(network) {
  const piece = piecesOf(network);
  const served = hubs.map(() => 0);
  for (const node of network.node.subarray(0, siteCount)) if (node >= 0) served[piece[node]]++;
  const mainland = [...homes];
  served.forEach((count, first) => {
    if (count > served[mainland[homes[first]]]) mainland[homes[first]] = first;
  });
  return [...design.sites.keys()].filter((u) => piece[network.node[u]] !== mainland[homes[whole.node[u]]]);
}

/** The locations with two uplinks, and their parents. */
const reliedOn = new Set(design.sites.flatMap(({ uplink, backup }, u) => (uplink && backup ? [u, uplink.parent, backup.parent] : [])));

/**
 * Returns the network as loads are reckoned. Cutting off what no second uplink relies on loses
 * traffic, but no design may count on that for relief.
 * @param {Network} network
 * @param {Failure} failure
 * @returns {Network}
 */
function withoutRelief(network, { node = -1, uplinks = [], ...rest }) {
  const feeds = design.sites.some(({ uplink, backup }) => backup && [uplink?.parent, backup.parent].includes(node));
  return { ...network, ...attach({ ...rest, node: nodeAt.has(node) || feeds ? node : -1, uplinks: uplinks.filter((u) => reliedOn.has(u)) }) };
}
