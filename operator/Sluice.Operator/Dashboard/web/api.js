// Reads the run API. `kubectl sluice ui` answers beside these files, with the user's own access to the cluster.

const PATIENCE = 60_000;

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
  let response;
  try {
    response = await fetch(address, { cache: 'no-store', signal: AbortSignal.timeout(PATIENCE) });
  } catch {
    throw new Refusal(0, 'There is no answer. Is “kubectl sluice ui” still running?');
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.message ?? `The answer was ${response.status} ${response.statusText}.`);
}

export const listRuns = async () => (await (await request('api/runs')).json()).runs;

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
    return (await request(this.address(route, query))).json();
  }

  async text(route, query) {
    return (await request(this.address(route, query))).text();
  }
}
