// What the pointer is on: tooltips, and clicks that pick a path or a failure.

const tooltip = one("#tooltip");

/** @typedef {{kind: "site" | "links" | "uplinks" | "backups", index: number}} Target an uplink's index is its lower end */

/**
 * Finds a router under the pointer, else a backbone link, else an access site, else an uplink.
 * @param {MouseEvent} event
 * @returns {Target | undefined}
 */
function targetOf(event) {
  const shape = /** @type {SVGElement | null} */ (/** @type {Element} */ (event.target).closest(".router, [data-link]"));
  if (shape?.dataset.site) return { kind: "site", index: Number(shape.dataset.site) };
  if (shape?.dataset.link) return { kind: "links", index: Number(shape.dataset.link) };
  const pointer = pointerInFrame(event);
  const places = design.sites.map(toFrame);
  /** @type {(kind: Target["kind"], reach: number, away: (site: Site, u: number) => number) => Target | undefined} */
  const nearest = (kind, reach, away) => {
    const distances = design.sites.map(away);
    const least = distances.reduce((a, b) => Math.min(a, b));
    return least < reach * magnification() ? { kind, index: distances.indexOf(least) } : undefined;
  };
  /** @type {(u: number, uplink?: Uplink) => number} */
  const fromLine = (u, uplink) => (uplink ? distanceToSegment(pointer, places[u], places[uplink.parent]) : Infinity);
  return (
    nearest("site", 9, (_, u) => distance(pointer, places[u])) ??
    nearest("uplinks", 3, (site, u) => fromLine(u, site.uplink)) ??
    nearest("backups", 3, (site, u) => fromLine(u, site.backup))
  );
}

/**
 * @param {Point} point
 * @param {Point} a
 * @param {Point} b
 */
function distanceToSegment(point, a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(1, Math.max(0, ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  return distance(point, { x: a.x + along * dx, y: a.y + along * dy });
}

/** @param {Bundle} bundle */
function bundleFacts({ circuits, km, ms }) {
  return [circuits, ...(km > 0 ? [formatKm(km)] : []), ...(ms > 0 ? [formatDelay(ms)] : [])].join(" · ");
}

/**
 * @param {number} to
 * @param {number} load
 * @param {Bundle} bundle
 */
function loadFact(to, load, { capacity }) {
  return `To ${design.sites[to].name}: ${formatRate(load)} of ${formatRate(capacity)}, ${formatPercent(load / capacity)}`;
}

/**
 * @param {number} u
 * @param {Uplink} [uplink]
 */
function uplinkFacts(u, uplink) {
  if (!uplink) return [];
  const role = uplink === design.sites[u].backup ? "Backup" : "Uplink";
  const title = `${role} to ${design.sites[uplink.parent].name}: ${bundleFacts(uplink)}`;
  if (state.network.via[u] !== uplink.parent) return [title, `Not in use, with room for ${formatRate(uplink.capacity)}`];
  return [title, loadFact(uplink.parent, state.traffic.up[u], uplink), loadFact(u, state.traffic.down[u], uplink)];
}

/** @param {Target} target */
function factsOf({ kind, index }) {
  if (kind === "links") {
    const link = design.links[index];
    const loads = [link.b, link.a].map((to, i) => `${loadFact(to, state.traffic.loads[2 * index + i], link)} · weight ${link.weights[i]}`);
    return [linkName(link), bundleFacts(link), ...loads];
  }
  const { name, level, router, uplink, backup } = design.sites[index];
  if (kind !== "site") return [name, ...uplinkFacts(index, kind === "uplinks" ? uplink : backup)];
  const exits = design.exits.filter(({ locations }) => locations.includes(index)).map((exit) => `Reaches ${exit.name}`);
  const role = router ? `${level} · ${router}` : level;
  return [name, state.dark.includes(index) ? `${role} · cut off` : role, ...exits, ...uplinkFacts(index, uplink), ...uplinkFacts(index, backup)];
}

/**
 * @param {MouseEvent} event
 * @param {Target} [target]
 */
function showTooltip(event, target) {
  tooltip.hidden = !target;
  map.classList.toggle("pointing", !tooltip.hidden);
  if (!target) return;
  tooltip.replaceChildren(...factsOf(target).map((fact) => element("div", "", fact)));
  tooltip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 20))}px`;
  tooltip.style.top = `${Math.min(event.clientY + 14, innerHeight - tooltip.offsetHeight - 8)}px`;
}

map.addEventListener("pointermove", (event) => showTooltip(event, pointers.size > 0 ? undefined : targetOf(event)));
map.addEventListener("pointerleave", () => (tooltip.hidden = true));
window.addEventListener("scroll", () => (tooltip.hidden = true));

map.addEventListener("click", (event) => {
  const target = dragged > 4 * magnification() ? undefined : targetOf(event);
  // A finger cannot hover, so a tap on a location also shows its figures.
  const tapped = /** @type {PointerEvent} */ (event).pointerType === "touch" && target?.kind === "site";
  showTooltip(event, tapped ? target : undefined);
  if (!target) return;
  const { kind, index } = target;
  if (kind === "site" && !event.shiftKey) return pickEnd(index);
  const size = (/** @type {Failure} */ f) => (f.links?.length ?? 0) + (f.uplinks?.length ?? 0) + (f.backups?.length ?? 0);
  const matches = design.failures.filter((f) => (kind === "site" ? f.node === index : size(f) === 1 && f[kind]?.[0] === index));
  // A shared risk of one link is that link's failure under another name.
  const failure = matches.find(({ name }) => !name.startsWith("shared risk "));
  if (failure) toggleFailure(design.failures.indexOf(failure));
});

// A browser may have restored the fields from before a reload.
failureChoice.dispatchEvent(new Event("change"));
