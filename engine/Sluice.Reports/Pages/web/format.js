// Figures as people read them. Each gives undefined for one that is not known.

const known = (format) => (value) => (value == null || Number.isNaN(value) ? undefined : format(value));

const rounded = (value, digits) => String(Number(value.toFixed(digits)));

export const countText = known((count) => count.toLocaleString('en-US'));

export const counted = (count, one, many = `${one}s`) => `${countText(count)} ${count === 1 ? one : many}`;

export const cpusText = known((cpus) => rounded(cpus, cpus < 1 ? 2 : 1));

export const sizeText = known((bytes) => {
  const units = ['B', 'KB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  const amount = bytes / 1024 ** power;
  return `${rounded(amount, amount < 100 ? 1 : 0)} ${units[power]}`;
});

export const durationText = known((seconds) => {
  if (seconds < 1) return seconds <= 0 ? '0s' : `${Math.round(seconds * 1000)}ms`;
  if (seconds < 60) return `${rounded(seconds, 1)}s`;
  const whole = Math.round(seconds);
  const parts = [[whole / 86400, 'd'], [(whole / 3600) % 24, 'h'], [(whole / 60) % 60, 'm'], [whole % 60, 's']];
  const first = parts.findIndex(([amount]) => amount >= 1);
  return parts.slice(first, first + 2).filter(([amount]) => amount >= 1).map(([amount, unit]) => Math.floor(amount) + unit).join(' ');
});

export const timeText = known((time) => {
  const moment = new Date(time);
  return new Date(moment - moment.getTimezoneOffset() * 60000).toISOString().slice(0, 19).replace('T', ' ');
});

export const secondsBetween = (start, end) => (start && end ? (new Date(end) - new Date(start)) / 1000 : undefined);

/** The seconds of a time span as .NET writes it, `1.02:30:00`. */
export const secondsOfSpan = known((span) => {
  const [, days = 0, hours, minutes, seconds] = span.match(/^(?:(\d+)\.)?(\d+):(\d+):([\d.]+)$/);
  return days * 86400 + hours * 3600 + minutes * 60 + Number(seconds);
});

/** A process's name without those of the workflows around it. */
export const shortName = (process) => process.slice(process.lastIndexOf(':') + 1);
