// One run: its heading and counts, and below them one of its tabs.
import { fill, html, whenChanged } from './dom.js';
import { timeText } from './format.js';
import { outputsTab } from './outputs.js';
import { overviewTab } from './overview.js';
import { hasEnded, runningTime } from './runs.js';
import { logTab, parametersTab, resourcesTab, tasksTab, timelineTab } from './tabs.js';
import { TaskPanel } from './task.js';
import { COUNTED_STATES, badge, codeBlock, countTile, note, tiles } from './widgets.js';

// Each takes `{ client, query, openTask }`, and gives an `element` and a `refresh(run)`.
const TABS = new Map([
  ['', ['Overview', overviewTab]],
  ['tasks', ['Tasks', tasksTab]],
  ['timeline', ['Timeline', timelineTab]],
  ['resources', ['Resources', resourcesTab]],
  ['outputs', ['Outputs', outputsTab]],
  ['parameters', ['Parameters', parametersTab]],
  ['log', ['Log', logTab]],
]);

export class RunView {
  #heading = html('header');
  #counts = html('div');
  #messages = html('div', { class: 'stack' });
  #links = html('nav', { class: 'tabs', 'aria-label': 'Views of the run' });
  #body = html('div');
  #tab;
  #fixed;

  #drawHeading = whenChanged(({ name, phase, source, commit, startTime }) => fill(
    this.#heading,
    html('h1', {}, name, badge(phase)),
    note([source, commit?.slice(0, 10), startTime && `started ${timeText(startTime)}`].filter(Boolean).join(' · ')),
  ));

  #drawMessages = whenChanged(({ phase, message, notice }) => fill(
    this.#messages,
    message && (phase === 'Failed' ? codeBlock(message, 'Failure', 'problem') : html('p', { class: 'notice' }, message)),
    notice && html('p', { class: 'notice' }, notice),
  ));

  constructor(client) {
    this.client = client;
    this.panel = new TaskPanel(client);
    const parts = [this.#heading, this.#counts, this.#messages, this.#links, this.#body, this.panel.element];
    this.element = html('div', { class: 'stack' }, parts);
  }

  open(name, query) {
    const chosen = TABS.has(name) ? name : '';
    this.leave();
    this.#tab = TABS.get(chosen)[1]({ client: this.client, query, openTask: (task) => this.panel.open(task) });
    fill(this.#body, this.#tab.element);
    fill(this.#links, [...TABS].map(([tab, [title]]) =>
      html('a', { href: this.client.page(tab), 'aria-current': tab === chosen && 'page', 'data-key': title }, title)));
  }

  leave() {
    this.element.querySelectorAll('dialog[open]').forEach((dialog) => dialog.close());
  }

  async refresh() {
    const run = await this.#read();
    const { name, phase, source, commit, startTime, message, notice, tasks } = run;
    this.#drawHeading({ name, phase, source, commit, startTime });
    this.#drawMessages({ phase, message, notice });
    fill(this.#counts, tiles([['Duration', runningTime(run) ?? '–'], ...COUNTED_STATES.map((state) => countTile(state, tasks[state]))]));
    await Promise.all([this.#tab.refresh(run), this.panel.refresh()]).catch((error) => {
      // The run is there, so a missing part of it must not replace its page.
      throw error.status === 404 ? new Error(error.message) : error;
    });
    return hasEnded(run);
  }

  // The graph and the parameters are large and stay as they are for a launch, so they are asked for once.
  async #read() {
    const run = await this.client.json('', { graph: !this.#fixed });
    if (run.graph) this.#fixed = { graph: run.graph, summary: run.summary, startTime: run.startTime };
    if (!this.#fixed || this.#fixed.startTime === run.startTime) return { ...run, ...this.#fixed };
    this.#fixed = undefined;
    return this.#read();
  }
}
