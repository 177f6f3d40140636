// Reads the run API. `kubectl sluice ui` answers beside these files, with the user's own access to the cluster.

const PATIENCE = 60_000;
const LONGEST_PRESS = 600;

// A click is lost if its element is drawn again between the press and the release, so answers wait for the release.
let release;
addEventListener('pointerdown', () => {
  release = new Promise((resolve) => {
    addEventListener('pointerup', () => setTimeout(resolve), { once: true });
    setTimeout(resolve, LONGEST_PRESS);
  });
});

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function queryOf(values = {}) {
  const query = new URLSearchParams(Object.entries(values).filter(([, value]) => value != null && value !== '')).toString();
  return query && `?${query}`;
}

async function request(address) {
  let response, text;
  try {
    response = await fetch(address, { cache: 'no-store', signal: AbortSignal.timeout(PATIENCE) });
    text = await response.text();
  } catch {
    throw new Refusal(0, 'There is no answer. Is “kubectl sluice ui” still running?');
  }
  await release;
  if (response.ok) return text;
  const problem = response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : {};
  throw new Refusal(response.status, problem.message ?? `The answer was ${response.status} ${response.statusText}.`);
}

export const listRuns = async () => JSON.parse(await request('api/runs')).runs;

/** A task that runs has lasted until now. */
export const asOfNow = (task) => (task.status === 'RUNNING' ? { ...task, seen: new Date() } : task);

const segments = (...names) => names.map(encodeURIComponent).join('/');

/** One run: where its pages are, and what the API says of it. */
export class RunClient {
  constructor(namespace, name) {
    Object.assign(this, { namespace, name });
  }

  page(tab = '', query = {}) {
    return `#/${segments(this.namespace, this.name)}${tab && `/${tab}`}${queryOf(query)}`;
  }

  address(route, query) {
    return `api/runs/${segments(this.namespace, this.name)}${route}${queryOf(query)}`;
  }

  async json(route, query) {
    return JSON.parse(await this.text(route, query));
  }

  text(route, query) {
    return request(this.address(route, query));
  }
}
