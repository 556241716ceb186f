// Choosing a failure and a time, and saying what follows.

/** @type {HTMLSelectElement} */
const failureChoice = one("#failure");

/** @type {HTMLSelectElement | null} */
const timeChoice = one("#time");

function chosenMatrices() {
  const { matrices } = design.traffic;
  return timeChoice?.value ? [matrices[Number(timeChoice.value)]] : matrices;
}

let intact = simulate(design.failures[0], chosenMatrices());

/** The state that the map shows. */
let state = intact;

/**
 * Enters a failure, or leaves it if it is the present one.
 * @param {number} index
 */
function toggleFailure(index) {
  failureChoice.value = String(design.failures[index] === state.failure ? 0 : index);
  failureChoice.dispatchEvent(new Event("change"));
}

function showFailure() {
  const failure = design.failures[Number(failureChoice.value)];
  state = failure === intact.failure ? intact : simulate(failure, chosenMatrices());
  paintLinks(state);
  paintSites(state);
  one("#failure-result").replaceChildren(...(state === intact ? [] : describeFailure()));
}

/** @typedef {{name: string, before: number, after: number}} Move the utilisation of a link that works */

/** @returns {Move[]} the backbone's links, and the uplinks that take moved traffic, busiest first */
function listMoves() {
  const working = [...design.links.keys()].filter((i) => !isDown(i, state.failure));
  const moves = working.map((i) => ({ name: linkName(design.links[i]), before: intact.traffic.utilization[i], after: state.traffic.utilization[i] }));
  for (const u of state.carriers) {
    const onBackup = state.network.via[u] !== intact.network.via[u];
    moves.push({
      name: `${onBackup ? "backup" : "uplink"} ${design.sites[u].name} – ${design.sites[state.network.via[u]].name}`,
      before: onBackup ? 0 : uplinkUtilization(intact, u),
      after: uplinkUtilization(state, u),
    });
  }
  return moves.sort((a, b) => b.after - a.after);
}

/** The verdict is green only if nothing is lost and nothing overloads. */
function describeFailure() {
  const { failure, loss, unrelieved, dark, moved } = state;
  const moves = listMoves();
  const peak = moves[0]?.after ?? 0;
  const over = moves.filter(({ after }) => after > design.failureLimit).length;
  const others = dark.filter((u) => u !== failure.node);
  const closed = design.exits.filter(({ locations }) => locations.every((u) => dark.includes(u)));

  const findings = [];
  if (others.length > 0) findings.push(`${dark.length.toLocaleString("en")} of ${counted(siteCount, "location")} ${dark.length > 1 ? "are" : "is"} cut off.`);
  else if (dark.length > 0) findings.push("Only the router's own location is cut off.");
  if (loss.rate > 0) findings.push(`${formatLoss(loss.share)} of the traffic is lost: ${formatRate(loss.rate)}.`);
  else findings.push("No traffic is lost.");
  for (const { name } of closed) findings.push(`There is no way to ${name}.`);
  if (over > 0) findings.push(`${counted(over, "link")} ${over > 1 ? "exceed" : "exceeds"} ${formatPercent(design.failureLimit)}.`);
  if (peak > 0) findings.push(`The busiest link is at ${formatPercent(peak)}.`);

  let gravity = loss.rate > 0 ? "warn" : "good";
  if (over > 0 || others.length > 0 || (loss.rate > 0 && closed.length > 0)) gravity = "bad";
  const verdict = element("p", `verdict ${gravity}`, findings.join(" "));
  Object.assign(verdict.dataset, { lost: loss.rate, lostShare: loss.share, peak, cutOff: dark.join(" ") });

  const shown = 12;
  const changed = moves.filter(({ before, after }) => formatPercent(before) !== formatPercent(after));
  return [
    element("p", "print-only", `Failed: ${failure.name}`),
    verdict,
    ...nameSome("Cut off, in red", others),
    ...nameSome("On a backup, in orange", moved),
    ...(unrelieved ? [element("p", "hint", "The loads still count the traffic of those with one uplink, as the plan's limits do.")] : []),
    element("ul", "moves", ...changed.slice(0, shown).map(describeMove)),
    ...(changed.length > shown ? [element("p", "hint", `And ${counted(changed.length - shown, "more link")}, less busy.`)] : []),
  ];
}

/**
 * @param {string} label
 * @param {number[]} sites
 */
function nameSome(label, sites) {
  const shown = 8;
  const names = sites.slice(0, shown).map((u) => design.sites[u].name).join(", ");
  const rest = sites.length > shown ? ` and ${(sites.length - shown).toLocaleString("en")} more` : "";
  return sites.length > 0 ? [element("p", "hint", `${label}: ${names}${rest}.`)] : [];
}

/** @param {Move} move */
function describeMove({ name, before, after }) {
  const now = element("b", after > design.failureLimit ? "over" : "", formatPercent(after));
  return element("li", "", element("bdi", "", name), element("span", "change", `${formatPercent(before)} → `, now));
}

failureChoice.addEventListener("change", showFailure);

timeChoice?.addEventListener("change", () => {
  intact = simulate(design.failures[0], chosenMatrices());
  failureChoice.dispatchEvent(new Event("change"));
});

document.addEventListener("click", (event) => {
  const index = /** @type {HTMLElement} */ (event.target).dataset?.failure;
  if (!index) return;
  if (failureChoice.value !== index) toggleFailure(Number(index));
  one(".explorer").scrollIntoView({ block: "nearest" });
});
