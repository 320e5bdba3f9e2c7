// A chart as a picture that stands alone: titled, on white, and with no need of the page's styles.

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 16;
const HEADING = 28;
const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "opacity", "font-weight"];

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function element(name, attributes, text = "") {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.textContent = text;
  return made;
}

/**
 * Plain attributes are the one kind of styling that office programs all read.
 * @param {Element} chart
 */
function painted(chart) {
  const stage = Object.assign(document.createElement("div"), { className: "light unseen" });
  const copy = stage.appendChild(/** @type {Element} */ (chart.cloneNode(true)));
  document.body.append(stage);
  const marks = [...copy.querySelectorAll("path, text")];
  const paints = marks.map((mark) => {
    const style = getComputedStyle(mark);
    return PAINT.map((name) => [name, style.getPropertyValue(name).replaceAll("px", "")]);
  });
  stage.remove();
  marks.forEach((mark, index) => {
    paints[index].forEach(([name, value]) => mark.setAttribute(name, value));
    // They ignore paint-order, so a halo is a second text behind the first.
    if (mark.classList.contains("halo")) {
      mark.before(mark.cloneNode(true));
      mark.setAttribute("stroke", "none");
    }
  });
  copy.querySelectorAll("[class]").forEach((mark) => mark.removeAttribute("class"));
  return copy;
}

/**
 * @param {Element} chart the page's own SVG, whose parent has its text alternative
 * @param {string} title
 */
export function svg(chart, title) {
  const [chartWidth, chartHeight] = ["width", "height"].map((side) => Number(chart.getAttribute(side)));
  const [width, height] = [Math.max(chartWidth, 8 * title.length) + 2 * MARGIN, chartHeight + HEADING + 2 * MARGIN];
  const font = { "font-family": "Inter, 'Segoe UI', Helvetica, Arial, sans-serif", "font-size": 12 };
  const root = element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", ...font });
  const marks = element("g", { transform: `translate(${MARGIN} ${MARGIN + HEADING})` });
  marks.append(...painted(chart).children);
  root.append(
    element("title", {}, title),
    element("desc", {}, chart.parentElement?.dataset.description),
    element("rect", { width, height, fill: "#fff" }),
    element("text", { x: MARGIN, y: MARGIN + 12, fill: "#1b2437", "font-size": 14, "font-weight": 600 }, title),
    marks,
  );
  // XML has no way to write most control characters, which a series' name may hold.
  return new XMLSerializer().serializeToString(root).replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
}

/**
 * At twice the size, so that it stays sharp on a slide.
 * @param {string} source an SVG document
 * @returns {Promise<Blob>}
 */
export async function png(source) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => canvas.toBlob((made) => (made ? resolve(made) : reject(new Error("too large")))));
}
