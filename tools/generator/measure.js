// Lays out a page, and gives its words and pictures in reading order, or null if any collide or leave the page.
// That order is the document's, except that what is marked "late" waits for the end of the "leaf" around it.
function measure(html) {
  document.body.innerHTML = html;
  const page = document.body.firstChild.getBoundingClientRect();
  const range = document.createRange();
  const words = [], pictures = [], order = new Set();
  let late = [], isBroken = false, isSpoilt = false;

  function rectangles(node, start, end) {
    range.setStart(node, start);
    range.setEnd(node, end);
    return [...range.getClientRects()].filter(box => box.width > 0);
  }

  function linesOf(node, text, start) {
    const boxes = rectangles(node, start, start + text.length);
    const first = boxes.filter(box => box.top === boxes[0].top), rest = boxes.slice(first.length);
    if (!rest.length) return first.length ? [[text, first]] : [];
    let cut = 1;
    while (cut < text.length && (rectangles(node, start + cut, start + cut + 1).at(-1) ?? first[0]).top === first[0].top) cut++;
    return [[text.slice(0, cut).replace(/\u00ad$/, "-"), first], [text.slice(cut), rest]];
  }

  const isShown = (box, clip) => !clip || box.left < clip.right - 1 && box.top < clip.bottom;
  const isCut = (box, clip) => clip && (box.right > clip.right + 2 || box.bottom > clip.bottom + 4);

  function addWords(node, block, clip) {
    const style = getComputedStyle(node.parentNode), font = metrics(style.fontFamily);
    const size = parseFloat(style.fontSize), isBold = style.fontWeight > 500;
    for (const match of node.data.matchAll(/\S+/g)) {
      for (const [text, boxes] of linesOf(node, match[0], match.index)) {
        const box = boxes[0];
        if (!isShown(box, clip)) return;
        // A till prints some lines at double height.
        const stretch = box.height / (font.height * size), right = Math.max(...boxes.map(part => part.right));
        words.push([text.replaceAll("\u00ad", ""), box.left, right, box.top + box.height * font.ascent / font.height,
          stretch > 1.25 ? size * stretch : size, isBold, block, isBroken && order.has(block)]);
        order.add(block);
        isBroken = false;
        isSpoilt ||= isCut(box, clip);
      }
    }
  }

  function walk(element, block, clip) {
    if (element.hasAttribute("data-block")) block = +element.getAttribute("data-block");
    if (element.hasAttribute("data-break")) isBroken = true;
    if (element.className === "clip") clip = element.getBoundingClientRect();
    if (element.className === "picture") {
      const box = element.getBoundingClientRect();
      if (!isShown(box, clip)) return;
      isSpoilt ||= isCut(box, clip);
      pictures.push([block, box.left, box.top, box.right, box.bottom]);
      order.add(block);
    }
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === Node.TEXT_NODE) addWords(node, block, clip);
      else if (node.className === "late") late.push([node, block, clip]);
      else walk(node, block, clip);
    }
    if (element.className === "leaf") for (const waiting of late.splice(0)) walk(...waiting);
  }

  walk(document.body.firstChild, null, null);
  const boxes = words.map(([, left, right, baseline, size]) => [left, baseline - 0.72 * size, right, baseline + 1.5]);
  boxes.push(...pictures.map(picture => picture.slice(1)));
  boxes.sort((one, other) => one[1] - other[1]);
  for (const [index, [left, top, right, bottom]] of boxes.entries()) {
    if (left < 0 || top < 0 || right > page.right || bottom > page.bottom) return null;
    for (let next = index + 1; next < boxes.length && boxes[next][1] < bottom - 0.5; next++)
      if (boxes[next][0] < right - 0.5 && boxes[next][2] > left + 0.5) return null;
  }
  return words.length && !isSpoilt ? JSON.stringify([page.right, page.bottom, [...order], words, pictures]) : null;
}

const fonts = new Map();

// In ems.
function metrics(family) {
  if (!fonts.has(family)) {
    const pen = document.createElement("canvas").getContext("2d");
    pen.font = `1000px ${family}`;
    const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = pen.measureText("x");
    fonts.set(family, { ascent: ascent / 1000, height: (ascent + descent) / 1000 });
  }
  return fonts.get(family);
}
