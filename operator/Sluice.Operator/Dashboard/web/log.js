// The end of a log, which follows new lines unless the reader has scrolled up.
import { Refusal } from './api.js';
import { codeBlock } from './widgets.js';

const LINES = 2000;
const TERMINAL_CODES = /\x1b\[[0-9;?]*[A-Za-z]/g;

export class LogView {
  #requests = 0;

  constructor(label) {
    this.element = codeBlock('', label, 'log');
  }

  async load(client, route, query = {}) {
    const request = ++this.#requests;
    const text = await client.text(route, { ...query, tail: LINES }).catch((error) => {
      // A log that does not exist yet says nothing against the run.
      if (error instanceof Refusal && error.status === 404) return '';
      throw error;
    });
    if (request === this.#requests) this.#show(text.replace(TERMINAL_CODES, ''));
  }

  #show(text) {
    const { element } = this;
    const isCut = text.split('\n').length > LINES;
    const shown = (isCut ? `(These are the last ${LINES} lines; “kubectl sluice logs” prints all.)\n${text}` : text) || '(empty)';
    if (element.textContent === shown) return;
    const follows = element.scrollTop + element.clientHeight >= element.scrollHeight - 8;
    element.textContent = shown;
    if (follows) element.scrollTop = element.scrollHeight;
  }
}
