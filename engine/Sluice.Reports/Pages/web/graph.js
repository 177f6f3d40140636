// Draws a workflow's graph, and on a live one the counts of each process's tasks.
import { fill, html, svg } from './dom.js';
import { countText, shortName } from './format.js';
import { layOut, withoutShortcuts } from './layout.js';
import { COUNTED_STATES, emptyState, note, switcher, totalOf } from './widgets.js';

const MARGIN = 12;
const PADDING = 12;
const LONGEST_LABEL = 40;
const MOST_EDGES = 40;
const PAGE_WIDTH = 1300;
const SMALLEST_READABLE = 0.75;

const clipped = (text) => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text);

const titleOf = (node) => clipped(node.kind === 'Process' ? shortName(node.name) : node.name);

const ruler = document.createElement('canvas').getContext('2d');

function widthOf(text, font) {
  ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(ruler.measureText(text).width) + 2 * PADDING;
}

function boxOf(node, isLive) {
  if (node.kind !== 'Process') return { width: widthOf(titleOf(node), '12px'), height: 24 };
  const width = Math.max(widthOf(titleOf(node), '600 12px'), isLive ? 164 : widthOf(clipped(shortName(node.workflow)), '11px'));
  return { width, height: isLive ? 60 : (node.workflow ? 46 : 32) };
}

// An attempt that was retried is neither a task of its own nor a failure any more.
function progressOf(attempts, retried, width) {
  const counts = { ...attempts, failed: (attempts.failed ?? 0) - retried, retried };
  const total = totalOf(counts);
  const done = (counts.succeeded ?? 0) + (counts.cached ?? 0);
  const news = ['failed', 'running', 'retried'].find((state) => counts[state]);
  let x = PADDING;
  const parts = COUNTED_STATES.filter((state) => counts[state]).map((state) => {
    const length = ((width - 2 * PADDING) * counts[state]) / total;
    x += length;
    return svg('rect', { class: `part ${state}`, x: x - length, y: 28, width: length, height: 5 });
  });
  return [
    svg('rect', { class: 'track', x: PADDING, y: 28, width: width - 2 * PADDING, height: 5 }),
    parts,
    svg('text', { class: 'detail', x: PADDING, y: 49 }, total ? `${countText(done)} of ${countText(total)}` : 'No tasks'),
    news && svg('text', { class: `news ${news}`, x: width - PADDING, y: 49 }, `${countText(counts[news])} ${news}`),
  ];
}

// An edge bends between two layers and runs straight through one.
function pathOf(corners, place) {
  const pair = (point) => Object.values(place(point)).map((figure) => figure.toFixed(1)).join(' ');
  const curves = corners.slice(1).map((to, index) => {
    const along = (corners[index].along + to.along) / 2;
    return `C${pair({ ...corners[index], along })} ${pair({ ...to, along })} ${pair(to)}`;
  });
  return `M${pair(corners[0])}${curves.join('')}`;
}

function arrangement({ nodes, edges }, direction, isLive) {
  const isSideways = direction === 'LR';
  const boxes = nodes.map((node) => boxOf(node, isLive));
  const sizes = boxes.map(({ width, height }) => (isSideways ? { along: width, across: height } : { along: height, across: width }));
  const layout = layOut(sizes, edges, { along: isSideways && edges.some((edge) => edge.name) ? 110 : 44, across: 20 });
  const place = ({ along, across }) => (isSideways ? { x: along, y: across } : { x: across, y: along });
  const { x, y } = place(layout.size);
  return { ...layout, boxes, place, width: x + 2 * MARGIN, height: y + 2 * MARGIN };
}

// A graph that would be too small to read if it were fitted to the page starts larger, with its middle in view.
function zoomOf(frame, picture, width) {
  const choices = [['Fit', 0], ['75%', SMALLEST_READABLE], ['100%', 1]];
  return switcher('Zoom', choices, (scale) => {
    Object.assign(picture.style, { width: `${width * (scale || 1)}px`, maxWidth: scale ? 'none' : '100%' });
    requestAnimationFrame(() => frame.scrollTo({ left: (frame.scrollWidth - frame.clientWidth) / 2 }));
  }, width * SMALLEST_READABLE > PAGE_WIDTH ? SMALLEST_READABLE : 0);
}

export class GraphView {
  element = html('div');
  #progress = new Map();

