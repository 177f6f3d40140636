// The files that a run has published, and what made each.
import { html } from './dom.js';
import { counted, sizeText, timeText } from './format.js';
import { PagedTable, plainTable } from './table.js';
import { Drawer, hashOf, taskLink } from './tasks.js';
import { button, codeBlock, facts, mono, note, searchBox } from './widgets.js';

const lineageColumns = (openTask) => [
  { title: 'Task', kind: 'wide', cell: ({ task }) => taskLink(task, openTask) },
  { title: 'Hash', cell: ({ task }) => mono(hashOf(task)) },
  { title: 'Container', kind: 'clipped', cell: ({ task }) => task.container && html('code', { title: task.container }, task.container) },
  { title: 'Commit', cell: ({ commitId }) => mono(commitId?.slice(0, 10)) },
];

const lineageOf = ({ file, run, tasks, inputs, isPartial }, openTask) => [
  facts([['Address', mono(file)], ['Repository', mono(run?.repository)], ['Commit', mono(run?.commitId)]]),
  tasks.length > 0 && [html('h3', {}, 'Tasks, the last first'), plainTable('Lineage', lineageColumns(openTask), tasks)],
  inputs.length > 0 && [html('h3', {}, 'Inputs'), codeBlock(inputs.join('\n'), 'Inputs')],
  isPartial && note('There is more than a lineage can hold.'),
];

export function outputsTab({ client, openTask }) {
  const drawer = new Drawer();
  const summary = note();

  async function explain({ name }) {
    const lineage = await client.json('/lineage', { name });
    drawer.show(html('bdi', {}, name), lineageOf(lineage, openTask));
  }

  async function fetchPage(query) {
    const { total, bytes, files } = await client.json('/outputs', query);
    summary.textContent = `${counted(total, 'file')}, ${sizeText(bytes)}`;
    return { total, rows: files };
  }

  const download = ({ name, address }) => {
    const href = client.address('/outputs/file', { name });
    return html('a', { href, download: name.split('/').at(-1), title: address, 'data-key': name }, name);
  };
  const table = new PagedTable('Outputs', [
    { title: 'File', kind: 'wide', cell: download },
    { title: 'Size', kind: 'number', cell: (file) => sizeText(file.size) },
    { title: 'Stored', cell: (file) => timeText(file.modified) },
    { title: 'Made by', cell: (file) => button('Lineage', () => explain(file), { class: 'link', 'data-key': `lineage ${file.name}` }) },
  ], fetchPage);
  const toolbar = html('div', { class: 'toolbar' }, searchBox('Search by name', '', (search) => table.change({ search })), summary);
  const element = html('section', { class: 'card' }, html('div', {}, toolbar, table.element), drawer.element);
  return { element, refresh: () => table.refresh() };
}
