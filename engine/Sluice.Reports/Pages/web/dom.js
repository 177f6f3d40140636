// Every page is built through these functions, in which a string can only become text, never markup.

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) {
      node.addEventListener(name.slice(2), value);
    } else if (name === 'style') {
      // The content security policy refuses a style attribute, but not its properties.
      Object.assign(node.style, value);
    } else if (value !== false && value != null) {
      node.setAttribute(name, value === true ? '' : value);
    }
  }
  fill(node, children);
  return node;
}

export const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** Replaces a node's children. Focus returns to the new element that has the same `data-key` as the one that had it. */
export function fill(node, ...children) {
  const key = node.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  node.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) node.append(child);
  }
  if (key !== undefined) node.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Wraps a function that draws, so that data that has not changed disturbs neither selection nor scrolling. */
export function whenChanged(draw) {
  let drawn = null;
  return (data) => {
    const text = JSON.stringify(data);
    if (text !== drawn) {
      drawn = text;
      draw(data);
    }
  };
}

export const percent = (fraction) => `${(fraction * 100).toFixed(3)}%`;
