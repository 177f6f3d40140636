// What each process used: against its request, against the other processes, and as a config for the next run.
import { STEPS, chartAxis, chartRow, scaleOf } from './axis.js';
import { fill, html, percent, svg } from './dom.js';
import { countText, cpusText, durationText, sizeText } from './format.js';
import { plainTable } from './table.js';
import { card, codeBlock, emptyState, note, processLabel, switcher } from './widgets.js';

const MEASURES = [
  { title: 'Memory', field: 'memoryBytes', format: sizeText, step: STEPS.bytes, isRequested: true },
  { title: 'CPUs', field: 'cpus', format: cpusText, step: STEPS.plain, isRequested: true },
  { title: 'Time', field: 'seconds', format: durationText, step: STEPS.seconds, isRequested: true },
  { title: 'Read', field: 'bytesRead', format: sizeText, step: STEPS.bytes },
  { title: 'Written', field: 'bytesWritten', format: sizeText, step: STEPS.bytes },
];

function gauge(process, { field, format }) {
  const [used, requested] = [process[field]?.most, process.requested[field]];
  const share = used / requested;
  const bar = html('span', { class: share > 1.1 ? 'failed' : 'running', style: { width: percent(Math.min(share, 1) || 0) } });
  return html(
    'div',
    { class: 'gauge' },
    html('span', {}, format(used) ?? '–', requested != null && html('span', { class: 'muted' }, ` of ${format(requested)}`)),
    requested != null && html('div', { class: 'progress' }, bar),
  );
}

const requestTable = (processes) => plainTable('Requested and used', [
  { title: 'Process', kind: 'wide', cell: (process) => processLabel(process.name) },
  { title: 'Tasks', kind: 'number', cell: (process) => countText(process.tasks) },
  ...MEASURES.filter((measure) => measure.isRequested).map((measure) => ({ title: measure.title, cell: (row) => gauge(row, measure) })),
], processes);

function boxPlot({ least, lowerQuartile, median, upperQuartile, most }, scale, format) {
  return svg(
    'g',
    { class: 'box' },
    svg('title', {}, `least ${format(least)}, median ${format(median)}, most ${format(most)}`),
    svg('line', { x1: scale.at(least), x2: scale.at(most), y1: 14, y2: 14 }),
    svg('rect', { x: scale.at(lowerQuartile), width: scale.length(lowerQuartile, upperQuartile), y: 7, height: 14, rx: 2 }),
    svg('line', { class: 'median', x1: scale.at(median), x2: scale.at(median), y1: 6, y2: 22 }),
  );
}

function spreadChart(processes, { field, format, step }) {
  const measured = processes.filter((process) => process[field]);
  if (measured.length === 0) return emptyState('This was not measured for any task.');
  const scale = scaleOf(Math.max(...measured.map((process) => process[field].most)), step);
  const rows = measured.map((process) => {
    const label = [processLabel(process.name), html('span', { class: 'muted' }, format(process[field].median))];
    return chartRow(scale, label, 28, boxPlot(process[field], scale, format));
  });
  return html('div', { class: 'chart' }, chartAxis(scale, format), rows);
}

export class Resources {
  #requests = html('div');
  #chart = html('div');
  #config = html('div');
  #processes = [];
  #measure;

  constructor() {
    const choice = switcher('Measure', MEASURES.map((measure) => [measure.title, measure]), (measure) => {
      this.#measure = measure;
      fill(this.#chart, spreadChart(this.#processes, measure));
    });
    const key = note('The median of each process, with the middle half of its tasks as a box and all of them as a line.');
    this.element = html(
      'div',
      { class: 'stack' },
      card('Requested and used', note('The most that any successful task used, of the most that any asked for.'), this.#requests),
      card('Spread over tasks', html('div', { class: 'toolbar' }, key, choice), this.#chart),
      card('Suggested config', this.#config),
    );
  }

  show({ processes, config }) {
    this.#processes = processes;
    fill(this.#requests, processes.length ? requestTable(processes) : emptyState('No task has ended.'));
    fill(this.#chart, spreadChart(processes, this.#measure));
    fill(this.#config, config
      ? [note('For inputs like these: a quarter more memory and twice the time, and more on a retry.'), codeBlock(config, 'Config')]
      : emptyState('A suggestion needs a measured task that ran its real script and succeeded.'));
  }
}
