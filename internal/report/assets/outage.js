// What a failure does, and how the map shows it.

/**
 * @typedef {object} Outage
 * @property {Failure} failure
 * @property {Network} network
 * @property {Traffic} traffic
 * @property {{rate: number, share: number}} loss
 * @property {boolean} unrelieved whether the loads still count traffic that is lost
 * @property {number[]} dark the locations that are cut off
 * @property {number[]} moved the locations that use their backup
 * @property {number[]} carriers those, and the aggregation routers that take their traffic
 */

/**
 * @param {Failure} failure
 * @param {ListedTraffic["matrices"]} matrices
 * @returns {Outage}
 */
function simulate(failure, matrices) {
  const network = failure === design.failures[0] ? whole : networkAfter(failure);
  const loaded = withoutRelief(network, failure);
  const moved = lowerSites.filter((u) => network.via[u] >= 0 && network.via[u] !== design.sites[u].uplink?.parent);
  const carriers = [...new Set([...moved, ...moved.map((u) => network.via[u]).filter((parent) => network.via[parent] >= 0)])];
  const dark = cutOff(network);
  const unrelieved = dark.some((u) => network.node[u] !== loaded.node[u]);
  const loss = findLoss(network, dark.length > 0 ? matrices : []);
  return { failure, network, traffic: routeTraffic(loaded, matrices), loss, unrelieved, dark, moved, carriers };
}

/**
 * @param {Outage} outage
 * @param {number} site one that is attached below the backbone
 */
function uplinkUtilization({ network, traffic }, site) {
  return Math.max(traffic.up[site], traffic.down[site]) / uplinkInUse(network, site).capacity;
}

const linkLines = all(".link", map);
const linkLabels = all(".weight", map);
const splitMarks = all(".split", map);

/** @param {Outage} outage */
function paintLinks({ failure, traffic }) {
  traffic.utilization.forEach((utilization, i) => {
    const down = isDown(i, failure);
    const colour = down ? "#6b7686" : colourOf(utilization);
    linkLines[i].classList.toggle("down", down);
    linkLines[i].setAttribute("stroke", colour);
    linkLines[i].dataset.loads = `${traffic.loads[2 * i]} ${traffic.loads[2 * i + 1]}`;
    splitMarks[i]?.setAttribute("display", traffic.splits.has(i) ? "inline" : "none");
    one("rect", linkLabels[i]).setAttribute("stroke", colour);
    one(".load", linkLabels[i]).textContent = down ? "down" : formatPercent(utilization);
  });
}

/** @param {Outage} outage */
function paintSites(outage) {
  const { failure, network, dark, moved, carriers } = outage;
  const { sites } = design;
  const isDark = new Set(dark);
  map.classList.toggle("failed", failure !== design.failures[0]);
  for (const shape of all("[data-site]", map)) shape.classList.toggle("down", isDark.has(Number(shape.dataset.site)));

  const layer = one("#outage");
  const dot = Number(layer.dataset.dot);
  const inUse = (/** @type {number} */ u) => [sites[u], sites[network.via[u]]];
  const cut = [
    ...(failure.uplinks ?? []).map((u) => [sites[u], sites[sites[u].uplink?.parent ?? u]]),
    ...(failure.backups ?? []).map((u) => [sites[u], sites[sites[u].backup?.parent ?? u]]),
  ];
  const dots = (/** @type {number[]} */ list) => list.filter((u) => sites[u].level === "Access").map((u) => [sites[u]]);
  const strokes = [
    stroke(cut, { class: "cut" }),
    stroke(carriers.map(inUse), { class: "moved", "stroke-width": dot }),
    ...carriers.map((u) => stroke([inUse(u)], { stroke: colourOf(uplinkUtilization(outage, u)), "stroke-width": dot / 4 })),
    stroke(dots(moved), { stroke: "#d97706", "stroke-width": dot + 1 }),
    stroke(dots(dark), { class: "dark", "stroke-width": dot + 2 }),
  ];
  layer.replaceChildren(...strokes.filter((path) => path.getAttribute("d")));
}
