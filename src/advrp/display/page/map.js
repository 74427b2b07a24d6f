// Numbers and arrows are made only for what is in view, so that thousands of stops stay quick.
const MOST_BADGES = 250;
const MOST_ARROWS = 200;
const ARROW_SPACING = 110; // pixels

function decorate(map, lines, points) {
  const marks = L.layerGroup().addTo(map);
  const position = (cell) => points[cell.dataset.row];

  function marker(where, kind, size, text = "", style = {}) {
    const face = document.createElement("div");
    face.className = kind;
    face.textContent = text;
    for (const [name, value] of Object.entries(style)) face.style.setProperty(name, value);
    const icon = L.divIcon({ html: face, className: "", iconSize: [size, size] });
    const isArrow = kind === "heading";
    return L.marker(where, { icon, interactive: !isArrow, keyboard: false, zIndexOffset: isArrow ? -1000 : 0 });
  }

  // Leaflet reads a string as markup, and an element as it is.
  function named(layer, cell) {
    const label = document.createElement("span");
    label.textContent = cell.textContent;
    return layer.bindTooltip(label);
  }

  const routes = lines.map((line, index) => {
    const colour = line.options.color;
    const stops = [...document.querySelectorAll(`#route-${index + 1} .stop`)];
    const dot = { radius: 4, stroke: false, fillColor: colour, fillOpacity: 1 };
    const dots = stops.map((cell) => named(L.circleMarker(position(cell), dot), cell));
    const layer = L.featureGroup([line, ...dots]).on("click", () => toggle(index + 1));
    return { number: index + 1, line, colour, stops, layer };
  });
  const shown = () => routes.filter((route) => !picked || route.number === picked);

  function arrows(route, view) {
    const found = [];
    const way = route.line.getLatLngs().map((each) => map.latLngToLayerPoint(each));
    let since = ARROW_SPACING / 2;
    for (let k = 1; k < way.length; k++) {
      const step = way[k].subtract(way[k - 1]);
      const length = Math.hypot(step.x, step.y);
      const middle = map.layerPointToLatLng(way[k - 1].add(step.divideBy(2)));
      since += length;
      if (since >= ARROW_SPACING && length > 8 && view.contains(middle)) {
        const style = { "--colour": route.colour, rotate: `${Math.atan2(step.y, step.x)}rad` };
        found.push(marker(middle, "heading", 13, "", style));
        since = 0;
      }
    }
    return found;
  }

  function badges(route, view) {
    return route.stops.flatMap((cell, index) => {
      if (!view.contains(position(cell))) return [];
      const badge = marker(position(cell), "badge", 20, index + 1, { "--colour": route.colour });
      return [named(badge, cell).on("click", () => toggle(route.number))];
    });
  }

  function redraw() {
    const view = map.getBounds();
    const numbers = shown().flatMap((route) => badges(route, view));
    const headings = shown().flatMap((route) => arrows(route, view));
    const stride = Math.ceil(headings.length / MOST_ARROWS);
    marks.clearLayers();
    headings.forEach((each, k) => k % stride || marks.addLayer(each));
    if (numbers.length <= MOST_BADGES) numbers.forEach((each) => marks.addLayer(each));
  }

  function show() {
    for (const route of routes) route.layer.remove();
    for (const route of shown()) route.layer.addTo(map);
    const bounds = L.latLngBounds(picked ? [] : points);
    for (const route of shown()) bounds.extend(route.layer.getBounds());
    map.fitBounds(bounds, { padding: [20, 20], maxZoom: 17, animate: false });
    redraw();
  }

  for (const cell of document.querySelectorAll("#overview .depot")) {
    named(marker(position(cell), "terminal", 14).setZIndexOffset(1000), cell).addTo(map);
  }
  for (const cell of document.querySelectorAll("#left-out [data-row]")) {
    named(marker(position(cell), "missed", 20, "×"), cell).addTo(map);
  }
  map.on("moveend", redraw);
  document.addEventListener("pick", show);
  show();
}

// The streets come last. Without them, or without WebGL, the routes still show.
async function addStreets(map, scripts, style, credit) {
  for (const address of scripts) {
    await new Promise((loaded, failed) => {
      const script = Object.assign(document.createElement("script"), { src: address, onload: loaded, onerror: failed });
      document.head.append(script);
    });
  }
  if (!document.createElement("canvas").getContext("webgl2")) return;
  L.maplibreGL({ style, attributionControl: false }).addTo(map);
  map.attributionControl.addAttribution(credit);
}
