// A table that shows one page at a time, so it is as quick for a million rows as for ten.
import { fill, html, whenChanged } from './dom.js';
import { countText } from './format.js';
import { button, emptyState } from './widgets.js';

const PAGE_LENGTH = 25;

const cellsOf = (columns, row) => columns.map(({ cell, kind }) => html('td', { class: kind }, cell(row) ?? '–'));

// The arrow keys go from a row's link to the next row's.
function moveBetweenRows(event) {
  const row = event.target.closest('tbody tr');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  const control = next?.querySelector('a, button');
  if (control) {
    event.preventDefault();
    control.focus();
  }
}

function tableOf(label, headers, columns, rows) {
  const body = html('tbody', { onkeydown: moveBetweenRows }, rows.map((row) => html('tr', {}, cellsOf(columns, row))));
  const table = html('table', { 'aria-label': label }, html('thead', {}, html('tr', {}, headers)), body);
  return html('div', { class: 'scroller', tabindex: -1 }, table);
}

/** A column is `{ title, cell(row), kind }`, where `kind` is a class such as `number`. */
export const plainTable = (label, columns, rows) =>
  tableOf(label, columns.map(({ title, kind }) => html('th', { scope: 'col', class: kind }, title)), columns, rows);

export class PagedTable {
  element = html('div', { class: 'paged' });
  #requests = 0;
  #draw = whenChanged((page) => fill(this.element, this.#render(page)));

  /**
   * @param fetchPage Takes `{ offset, limit, sort, descending }` with the filters, and gives `{ total, rows }`.
   * @param columns As for a plain table. One with a `sort` can be sorted by that name.
   */
  constructor(label, columns, fetchPage, query = {}) {
    Object.assign(this, { label, columns, fetchPage, query: { offset: 0, limit: PAGE_LENGTH, ...query } });
  }

  /** Changes the filters or the order, and returns to the first page. */
  change(query) {
    Object.assign(this.query, { offset: 0 }, query);
    return this.refresh();
  }

  async refresh() {
    const request = ++this.#requests;
    const query = { ...this.query };
    const page = await this.fetchPage(query);
    if (request !== this.#requests) return;
    if (page.rows.length === 0 && query.offset > 0) await this.change({});
    else this.#draw({ ...page, query });
  }

  #render({ total, rows, query }) {
    if (total === 0) return emptyState(`There are no ${this.label.toLowerCase()} to show.`);
    const headers = this.columns.map((column) => this.#header(column, query));
    return [tableOf(this.label, headers, this.columns, rows), this.#pager(total, rows.length, query)];
  }

  #header({ title, kind, sort }, query) {
    const isSorted = sort !== undefined && sort === query.sort;
    const order = isSorted && (query.descending ? 'descending' : 'ascending');

    // Of figures, the largest are the ones that people look for.
    const resort = () => this.change({ sort, descending: sort === this.query.sort ? !this.query.descending : kind === 'number' });
    return html('th', { scope: 'col', class: kind, 'aria-sort': order }, sort ? button(title, resort, { 'data-key': title }) : title);
  }

  #pager(total, shown, { offset, limit }) {
    const last = Math.floor((total - 1) / limit) * limit;

    // A button that was really disabled would drop the focus on reaching the end.
    const go = (label, to) => {
      const target = Math.max(0, Math.min(to, last));
      return button(label, () => this.change({ offset: target }), { 'data-key': label, 'aria-disabled': String(target === offset) });
    };
    return html(
      'div',
      { class: 'pager' },
      html('span', { role: 'status' }, `${countText(offset + 1)}–${countText(offset + shown)} of ${countText(total)}`),
      last > 0 && [go('First', 0), go('Previous', offset - limit), go('Next', offset + limit), go('Last', last)],
    );
  }
}
