// Tracing the paths between two locations, or a location and an exit, in the present state of failure.

/** @type {HTMLInputElement[]} */
const endFields = [one("#from"), one("#to")];

/** The pins of the two ends. They show once they have a place. */
const pins = all(".pin", map).map((pin) => /** @type {Mark} */ (marks.find((mark) => mark.element === /** @type {Element} */ (pin))));

const endNames = [...design.sites, ...design.exits].map(({ name }) => name);

/** @param {string} name */
function findEnd(name) {
  const exact = endNames.indexOf(name);
  const typed = name.trim().toLowerCase();
  return exact >= 0 ? exact : endNames.findIndex((other) => other.toLowerCase() === typed);
}

/**
 * Makes a location the end of the path, or the start of a new one.
 * @param {number} site
 */
function pickEnd(site) {
  const [from, to] = endFields;
  const isEnd = findEnd(from.value) >= 0 && to.value === "";
  to.value = "";
  (isEnd ? to : from).value = design.sites[site].name;
  showPath();
  revealPath();
}

/** Scrolls the panel alone, so that the map stays under the pointer. */
function revealPath() {
  const [panel, path] = [one(".panel"), one("#path-result")];
  if (path.childElementCount > 0) panel.scrollTop = Math.min(endFields[0].offsetTop - 16, path.offsetTop + path.offsetHeight - panel.clientHeight + 16);
}

function showPath() {
  const [from, to] = endFields.map((field, i) => {
    const end = findEnd(field.value);
    field.ariaInvalid = String(end < 0 && field.value !== "");
    const site = design.sites[end];
    Object.assign(pins[i], site ? { x: site.x, y: site.y, zoom: 0 } : { zoom: Infinity });
    return end;
  });
  const routes = from >= 0 && to >= 0 ? findRoutes(state.network, from, to) : null;
  one("#path").replaceChildren(...[...(routes?.shares.values() ?? [])].map(highlight));
  one("#path-result").replaceChildren(...(routes ? describeRoutes(from, to, routes) : []));
  redraw();
}

/**
 * A link's highlight is wider the more of the traffic it takes.
 * @param {Step & {share: number}} step
 */
function highlight({ from, to, share, arc }) {
  const line = arc ? Number(linkLines[arc.link].getAttribute("stroke-width")) : 0;
  return stroke([[design.sites[from], design.sites[to]]], { "stroke-width": line + 4 + 7 * share, "data-step": `${from} ${to} ${share}` });
}

/**
 * @param {number} from
 * @param {number} to
 * @param {Routes} routes
 */
function describeRoutes(from, to, { paths, count, slowest }) {
  if (exitAt(from) && exitAt(to)) return [element("p", "verdict", "No traffic runs between exits. Make one end a location.")];
  if (count === 0) return [element("p", "verdict bad", state === intact ? "There is no path." : "This failure leaves no path.")];
  const limits = design.delayLimits.filter((limit) => limit.from === from && limit.to === to).map(({ ms }) => ms);
  if (design.maxDelayMs > 0 && !exitAt(from) && !exitAt(to)) limits.push(design.maxDelayMs);
  const limit = Math.min(...limits);

  const totals = count > 1 ? [`Split over ${counted(count, "path")}`] : pathTotals(paths[0]);
  if (slowest > 0) totals.push(count > 1 ? `the slowest takes ${formatDelay(slowest)}` : formatDelay(slowest));
  if (limit < Infinity) totals.push(`limit ${limit} ms${state === intact ? "" : " while nothing fails"}`);
  const verdict = element("p", state === intact && slowest > limit + 1e-5 ? "verdict bad" : "verdict", totals.join(" · "));
  verdict.dataset.ms = String(slowest);

  const lists = paths.flatMap((path) => {
    const heading = element("p", "hint", [`${threeDigits(100 * path.share)}% of the traffic`, ...pathTotals(path)].join(" · "));
    return [...(count > 1 ? [heading] : []), listStops(from, to, path)];
  });
  const rest = count > paths.length ? [element("p", "hint", `The map also shows the other ${counted(count - paths.length, "path")}.`)] : [];
  return [verdict, ...lists, ...rest];
}

/** @param {Path} path */
function pathTotals({ steps }) {
  const km = steps.reduce((sum, { bundle }) => sum + bundle.km, 0);
  const weight = steps.reduce((sum, { arc }) => sum + (arc?.weight ?? 0), 0);
  const totals = [counted(steps.length, "link")];
  if (km > 0) totals.push(formatKm(km));
  if (weight > 0) totals.push(`OSPF cost ${weight}`);
  return totals;
}

/**
 * @param {number} from
 * @param {number} to
 * @param {Path} path
 */
function listStops(from, to, { start, steps }) {
  /** @type {(via: string, end: number) => HTMLElement} */
  const row = (via, end) => element("li", "", ...(via ? [element("span", "via", via)] : []), element("bdi", "stop", endNames[end]));
  return element(
    "ol",
    "stops",
    row("", from),
    ...(exitAt(from) ? [row("its nearest location", start)] : []),
    ...steps.map((step) => row(describeStep(step), step.to)),
    ...(exitAt(to) ? [row("the nearest way out", to)] : []),
  );
}

/**
 * Gives the utilisation in the direction of the step.
 * @param {Step} step
 */
function describeStep({ from, to, bundle, arc }) {
  const { network, traffic } = state;
  if (arc) return [bundle.circuits, `weight ${arc.weight}`, formatPercent(traffic.loads[arc.id] / bundle.capacity)].join(" · ");
  const [lower, load] = network.via[from] === to ? [from, traffic.up[from]] : [to, traffic.down[to]];
  return [bundle.circuits, bundle === design.sites[lower].backup ? "backup" : "uplink", formatPercent(load / bundle.capacity)].join(" · ");
}

/** Thousands of suggestions would slow the page's start, so they wait until they are needed. */
function suggestNames() {
  const list = one("#names");
  if (list.childElementCount > 0) return;
  for (const name of [...endNames].sort()) list.append(new Option(name));
}

for (const field of endFields) {
  field.addEventListener("input", showPath);
  field.addEventListener("input", revealPath);
  field.addEventListener("focus", suggestNames);
}
failureChoice.addEventListener("change", showPath);

one("#swap").addEventListener("click", () => {
  const [from, to] = endFields;
  [from.value, to.value] = [to.value, from.value];
  showPath();
});

one("#clear").addEventListener("click", () => {
  for (const field of endFields) field.value = "";
  toggleFailure(0);
});
