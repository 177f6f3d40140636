// Shows the view that the address names, and keeps it up to date.
// A view has an `element` and a `refresh()`, which gives true when little more is expected to change.
import { Refusal, RunClient } from './api.js';
import { fill, html } from './dom.js';
import { RunView } from './run.js';
import { RunsView } from './runs.js';
import { note, switcher } from './widgets.js';

const BUSY_PAUSE = 1500;
const SETTLED_PAUSE = 10_000;
const REFUSALS = { 401: 'You are not signed in', 403: 'You may not see this', 404: 'There is no such run' };

const [main, trouble] = ['view', 'trouble'].map((id) => document.getElementById(id));
let view;
let timer;
let rounds = 0;

function routeOf(hash) {
  const [path, query] = hash.split('?');
  const [namespace, name, tab = ''] = path.split('/').slice(1);
  return { namespace, name, tab, query: Object.fromEntries(new URLSearchParams(query)) };
}

function navigate() {
  const { namespace, name, tab, query } = routeOf(location.hash);
  const isSameRun = name && view?.client?.namespace === namespace && view.client.name === name;
  if (!isSameRun) {
    view?.leave?.();
    view = name ? new RunView(new RunClient(namespace, name)) : new RunsView();
    fill(main, view.element);
    fill(document.getElementById('place'), name && `/  ${namespace}  /  ${name}`);
    document.title = `${name || 'Runs'} · Sluice`;
  }
  view.open?.(tab, query);

  // The link that led here may be gone, and the keyboard must go on from somewhere.
  if (rounds > 0 && document.activeElement === document.body) main.focus({ preventScroll: true });
  refresh();
}

async function refresh() {
  clearTimeout(timer);
  const round = ++rounds;
  const outcome = await view.refresh().then((isSettled) => ({ isSettled }), (error) => ({ error }));
  if (round !== rounds) return;
  const title = REFUSALS[outcome.error?.status];
  if (title) {
    // What was shown before must not stay for someone who may no longer see it.
    view.leave?.();
    fill(main, html('section', { class: 'card refusal' }, html('h1', {}, title), note(outcome.error.message)));
  } else if (!view.element.isConnected && !outcome.error) {
    fill(main, view.element);
  }
  fill(trouble, outcome.error && !title && `${outcome.error.message} Trying again…`);
  if (!document.hidden) timer = setTimeout(refresh, outcome.isSettled || title ? SETTLED_PAUSE : BUSY_PAUSE);
}

function themeSwitcher() {
  const themes = [['Auto', 'light dark'], ['Light', 'light'], ['Dark', 'dark']];
  return switcher('Theme', themes, (scheme) => {
    document.documentElement.style.colorScheme = scheme;
    localStorage.setItem('theme', scheme);
  }, localStorage.getItem('theme') ?? undefined);
}

// What a click asks for is outside the rounds, and can be refused too.
addEventListener('unhandledrejection', (event) => {
  if (event.reason instanceof Refusal) {
    event.preventDefault();
    fill(trouble, event.reason.message);
  }
});
addEventListener('keydown', (event) => {
  const search = main.querySelector('input[type=search]');
  if (event.key === '/' && search && !event.target.matches('input, select')) {
    event.preventDefault();
    search.focus();
  }
});
addEventListener('hashchange', navigate);
document.addEventListener('visibilitychange', () => document.hidden || refresh());
fill(document.getElementById('theme'), themeSwitcher());
navigate();
