// The pages that a run writes: its report, its timeline and its graph. Each carries its content as JSON.
import { fill, html } from './dom.js';
import { countText, durationText, secondsBetween, timeText } from './format.js';
import { GraphView } from './graph.js';
import { Resources } from './resources.js';
import { Drawer, TaskList, cpusOf, hashOf, secondsOf, taskFacts, taskHeading, taskTexts } from './tasks.js';
import { Timeline } from './timeline.js';
import { badge, card, codeBlock, countTile, facts, mono, note, parameterList, tiles } from './widgets.js';

const SORT_KEYS = {
  name: (task) => task.name,
  status: (task) => task.status,
  attempt: (task) => task.attempt,
  exit: (task) => task.exitStatus,
  start: (task) => task.started,
  duration: secondsOf,
  cpu: cpusOf,
  memory: (task) => task.usage?.peakRssBytes,
};

function pageOf(tasks, { search = '', status, process, sort, descending, offset, limit }) {
  const text = search.toLowerCase();
  const isFound = (task) => task.name.toLowerCase().includes(text) || task.hash.startsWith(text) || hashOf(task).startsWith(text);
  const rows = tasks.filter((task) => isFound(task) && (!status || task.status === status) && (!process || task.process === process));
  if (sort) {
    const keyOf = (task) => SORT_KEYS[sort](task) ?? (sort === 'start' ? '' : -1);
    rows.sort((first, second) => ((keyOf(first) > keyOf(second)) - (keyOf(first) < keyOf(second))) * (descending ? -1 : 1));
  }
  return { total: rows.length, rows: rows.slice(offset, offset + limit) };
}

const attemptsOf = (counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);

const runTiles = ({ run, counts }) => tiles([
  ['Duration', durationText(secondsBetween(run.started, run.finished))],
  countTile('succeeded', counts.COMPLETED),
  countTile('cached', counts.CACHED),
  countTile('failed', counts.FAILED),
  counts.ABORTED ? countTile('aborted', counts.ABORTED) : [],
]);

const runFacts = (run) => facts([
  ['Command', mono(run.commandLine)],
  ['Source', run.repository && mono([run.repository, run.revision].filter(Boolean).join(' '))],
  ['Commit', mono(run.commitId)],
  ['Profiles', run.profiles],
  ['Started', timeText(run.started)],
  ['Finished', timeText(run.finished)],
  ['Work directory', mono(run.workDirectory)],
  ['Session', mono(run.session)],
]);

function taskCard({ tasks, counts }, open) {
  const list = new TaskList((query) => pageOf(tasks, query), open, Object.keys(counts));
  list.showProcesses([...new Set(tasks.map((task) => task.process))]);
  list.table.refresh();
  const remark = `These are ${countText(tasks.length)} of ${countText(attemptsOf(counts))}: the first failures, and an even sample.`;
  return card('Tasks', tasks.length < attemptsOf(counts) && note(remark), list.element);
}

const PAGES = {
  Report(content, open) {
    const resources = new Resources();
    resources.show(content.resources);
    return [
      runTiles(content),
      card('Run', runFacts(content.run)),
      resources.element,
      taskCard(content, open),
      card('Parameters', parameterList(content.run.params)),
    ];
  },

  Timeline(content, open) {
    const timeline = new Timeline(open);
    timeline.show({ tasks: content.tasks, total: attemptsOf(content.counts), now: content.run.finished });
    return [runTiles(content), card('Timeline', timeline.element), taskCard(content, open)];
  },

  Graph: ({ graph, direction }) => card('Workflow', new GraphView(graph, { direction }).element),
};

function showReport(content) {
  const { run, kind } = content;
  const drawer = new Drawer();
  const open = (task) => drawer.show(taskHeading(task), taskFacts(task), taskTexts(task));
  const pipeline = [run.pipeline, run.version].filter(Boolean).join(' ');
  fill(document.body, html(
    'main',
    { class: 'stack' },
    html(
      'header',
      { class: 'title' },
      html('h1', {}, run.name, kind !== 'Graph' && badge(run.status)),
      note([`Sluice ${kind.toLowerCase()}`, pipeline].filter(Boolean).join(' · ')),
    ),
    kind === 'Report' && run.message && codeBlock(run.message, 'Failure', 'problem'),
    PAGES[kind](content, open),
  ), drawer.element);
}

showReport(JSON.parse(document.getElementById('content').textContent));
