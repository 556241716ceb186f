// All the paths that the traffic of one pair takes.

/**
 * @typedef {object} Step one link of a path, between two locations
 * @property {number} from
 * @property {number} to
 * @property {Bundle} bundle
 * @property {Arc} [arc] absent below the backbone
 */

/** @typedef {{start: number, steps: Step[], share: number}} Path */

/**
 * @typedef {object} Routes
 * @property {Path[]} paths the first few
 * @property {number} count of all paths
 * @property {number} slowest the delay of the slowest
 * @property {Map<string, Step & {share: number}>} shares of the pair's traffic on each link in use
 */

/** Paths multiply with each tie, so only this many are listed. */
const listedPaths = 4;

/**
 * Lists a location and those above it, up to its backbone node.
 * @param {Network} network
 * @param {number} site
 * @returns {number[]}
 */
function ancestry(network, site) {
  return network.via[site] < 0 ? [site] : [site, ...ancestry(network, network.via[site])];
}

/**
 * @param {Network} network
 * @param {number} site one that is attached below the backbone
 */
function uplinkInUse(network, site) {
  const { uplink, backup } = design.sites[site];
  return /** @type {Uplink} */ (network.via[site] === uplink?.parent ? uplink : backup);
}

/**
 * @param {Arc} arc
 * @returns {Step}
 */
function stepOver(arc) {
  return { from: hubs[arc.from], to: hubs[arc.to], bundle: design.links[arc.link], arc };
}

/**
 * Follows the uplinks up, the backbone across and the uplinks down, turning at the lowest common parent.
 * @param {Network} network
 * @param {number} from an end
 * @param {number} to an end
 * @returns {Routes}
 */
function findRoutes(network, from, to) {
  /** @type {Routes} */
  const routes = { paths: [], count: 0, slowest: 0, shares: new Map() };
  if ([from, to].some((end) => !exitAt(end) && network.node[end] < 0) || (exitAt(from) && exitAt(to))) return routes;
  const [up, down] = [from, to].map((end) => (exitAt(end) ? [] : ancestry(network, end)));
  while (up.length > 1 && up.at(-2) === down.at(-2)) {
    up.pop();
    down.pop();
  }
  const rise = up.slice(1).map((parent, i) => ({ from: up[i], to: parent, bundle: uplinkInUse(network, up[i]) }));
  const fall = down.slice(1).map((parent, i) => ({ from: parent, to: down[i], bundle: uplinkInUse(network, down[i]) })).reverse();
  const nodesOf = (/** @type {number} */ end, /** @type {number} */ other) =>
    exitAt(end) ? nearestExits(network, network.node[other], end) : [network.node[end]];
  const [sources, destinations] = [nodesOf(from, to), nodesOf(to, from)];
  const share = 1 / (sources.length * destinations.length);
  for (const source of sources) {
    for (const destination of destinations.filter((node) => network.trees[node].distance[source] < Infinity)) {
      addShares(routes, network, source, destination, share);
      for (const path of pathsAcross(network, source, destination, share)) {
        if (routes.paths.length === listedPaths) break;
        routes.paths.push({ start: up[0] ?? hubs[source], steps: [...rise, ...path.steps, ...fall], share: path.share });
      }
    }
  }
  for (const step of routes.count > 0 ? [...rise, ...fall] : []) {
    routes.shares.set(`${step.from} ${step.to}`, { ...step, share: 1 });
    routes.slowest += step.bundle.ms;
  }
  return routes;
}

/**
 * Spreads a share of the traffic over all shortest paths, and counts and times them without listing any.
 * @param {Routes} routes
 * @param {Network} network
 * @param {number} source
 * @param {number} destination
 * @param {number} share
 */
function addShares(routes, network, source, destination, share) {
  const reached = new Map([[source, { share, count: 1, ms: 0 }]]);
  for (const node of [...network.trees[destination].order].reverse()) {
    const here = reached.get(node);
    if (!here) continue;
    const hops = nextHops(network, node, destination);
    for (const arc of hops) {
      const step = stepOver(arc);
      const part = here.share / hops.length;
      const next = reached.get(arc.to) ?? { share: 0, count: 0, ms: 0 };
      reached.set(arc.to, { share: next.share + part, count: next.count + here.count, ms: Math.max(next.ms, here.ms + step.bundle.ms) });
      const key = `${step.from} ${step.to}`;
      routes.shares.set(key, { ...step, share: part + (routes.shares.get(key)?.share ?? 0) });
    }
  }
  routes.count += reached.get(destination)?.count ?? 0;
  routes.slowest = Math.max(routes.slowest, reached.get(destination)?.ms ?? 0);
}

/**
 * @param {Network} network
 * @param {number} node
 * @param {number} destination
 * @param {number} share
 * @returns {Generator<{steps: Step[], share: number}>}
 */
function* pathsAcross(network, node, destination, share) {
  if (node === destination) yield { steps: [], share };
  const hops = nextHops(network, node, destination);
  for (const arc of hops) {
    for (const rest of pathsAcross(network, arc.to, destination, share / hops.length)) {
      yield { steps: [stepOver(arc), ...rest.steps], share: rest.share };
    }
  }
}
