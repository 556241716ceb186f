// The loads and the losses of one state of the network.

/**
 * @typedef {object} Traffic with several matrices, each figure is the highest
 * @property {Float64Array} loads of each arc
 * @property {number[]} utilization of each backbone link's busier direction
 * @property {Float64Array} up the load on each location's uplink in use
 * @property {Float64Array} down
 * @property {Set<number>} splits the links that are one of several next hops
 */

/**
 * Routes the traffic of the given matrices. Where paths tie, a node splits it equally among its next hops.
 * @param {Network} network
 * @param {ListedTraffic["matrices"]} matrices
 * @returns {Traffic}
 */
function routeTraffic(network, matrices) {
  const loads = new Float64Array(arcs.length);
  const [up, down] = [new Float64Array(endCount), new Float64Array(endCount)];
  const splits = new Set();
  for (const { rates } of matrices) {
    raise(loads, forward(network, backboneDemands(network, rates).between, splits));
    const uplinks = uplinkLoads(network, rates);
    raise(up, uplinks.up);
    raise(down, uplinks.down);
  }
  const utilization = design.links.map(({ capacity }, i) => Math.max(loads[2 * i], loads[2 * i + 1]) / capacity);
  return { loads, utilization, up, down, splits };
}

/**
 * Returns the traffic that no longer arrives, in the matrix where its share is highest.
 * @param {Network} network
 * @param {ListedTraffic["matrices"]} matrices
 */
function findLoss(network, matrices) {
  const loss = { rate: 0, share: 0 };
  const inPieces = homes.some((home) => home > 0);
  for (const { rates } of matrices) {
    const { lost, total } = backboneDemands(network, rates);
    const rate = lost - (inPieces ? backboneDemands(whole, rates).lost : 0);
    // Sums that cancel leave a trace, which is no loss.
    if (rate / total > Math.max(1e-10, loss.share)) Object.assign(loss, { rate, share: rate / total });
  }
  return loss;
}

/**
 * @param {Float64Array} highest
 * @param {Float64Array} values
 */
function raise(highest, values) {
  values.forEach((value, i) => (highest[i] = Math.max(highest[i], value)));
}

/**
 * Sums the gravity factors of the locations in each group. `inside` is what their products count
 * though it is traffic from a location to itself.
 * @param {number} groups
 * @param {(site: number) => number} groupOf
 */
function sumFactors(groups, groupOf) {
  const [send, receive] = [new Float64Array(groups), new Float64Array(groups)];
  const inside = new Float64Array(groups);
  design.sites.forEach((site, u) => {
    const group = groupOf(u);
    if (group < 0) return;
    send[group] += site.send ?? 0;
    receive[group] += site.receive ?? 0;
    inside[group] += (site.send ?? 0) * (site.receive ?? 0);
  });
  return { send, receive, inside };
}

/**
 * Sums the traffic between backbone nodes, by destination and then by source, and what has no path.
 * @param {Network} network
 * @param {number[]} rates
 */
function backboneDemands(network, rates) {
  const nodes = hubs.length;
  const between = new Float64Array(nodes * nodes);
  let [total, lost] = [0, 0];
  /** @type {(from: number, to: number, rate: number) => void} */
  const add = (from, to, rate) => {
    total += rate;
    if (from >= 0 && to >= 0 && network.trees[to].distance[from] < Infinity) between[to * nodes + from] += rate;
    else lost += rate;
  };
  // The locations with no node form the group 0.
  const { send, receive, inside } = sumFactors(nodes + 1, (u) => network.node[u] + 1);
  for (let to = 0; to <= nodes; to++) {
    for (let from = 0; from <= nodes; from++) add(from - 1, to - 1, send[from] * receive[to] - (from === to ? inside[to] : 0));
  }
  const { pairs } = design.traffic;
  rates.forEach((rate, i) => {
    const [from, to] = [pairs[2 * i], pairs[2 * i + 1]];
    if (!exitAt(from) && !exitAt(to)) return add(network.node[from], network.node[to], rate);
    const [inner, exit] = exitAt(to) ? [network.node[from], to] : [network.node[to], from];
    const nearest = inner < 0 ? [] : nearestExits(network, inner, exit);
    if (nearest.length === 0) add(-1, -1, rate);
    for (const outer of nearest) add(exit === to ? inner : outer, exit === to ? outer : inner, rate / nearest.length);
  });
  return { between, total, lost };
}

/**
 * Passes each destination's traffic on from the farthest node inwards, which uses `between` up.
 * @param {Network} network
 * @param {Float64Array} between
 * @param {Set<number>} splits
 */
function forward(network, between, splits) {
  const loads = new Float64Array(arcs.length);
  network.trees.forEach(({ order }, destination) => {
    const held = between.subarray(destination * hubs.length, (destination + 1) * hubs.length);
    for (let i = order.length - 1; i > 0; i--) {
      const hops = nextHops(network, order[i], destination);
      for (const { id, link, to } of hops) {
        loads[id] += held[order[i]] / hops.length;
        held[to] += held[order[i]] / hops.length;
        if (hops.length > 1) splits.add(link);
      }
    }
  });
  return loads;
}

/**
 * An uplink carries all that its location, and those that attach through it, exchange with others in service.
 * @param {Network} network
 * @param {number[]} rates
 */
function uplinkLoads({ via, node }, rates) {
  const [up, down] = [new Float64Array(endCount), new Float64Array(endCount)];
  const isAggregation = (/** @type {number} */ end) => design.sites[end]?.level === "Aggregation";
  const { pairs } = design.traffic;
  for (const grouped of new Set(lowerSites.map(isAggregation))) {
    /** @type {(end: number) => number} */
    const groupOf = (end) => {
      if (node[end] < 0) return exitAt(end) ? end : -1;
      return grouped && isAggregation(via[end]) ? via[end] : end;
    };
    const { send, receive } = sumFactors(endCount, groupOf);
    const [allSend, allReceive] = [send, receive].map((factors) => factors.reduce((a, b) => a + b));
    const leaving = send.map((factor, group) => factor * (allReceive - receive[group]));
    const entering = receive.map((factor, group) => factor * (allSend - send[group]));
    rates.forEach((rate, i) => {
      const [from, to] = [groupOf(pairs[2 * i]), groupOf(pairs[2 * i + 1])];
      if (from < 0 || to < 0 || from === to) return;
      leaving[from] += rate;
      entering[to] += rate;
    });
    for (const u of lowerSites.filter((site) => isAggregation(site) === grouped)) [up[u], down[u]] = [leaving[u], entering[u]];
  }
  return { up, down };
}
