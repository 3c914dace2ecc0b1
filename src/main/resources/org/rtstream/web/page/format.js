// Numbers, dates and names in words. A day is a count of days since 1970, in UTC.

const DAY_MS = 86_400_000;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const NONE = "–";
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const FIGURES = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

export const dayOf = (isoDate) => Date.parse(isoDate) / DAY_MS;
export const dateOf = (day) => new Date(day * DAY_MS);
export const isoDate = (day) => dateOf(day).toISOString().slice(0, 10);
export const month = (day) => MONTHS[dateOf(day).getUTCMonth()];
export const shortDate = (day) => `${dateOf(day).getUTCDate()} ${month(day)}`;
export const longDate = (day) => `${shortDate(day)} ${dateOf(day).getUTCFullYear()}`;
export const fullDate = (day) => `${WEEKDAYS[dateOf(day).getUTCDay()]} ${longDate(day)}`;

export const ratio = (value) => (value == null ? NONE : value.toFixed(2));

/** A count or a parameter of any size. */
export function amount(value) {
  if (value == null) {
    return NONE;
  }
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) {
    return value.toExponential(1);
  }
  return (size >= 1e12 ? COMPACT : size >= 100 ? WHOLE : FIGURES).format(value);
}

export const tick = (value) =>
  Math.abs(value) >= 1e4 && Math.abs(value) < 1e15 ? COMPACT.format(value) : amount(value);

/** Never 0% or 100%, which no estimate can claim. */
export function percent(share) {
  if (share == null) {
    return NONE;
  }
  return share > 0.99 ? ">99%" : share < 0.01 ? "<1%" : `${Math.round(share * 100)}%`;
}

export const interval = (band, format) =>
  band.q025 == null ? NONE : `${format(band.q025)} – ${format(band.q975)}`;

export const withInterval = (band, format) =>
  band.q025 === band.q975 ? format(band.q50) : `${format(band.q50)} (${interval(band, format)})`;

export const plural = (count, one, many = `${one}s`) =>
  `${amount(count)} ${count === 1 ? one : many}`;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** The presets' names are in lower case, but these are acronyms. */
export const diseaseName = (disease) =>
  disease.replace(/^(covid|rsv|sars)\b/, (name) => name.toUpperCase());

export const seriesName = ({ region, name = region, disease }) =>
  disease ? `${name} (${diseaseName(disease)})` : name;

/** Without case and accents, so that "sao" finds "São Paulo". */
export const plain = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
