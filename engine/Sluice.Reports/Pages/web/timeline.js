// When each task waited, fetched its inputs, ran and stored its outputs: a lane for each process.
import { STEPS, chartAxis, chartRow, scaleOf } from './axis.js';
import { fill, html, svg } from './dom.js';
import { countText, durationText, sizeText, timeText } from './format.js';
import { secondsOf } from './tasks.js';
import { emptyState, legend, note, processLabel, switcher, toneOf } from './widgets.js';

const TALLEST_LANE = 120;
const LOAD_HEIGHT = 56;

// A task's moments in seconds since the epoch.
function spanOf(task, now) {
  const seconds = (time) => new Date(time) / 1000;
  const start = seconds(task.started);
  const end = task.finished ? seconds(task.finished) : Math.max(start, task.status === 'RUNNING' ? seconds(now) : start);
  const fetching = start - (task.stageIn?.seconds ?? 0);
  return { task, submitted: Math.min(seconds(task.submitted), fetching), fetching, start, end, done: end + (task.stageOut?.seconds ?? 0) };
}

// Gives each span the first row that is free, and returns how many rows that takes.
function packRows(spans) {
  const busyUntil = [];
  const from = spans.length <= TALLEST_LANE / 8 ? 'submitted' : 'fetching';
  for (const span of spans.sort((first, second) => first[from] - second[from])) {
    const free = busyUntil.findIndex((time) => time <= span[from]);
    span.row = free < 0 ? busyUntil.length : free;
    span.showsWait = from === 'submitted';
    busyUntil[span.row] = span.done;
  }
  return busyUntil.length;
}

function laneOf(label, spans, scale, origin, open) {
  const rows = packRows(spans);
  const pitch = Math.min(16, TALLEST_LANE / rows);
  const bars = spans.map(({ task, row, showsWait, submitted, fetching, start, end, done }) => {
    const part = (kind, from, to) => svg('rect', {
      class: kind, x: scale.at(from - origin), width: scale.length(from, to), y: 6 + row * pitch, height: pitch * 0.8,
    });
    const summary = [task.name, durationText(secondsOf(task)), sizeText(task.usage?.peakRssBytes)].filter(Boolean).join(' · ');
    return svg(
      'g',
      { class: 'bar', onclick: () => open(task) },
      svg('title', {}, summary),
      showsWait && part('waiting', submitted, fetching),
      fetching < start && part('staging', fetching, start),
      end < done && part('staging', end, done),
      part(`run ${toneOf(task.status)}`, start, end),
    );
  });
  return chartRow(scale, label, rows * pitch + 10, bars);
}

// How many tasks ran at once, as steps.
function loadOf(spans, scale, origin) {
  const changes = spans.flatMap(({ start, end }) => [[start, 1], [end, -1]]).sort(([a, up], [b, down]) => a - b || up - down);
  let [running, most] = [0, 1];
  const points = changes.map(([time, change]) => {
    running += change;
    most = Math.max(most, running);
    return `H${parseFloat(scale.at(time - origin))}V${-running}`;
  });
  const box = { y: 6, height: LOAD_HEIGHT - 6, viewBox: `0 ${-most} 100 ${most}`, preserveAspectRatio: 'none' };
  const label = [html('span', {}, 'Tasks at once'), html('span', { class: 'muted' }, `up to ${countText(most)}`)];
  return chartRow(scale, label, LOAD_HEIGHT, svg('svg', box, svg('path', { class: 'load', d: `M0 0${points.join('')}Z` })));
}

export class Timeline {
  #plot = html('div', { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': 'Timeline' });
  #remarks = html('div');
  #data;
  #zoom;

  constructor(open) {
    this.open = open;
    const zoom = switcher('Zoom', [['Fit', 1], ['4×', 4], ['16×', 16]], (factor) => {
      this.#zoom = factor;
      if (this.#data) this.show(this.#data);
    });
    const key = legend([
      ['waiting', 'Waiting'], ['staging', 'Moving files'], ['running', 'Running'], ['succeeded', 'Completed'], ['failed', 'Failed'],
    ]);
    this.element = html('div', {}, html('div', { class: 'toolbar' }, key, zoom), this.#plot, this.#remarks);
  }

  /** @param total How many there are, if `tasks` is a sample. */
  show({ tasks, total, now }) {
    this.#data = { tasks, total, now };

    // A cached task ran in an earlier launch, perhaps weeks ago, which would squeeze this one into a line.
    const ran = tasks.filter((task) => task.status !== 'CACHED' && task.started);
    const cached = tasks.filter((task) => task.status === 'CACHED').length;
    const spans = ran.map((task) => spanOf(task, now));
    const origin = spans.reduce((first, span) => Math.min(first, span.submitted), Infinity);
    fill(this.#plot, spans.length ? this.#chart(spans, origin, total > tasks.length) : emptyState('No task has run in this launch.'));
    fill(this.#remarks, note(
      spans.length > 0 && `Times count from ${timeText(origin * 1000)}. `,
      cached > 0 && 'Cached tasks are left out. ',
      total > tasks.length && `This is an even sample of ${countText(tasks.length)} of the ${countText(total)} tasks.`,
    ));
  }

  #chart(spans, origin, isSample) {
    const scale = scaleOf(spans.reduce((last, span) => Math.max(last, span.done), origin) - origin, STEPS.seconds, 10 * this.#zoom);
    const inOrder = spans.toSorted((first, second) => first.start - second.start);
    const lanes = [...Map.groupBy(inOrder, (span) => span.task.process)];
    const heading = (process, own) => [processLabel(process), !isSample && html('span', { class: 'muted' }, countText(own.length))];
    return html(
      'div',
      { class: 'chart', style: { width: `${this.#zoom * 100}%` } },
      chartAxis(scale, durationText),
      !isSample && loadOf(spans, scale, origin),
      lanes.map(([process, own]) => laneOf(heading(process, own), own, scale, origin, this.open)),
    );
  }
}