  /**
   * @param direction `TB` or `LR`; without one, whichever fits a page better.
   * @param linkTo Gives the address of a process's tasks, which makes the graph a live one.
   */
  constructor(graph, { direction, linkTo } = {}) {
    if (graph.nodes.length === 0) {
      fill(this.element, emptyState('The workflow calls no process.'));
      return;
    }

    const isCrowded = graph.edges.length > MOST_EDGES && !graph.nodes.some((node) => node.kind === 'Operator');
    const shown = { nodes: graph.nodes, edges: isCrowded ? withoutShortcuts(graph.nodes.length, graph.edges) : graph.edges };
    const plans = (direction ? [direction] : ['LR', 'TB']).map((each) => arrangement(shown, each, Boolean(linkTo)));
    const plan = plans.find(({ width }) => width <= PAGE_WIDTH) ?? plans.sort((first, second) => first.width - second.width)[0];
    const picture = this.#draw(shown, plan, linkTo);
    const frame = html('div', { class: 'scroller canvas', tabindex: 0, role: 'group', 'aria-label': 'Graph' }, picture);
    const remark = note(shown.edges.length < graph.edges.length && 'An arrow is left out where a longer path joins the same two steps.');
    const toolbar = html('div', { class: 'toolbar' }, remark, zoomOf(frame, picture, plan.width));
    fill(this.element, (isCrowded || plan.width > PAGE_WIDTH) && toolbar, frame);
  }

  /** @param processes Each `{ name, tasks, retried }`, with the tasks counted by state. */
  showCounts(processes) {
    for (const { name, tasks, retried } of processes.filter((process) => this.#progress.has(process.name))) {
      const { link, group, width } = this.#progress.get(name);
      fill(group, progressOf(tasks, retried, width));
      link.setAttribute('class', tasks.running ? 'busy' : (totalOf(tasks) ? '' : 'unused'));
    }
  }

  #draw({ nodes }, { boxes, centres, routes, place, width, height }, linkTo) {
    const head = { id: 'head', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: 'auto' };
    const arrows = routes.map(({ corners }) => svg('path', { class: 'edge', d: pathOf(corners, place), 'marker-end': 'url(#head)' }));
    const names = routes.filter(({ edge }) => edge.name).map(({ edge, corners: [from, to] }) => {
      const middle = place({ along: (from.along + to.along) / 2, across: (from.across + to.across) / 2 });
      return svg('text', { class: 'channel', ...middle }, clipped(edge.name));
    });

    // Pointing at a step, or reaching it by keyboard, lights its arrows.
    const light = (node, isLit) => () =>
      routes.forEach(({ edge }, index) => arrows[index].classList.toggle('lit', isLit && (edge.from === node || edge.to === node)));
    const steps = nodes.map((node, index) => {
      const { x, y } = place(centres[index]);
      const step = this.#step(node, boxes[index], linkTo);
      ['mouseenter', 'focusin'].forEach((event) => step.addEventListener(event, light(index, true)));
      ['mouseleave', 'focusout'].forEach((event) => step.addEventListener(event, light(index, false)));
      return svg('g', { transform: `translate(${x - boxes[index].width / 2} ${y - boxes[index].height / 2})` }, step);
    });
    const frame = { class: 'graph', viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}`, width };
    return svg('svg', frame, svg('marker', head, svg('path', { d: 'M0 0L8 4L0 8Z' })), arrows, names, steps);
  }

  #step(node, { width, height }, linkTo) {
    const isProcess = node.kind === 'Process';
    const body = svg(
      'g',
      { class: `node ${node.kind.toLowerCase()}` },
      svg('rect', { class: 'frame', width, height, rx: isProcess ? 8 : 12, 'aria-hidden': 'true' }, svg('title', {}, node.name)),
      svg('text', { x: PADDING, y: isProcess ? 20 : 16 }, titleOf(node)),
      isProcess && !linkTo && svg('text', { class: 'detail', x: PADDING, y: 36 }, clipped(shortName(node.workflow))),
    );
    if (!isProcess || !linkTo) return body;
    const group = body.appendChild(svg('g', { class: 'counts' }, progressOf({}, 0, width)));
    const link = svg('a', { href: linkTo(node.name), class: 'unused' }, body);
    this.#progress.set(node.name, { link, group, width });
    return link;
  }
}
