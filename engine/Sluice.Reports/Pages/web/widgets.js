// The small parts that the pages share.
import { html, percent } from './dom.js';
import { countText, shortName } from './format.js';

const TONES = {
  NEW: 'pending', COMPLETED: 'succeeded', Suspended: 'aborted', Cancelled: 'aborted',
};

/** The name of the colour of a task's status or a run's phase. */
export const toneOf = (status) => TONES[status] ?? status.toLowerCase();

export const statusText = (status) => (status === 'NEW' ? 'Pending' : status[0] + status.slice(1).toLowerCase());

export const badge = (status) => html('span', { class: `badge ${toneOf(status)}` }, statusText(status));

export const note = (...text) => html('p', { class: 'note' }, text);

export const emptyState = (...text) => html('p', { class: 'empty' }, text);

export const button = (label, onclick, attributes = {}) => html('button', { type: 'button', onclick, ...attributes }, label);

export const card = (title, ...content) => html('section', { class: 'card' }, html('h2', {}, title), content);

export const codeBlock = (text, label, kind = '') =>
  html('pre', { class: kind, tabindex: 0, role: 'group', 'aria-label': label, 'data-key': label }, text);

/** Names and values. A pair without a value is left out. */
export const facts = (pairs, kind = 'facts') => html('dl', { class: kind }, pairs
  .filter(([, value]) => value != null && value !== '')
  .map(([name, value]) => html('div', {}, html('dt', {}, name), html('dd', {}, value))));

export const mono = (text) => (text == null ? undefined : html('code', {}, text));

/** Its own name first, since the end is cut where there is no room, and then the workflow that tells it from its namesakes. */
export const processLabel = (name) =>
  html('span', { title: name }, shortName(name), html('span', { class: 'workflow' }, name.split(':').at(-2)));

export const COUNTED_STATES = ['succeeded', 'cached', 'failed', 'running', 'pending'];

export const totalOf = (counts) => COUNTED_STATES.reduce((sum, state) => sum + (counts[state] ?? 0), 0);

const countsText = (counts) =>
  COUNTED_STATES.filter((state) => counts[state]).map((state) => `${countText(counts[state])} ${state}`).join(', ') || 'no tasks';

export const progressBar = (counts) => html('div', { class: 'progress', role: 'img', 'aria-label': countsText(counts) }, COUNTED_STATES
  .filter((state) => counts[state])
  .map((state) => html('span', { class: state, style: { width: percent(counts[state] / totalOf(counts)) } })));

/** The large figures at the top of a page. */
export const tiles = (pairs) => facts(pairs, 'tiles');

export const countTile = (state, count = 0) =>
  [statusText(state.toUpperCase()), html('span', { class: count ? `figure ${state}` : 'figure idle' }, countText(count))];

export const legend = (entries) =>
  html('ul', { class: 'legend' }, entries.map(([tone, text]) => html('li', {}, html('span', { class: `swatch ${tone}` }), text)));

/** Buttons of which one is pressed. `choose` is called at once with the one that is. */
export function switcher(label, choices, choose, chosen = choices[0][1]) {
  const buttons = choices.map(([text, value]) => button(text, () => press(value)));
  function press(value) {
    buttons.forEach((each, index) => each.setAttribute('aria-pressed', choices[index][1] === value));
    choose(value);
  }
  press(chosen);
  return html('div', { class: 'switcher', role: 'group', 'aria-label': label }, buttons);
}

export function searchBox(label, value, search) {
  let timer;
  const oninput = ({ target }) => {
    clearTimeout(timer);
    timer = setTimeout(() => search(target.value.trim()), 150);
  };
  return html('input', { type: 'search', placeholder: label, 'aria-label': label, value, oninput });
}

export const selectBox = (label, choices, chosen, choose) => html(
  'select',
  { 'aria-label': label, 'data-key': label, onchange: ({ target }) => choose(target.value) },
  choices.map(([text, value]) => html('option', { value, selected: value === chosen }, text)),
);

export function parameterList(params) {
  const text = (value) => (typeof value === 'string' && value !== '' ? value : JSON.stringify(value));
  const pairs = Object.entries(params ?? {}).map(([name, value]) => [mono(name), mono(text(value))]);
  return pairs.length ? facts(pairs) : emptyState('The pipeline has no parameters.');
}
