// What the charts share: rows that each have a label and a plot, over one horizontal scale.
import { html, percent, svg } from './dom.js';

const TIME_STEPS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200, 86400];

/** Each gives a round step that is at least as long as the one asked for. */
export const STEPS = {
  plain: (least) => [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(least))).find((step) => step >= least),
  bytes: (least) => 2 ** Math.max(0, Math.ceil(Math.log2(least))),
  seconds: (least) => TIME_STEPS.find((step) => step >= least) ?? STEPS.plain(least / 86400) * 86400,
};

export function scaleOf(most, stepOf, tickCount = 8) {
  const end = (most || 1) * 1.02;
  const step = stepOf(end / tickCount);
  const ticks = Array.from({ length: Math.ceil((end * 0.97) / step) }, (_, index) => index * step);
  return { ticks, at: (value) => percent(value / end), length: (from, to) => percent(Math.max(0, to - from) / end) };
}

export function chartRow(scale, label, height, ...marks) {
  const grid = scale.ticks.map((tick) => svg('line', { class: 'grid', x1: scale.at(tick), x2: scale.at(tick), y2: height }));
  return [html('div', { class: 'chart-label' }, label), svg('svg', { height, 'aria-hidden': 'true' }, grid, marks)];
}

export function chartAxis(scale, format) {
  const labels = scale.ticks.map((tick) => svg('text', { x: scale.at(tick), dx: 3, y: 15 }, format(tick)));
  return chartRow(scale, '', 22, labels);
}
