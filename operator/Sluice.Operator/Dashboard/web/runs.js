// The runs that the user may list, the newest first.
import { RunClient, listRuns } from './api.js';
import { html } from './dom.js';
import { countText, durationText, secondsBetween, timeText } from './format.js';
import { PagedTable } from './table.js';
import { badge, progressBar, searchBox } from './widgets.js';

export const hasEnded = (run) => ['Succeeded', 'Failed', 'Cancelled'].includes(run.phase);

export function runningTime(run) {
  const seconds = secondsBetween(run.startTime, run.completionTime ?? new Date());
  return seconds === undefined ? undefined : durationText(Math.floor(seconds));
}

const runLink = ({ namespace, name }) =>
  html('a', { href: new RunClient(namespace, name).page(), 'data-key': `${namespace}/${name}` }, name);

const doneText = ({ tasks }) => countText((tasks.succeeded ?? 0) + (tasks.cached ?? 0));

const RUN_COLUMNS = [
  { title: 'Run', kind: 'wide', cell: runLink },
  { title: 'Namespace', cell: (run) => run.namespace },
  { title: 'Phase', cell: (run) => badge(run.phase) },
  { title: 'Progress', cell: (run) => progressBar(run.tasks) },
  { title: 'Tasks done', kind: 'number', cell: doneText },
  { title: 'Source', kind: 'clipped muted', cell: (run) => html('span', { title: run.source }, run.source) },
  { title: 'Started', cell: (run) => timeText(run.startTime) },
  { title: 'Duration', kind: 'number', cell: (run) => run.elapsed },
];

export class RunsView {
  #runs = [];
  #table = new PagedTable('Runs', RUN_COLUMNS, (query) => this.#pageOf(query));

  element = html(
    'div',
    { class: 'stack' },
    html('h1', {}, 'Runs'),
    html('section', { class: 'card' }, searchBox('Search runs', '', (search) => this.#table.change({ search })), this.#table.element),
  );

  async refresh() {
    this.#runs = (await listRuns()).sort((first, second) => new Date(second.creationTime) - new Date(first.creationTime));
    await this.#table.refresh();
    return this.#runs.every(hasEnded);
  }

  #pageOf({ search = '', offset, limit }) {
    const wordsOf = (run) => [run.name, run.namespace, run.phase, run.source].join(' ').toLowerCase();
    const found = this.#runs.filter((run) => wordsOf(run).includes(search.toLowerCase()));
    return { total: found.length, rows: found.slice(offset, offset + limit).map((run) => ({ ...run, elapsed: runningTime(run) })) };
  }
}
