/** What a picture takes from the page's style sheets, with the value that need not be written out. */
const INHERITED =
  `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-dashoffset stroke-linecap
  stroke-linejoin font-family font-size font-weight font-style text-anchor dominant-baseline paint-order visibility`.split(
    /\s+/,
  );
const OWN = { opacity: '1', display: 'inline', 'vector-effect': 'none', 'stop-color': 'rgb(0, 0, 0)' };
const SVG = 'http://www.w3.org/2000/svg';
const PADDING = 10;
const PNG_SCALE = 4;
const MOST_PNG_PIXELS = 8000;

export interface Picture {
  name: string;
  element: SVGSVGElement;
}

export function picturesOnPage(): Picture[] {
  const elements = [...document.querySelectorAll<SVGSVGElement>('main svg[data-picture]')].filter(
    (element) => element.getClientRects().length > 0,
  );
  return elements.map((element) => ({ name: element.dataset.picture ?? 'Picture', element }));
}

/** Writes styles as presentation attributes, which every SVG editor and LaTeX converter reads. */
function inlineStyles(source: Element, copy: Element, inherited: CSSStyleDeclaration | null): void {
  const style = getComputedStyle(source);
  for (const { name } of [...copy.attributes])
    if (/^(class|style|role|tabindex|aria-|data-)/.test(name)) copy.removeAttribute(name);
  for (const property of INHERITED) {
    const value = style.getPropertyValue(property);
    if (value !== inherited?.getPropertyValue(property) || copy.hasAttribute(property))
      copy.setAttribute(property, value);
  }
  if (!inherited)
    return [...source.children].forEach((child, index) => inlineStyles(child, copy.children[index], style));
  for (const [property, usual] of Object.entries(OWN)) {
    const value = style.getPropertyValue(property);
    if (value !== usual && value !== 'block' && !source.matches('.fading'))
      copy.setAttribute(property, value);
  }
  if (style.transform !== 'none' && !source.hasAttribute('transform'))
    copy.setAttribute('transform', style.transform);
  [...source.children].forEach((child, index) => inlineStyles(child, copy.children[index], style));
}

/** The whole drawing, whatever its zoom, as a standalone SVG on white in the light theme. */
export function standaloneSvg({ element, name }: Picture): { text: string; width: number; height: number } {
  const root = document.documentElement;
  const copy = element.cloneNode(true) as SVGSVGElement;
  const drawing = element.querySelector<SVGGraphicsElement>('[data-drawing]');
  const copiedDrawing = copy.querySelector('[data-drawing]');
  root.classList.add('on-paper');
  inlineStyles(element, copy, null);
  const box = drawing?.getBBox() ?? element.getBBox();
  root.classList.remove('on-paper');
  copiedDrawing?.removeAttribute('transform');

  const [x, y, width, height] = [
    box.x - PADDING,
    box.y - PADDING,
    box.width + 2 * PADDING,
    box.height + 2 * PADDING,
  ].map(Math.round);
  const [title, background] = ['title', 'rect'].map((tag) => document.createElementNS(SVG, tag));
  title.textContent = name;
  const assign = (target: Element, attributes: object): void =>
    Object.entries(attributes).forEach(([key, value]) => target.setAttribute(key, String(value)));
  assign(background, { x, y, width, height, fill: '#ffffff', stroke: 'none' });
  assign(copy, { width, height, viewBox: [x, y, width, height].join(' ') });
  copy.prepend(title, background);
  // eslint-disable-next-line no-control-regex -- XML cannot hold these, and a user's name might
  const text = new XMLSerializer().serializeToString(copy).replace(/[\x00-\x08\x0b\x0c\x0e-\x1f]/g, ' ');
  return { text, width, height };
}

export const svgDataUrl = (text: string): string =>
  `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;

export async function pngOf(picture: Picture): Promise<Blob> {
  const { text, width, height } = standaloneSvg(picture);
  const image = new Image();
  image.src = svgDataUrl(text);
  await image.decode();
  const scale = Math.min(PNG_SCALE, MOST_PNG_PIXELS / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.round(scale * width), Math.round(scale * height));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}
