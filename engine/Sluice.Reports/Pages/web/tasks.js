// The table of tasks with its filters, and the panel that describes one of them.
import { fill, html } from './dom.js';
import { cpusText, durationText, secondsBetween, secondsOfSpan, shortName, sizeText, timeText } from './format.js';
import { PagedTable } from './table.js';
import { badge, button, codeBlock, facts, mono, searchBox, selectBox, statusText } from './widgets.js';

export const secondsOf = (task) => task.usage?.seconds ?? secondsBetween(task.started, task.finished ?? task.seen);

export const cpusOf = (task) => (task.usage?.seconds ? task.usage.cpuSeconds / task.usage.seconds : undefined);

export const hashOf = (task) => task.hash && `${task.hash.slice(0, 2)}/${task.hash.slice(2, 8)}`;

/** The name without the workflows before it. A tag may hold colons of its own. */
export const labelOf = (task) =>
  (task.name.startsWith(task.process) ? shortName(task.process) + task.name.slice(task.process.length) : task.name);

export const taskLink = (task, open, label = labelOf(task)) =>
  button(label, () => open(task), { class: 'link', title: task.name, 'data-key': `task ${task.id}` });

const usedOf = (used, requested) =>
  (used ?? requested) && [used ?? '–', requested && html('span', { class: 'muted' }, ` of ${requested}`)];

const cpusCell = (task) => usedOf(cpusText(cpusOf(task)), task.cpus ? String(task.cpus) : undefined);

const memoryCell = (task) => usedOf(sizeText(task.usage?.peakRssBytes), sizeText(task.memoryBytes));

export const taskColumns = (open) => [
  { title: 'Task', sort: 'name', kind: 'wide', cell: (task) => taskLink(task, open) },
  { title: 'Status', sort: 'status', cell: (task) => badge(task.status) },
  { title: 'Hash', cell: (task) => mono(hashOf(task)) },
  { title: 'Attempt', sort: 'attempt', kind: 'number', cell: (task) => task.attempt },
  { title: 'Exit', sort: 'exit', kind: 'number', cell: (task) => task.exitStatus },
  { title: 'Started', sort: 'start', cell: (task) => timeText(task.started) },
  { title: 'Time', sort: 'duration', kind: 'number', cell: (task) => durationText(secondsOf(task)) },
  { title: 'CPUs', sort: 'cpu', kind: 'number', cell: cpusCell },
  { title: 'Memory', sort: 'memory', kind: 'number', cell: memoryCell },
];

export class TaskList {
  #processFilter = html('span');

  /** @param filters The `search`, `status` and `process` to begin with. */
  constructor(fetchPage, open, statuses, filters = {}) {
    const table = new PagedTable('Tasks', taskColumns(open), fetchPage, filters);
    const choices = [['Any status', ''], ...statuses.map((status) => [statusText(status), status])];
    const toolbar = html(
      'div',
      { class: 'toolbar' },
      searchBox('Search by name, tag or hash', filters.search, (search) => table.change({ search })),
      this.#processFilter,
      selectBox('Status', choices, filters.status, (status) => table.change({ status })),
    );
    Object.assign(this, { table, element: html('div', {}, toolbar, table.element) });
  }

  showProcesses(names) {
    const choices = [['Any process', ''], ...names.map((name) => [name, name])];
    fill(this.#processFilter, selectBox('Process', choices, this.table.query.process, (process) => this.table.change({ process })));
  }
}

const transferText = (transfer) => transfer && `${sizeText(transfer.bytes)} in ${durationText(transfer.seconds)}`;

export const taskFacts = (task) => [
  task.failure && codeBlock(task.failure, 'Failure', 'problem'),
  facts([
    ['Time', usedOf(durationText(secondsOf(task)), durationText(secondsOfSpan(task.time)))],
    ['CPUs', cpusCell(task)],
    ['Peak memory', memoryCell(task)],
    ['Read', sizeText(task.usage?.bytesRead)],
    ['Written', sizeText(task.usage?.bytesWritten)],
  ], 'tiles small'),
  facts([
    ['Process', task.process],
    ['Tag', task.tag],
    ['Exit status', task.exitStatus],
    ['Error strategy', task.errorAction],
    ['Attempt', task.attempt],
    ['Started', timeText(task.started)],
    ['Inputs fetched', transferText(task.stageIn)],
    ['Outputs stored', transferText(task.stageOut)],
    ['Container', mono(task.container)],
    ['Ran as', task.nativeId && mono([task.nativeId, task.host].filter(Boolean).join(' on '))],
    ['Directory', mono(task.directory)],
  ]),
];

export const taskTexts = (task) => [['Script', task.script], ['Inputs', task.inputs?.join('\n')], ['Environment', task.environment]]
  .filter(([, text]) => text)
  .map(([title, text]) => [html('h3', {}, title), codeBlock(text, title)]);

/** A panel over the page, which keeps the focus until Escape closes it. */
export class Drawer {
  #heading = html('h2');
  #body = html('div', { class: 'drawer-body' });
  #opener;

  constructor() {
    const close = () => this.element.close();
    const onclick = ({ target }) => target === this.element && close();

    // The browser would return the focus by itself, but a table that was drawn again has another button in that place.
    const onclose = () => document.querySelector(`[data-key="${CSS.escape(this.#opener)}"]`)?.focus({ preventScroll: true });
    const header = html('header', {}, this.#heading, button('Close', close));
    this.element = html('dialog', { onclick, onclose }, header, this.#body);
    this.element.ariaLabelledByElements = [this.#heading];
  }

  show(heading, ...content) {
    this.rename(heading);
    fill(this.#body, content);
    if (this.element.open) return;
    this.#opener = document.activeElement.dataset.key;
    this.element.showModal();
  }

  rename(heading) {
    fill(this.#heading, heading);
  }
}

export const taskHeading = (task) => [html('bdi', {}, labelOf(task)), badge(task.status)];
