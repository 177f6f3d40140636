// The panel of one task: what it used, its attempts, its log and its script.
import { asOfNow } from './api.js';
import { fill, html, whenChanged } from './dom.js';
import { LogView } from './log.js';
import { plainTable } from './table.js';
import { Drawer, taskColumns, taskFacts, taskHeading, taskLink, taskTexts } from './tasks.js';
import { switcher } from './widgets.js';

const STREAMS = [['Both', 'all'], ['Output', 'out'], ['Errors', 'err']];

const isOver = (task) => !['NEW', 'RUNNING'].includes(task.status);

export class TaskPanel {
  #drawer = new Drawer();
  #update;

  constructor(client) {
    this.client = client;
    this.element = this.#drawer.element;
  }

  open(chosen) {
    const [about, texts] = [html('div', { class: 'stack' }), html('div', { class: 'stack' })];
    const log = new LogView('Log');
    let stream;
    const loadLog = () => log.load(this.client, `/tasks/${chosen.id}/log`, { stream });
    const streams = switcher('Stream', STREAMS, (value) => {
      const isChange = stream !== undefined;
      stream = value;
      return isChange && loadLog();
    });
    const drawTexts = whenChanged((task) => fill(texts, taskTexts(task)));
    const draw = whenChanged(({ task, attempts }) => {
      this.#drawer.rename(taskHeading(task));
      fill(about, taskFacts(task), attempts.length > 1 && [html('h3', {}, 'Attempts'), this.#attemptTable(attempts)]);
    });
    const update = async () => {
      const detail = await this.client.json(`/tasks/${chosen.id}`);
      if (this.#update !== update) return;
      draw({ task: asOfNow(detail.task), attempts: detail.attempts.map(asOfNow) });
      drawTexts(detail.task);
      await loadLog();
      if (this.#update === update && detail.attempts.every(isOver)) this.#update = undefined;
    };
    this.#update = update;
    const logSection = html('div', {}, html('div', { class: 'toolbar' }, html('h3', {}, 'Log'), streams), log.element);
    this.#drawer.show(taskHeading(chosen), about, logSection, texts);
    return update();
  }

  refresh() {
    return this.element.open && this.#update?.();
  }

  #attemptTable(attempts) {
    const open = (task) => this.open(task);
    const figures = taskColumns(open).filter(({ title }) => ['Status', 'Exit', 'Time', 'Memory'].includes(title));
    const first = { title: 'Attempt', kind: 'wide', cell: (task) => taskLink(task, open, `Attempt ${task.attempt}`) };
    return plainTable('Attempts', [first, ...figures], attempts);
  }
}
