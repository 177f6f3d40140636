// The tabs that only feed a part that the reports have too.
import { asOfNow } from './api.js';
import { fill, html, whenChanged } from './dom.js';
import { LogView } from './log.js';
import { Resources } from './resources.js';
import { TaskList } from './tasks.js';
import { Timeline } from './timeline.js';
import { card, facts, mono, parameterList } from './widgets.js';

const STATUSES = ['NEW', 'RUNNING', 'COMPLETED', 'CACHED', 'FAILED', 'ABORTED'];

export function tasksTab({ client, query: { search, process, status }, openTask }) {
  const list = new TaskList(fetchPage, openTask, STATUSES, { search, process, status });
  const drawProcesses = whenChanged((names) => list.showProcesses(names));

  async function fetchPage(query) {
    // The filters go into the address, so that reloading the page keeps them.
    history.replaceState(null, '', client.page('tasks', { search: query.search, process: query.process, status: query.status }));
    const { total, tasks } = await client.json('/tasks', query);
    return { total, rows: tasks.map(asOfNow) };
  }

  return {
    element: html('section', { class: 'card' }, list.element),
    refresh({ processes = [] }) {
      drawProcesses(processes.map(({ name }) => name));
      return list.table.refresh();
    },
  };
}

export function timelineTab({ client, openTask }) {
  const timeline = new Timeline(openTask);
  const draw = whenChanged((page) => timeline.show(page));
  return {
    element: html('section', { class: 'card' }, timeline.element),
    refresh: async (run) => draw({ ...await client.json('/timeline'), now: run.completionTime ?? new Date() }),
  };
}

export function resourcesTab({ client }) {
  const resources = new Resources();
  const draw = whenChanged((advice) => resources.show(advice));
  return { element: resources.element, refresh: async () => draw(await client.json('/resources')) };
}

export function parametersTab() {
  const element = html('div', { class: 'stack' });
  const draw = whenChanged(({ summary = {}, commit, workDir }) => fill(
    element,
    card('Parameters', parameterList(summary.params)),
    card('Launch', facts([
      ['Pipeline', [summary.pipeline, summary.version].filter(Boolean).join(' ')],
      ['Repository', mono(summary.repository)],
      ['Revision', mono(summary.revision)],
      ['Commit', mono(commit)],
      ['Profiles', summary.profiles],
      ['Work directory', mono(workDir)],
      ['Output directory', mono(summary.outputDirectory)],
      ['Session', mono(summary.session)],
    ])),
  ));
  return { element, refresh: ({ summary, commit, workDir }) => draw({ summary, commit, workDir }) };
}

export function logTab({ client }) {
  const log = new LogView('Log of the run');
  return { element: html('section', { class: 'card' }, log.element), refresh: () => log.load(client, '/log') };
}
