// The live graph, and the same counts as a table.
import { fill, html, whenChanged } from './dom.js';
import { countText } from './format.js';
import { GraphView } from './graph.js';
import { plainTable } from './table.js';
import { COUNTED_STATES, card, emptyState, processLabel, progressBar, statusText } from './widgets.js';

function processesOnly({ nodes, edges }) {
  const kept = [...nodes.keys()].filter((index) => nodes[index].kind === 'Process');
  const places = new Map(kept.map((index, place) => [index, place]));
  return {
    nodes: kept.map((index) => nodes[index]),
    edges: edges.filter(({ from, to }) => places.has(from) && places.has(to))
      .map(({ from, to }) => ({ from: places.get(from), to: places.get(to) })),
  };
}

const processColumns = (linkTo) => [
  { title: 'Process', kind: 'wide', cell: ({ name }) => html('a', { href: linkTo(name), 'data-key': name }, processLabel(name)) },
  { title: 'Progress', kind: 'long', cell: ({ tasks }) => progressBar(tasks) },
  ...COUNTED_STATES.map((state) => ({
    title: statusText(state.toUpperCase()),
    kind: 'number',
    cell: ({ tasks }) => html('span', { class: `figure ${tasks[state] ? state : 'idle'}` }, tasks[state] ? countText(tasks[state]) : '–'),
  })),
];

export function overviewTab({ client }) {
  const [picture, table] = [html('div'), html('div')];
  const linkTo = (process) => client.page('tasks', { process });
  let view;
  const drawGraph = whenChanged((graph) => {
    view = graph && new GraphView(processesOnly(graph), { linkTo });
    fill(picture, view?.element ?? emptyState('The graph appears once the workflow has been read.'));
  });
  const drawTable = whenChanged((processes) =>
    fill(table, processes.length > 0 && card('Processes', plainTable('Processes', processColumns(linkTo), processes))));
  return {
    element: html('div', { class: 'stack' }, card('Workflow', picture), table),
    refresh({ graph, processes = [] }) {
      drawGraph(graph);
      view?.showCounts(processes);
      drawTable(processes);
    },
  };
}
