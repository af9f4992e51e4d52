const FOOT = 0.3048;
const MILE = 1609.344;

/** What `Intl` knows of a language, in the browser's own region for it or else in the usual one. */
export function grammar(usualLocale: string) {
  const regional = new RegExp(`^${usualLocale.split("-")[0]}-[A-Z]{2}$`);
  const locale = navigator.languages.find((tag) => regional.test(tag)) ?? usualLocale;
  const [short, long] = locale.endsWith("-US")
    ? [
        { name: "foot", metres: FOOT },
        { name: "mile", metres: MILE },
      ]
    : [
        { name: "meter", metres: 1 },
        { name: "kilometer", metres: 1000 },
      ];
  const plurals = new Intl.PluralRules(locale);
  // Making a format takes far longer than using it.
  const formats = new Map<string, Intl.NumberFormat>();
  const number = (value: number, options: Intl.NumberFormatOptions = {}) => {
    const key = JSON.stringify(options);
    const format = formats.get(key) ?? new Intl.NumberFormat(locale, options);
    formats.set(key, format);
    return format.format(value);
  };
  const unit = (unit: string, value: number, digits = 0) =>
    number(value, {
      style: "unit",
      unit,
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });

  return {
    locale,
    /** The number, and the form that it takes. */
    count: (n: number, forms: Partial<Record<Intl.LDMLPluralRule, string>> & { other: string }) =>
      `${number(n)} ${forms[plurals.select(n)] ?? forms.other}`,
    distance: (metres: number) =>
      metres / short.metres < 995
        ? unit(short.name, Math.max(10, Math.round(metres / short.metres / 10) * 10))
        : unit(long.name, metres / long.metres, 1),
    speed: (metresPerSecond: number) =>
      unit(`${long.name}-per-hour`, (metresPerSecond * 3600) / long.metres, 1),
    megabytes: (bytes: number) => unit("megabyte", bytes / 1e6, 1),
    decimal: (value: number) => number(value, { maximumFractionDigits: 1 }),
    percent: (share: number) => number(share, { style: "percent" }),
    capitalised: (text: string) => text.charAt(0).toLocaleUpperCase(locale) + text.slice(1),
  };
}

/** Such as "1 h 5 min". `Intl` has no such short form in most browsers. */
export function durationIn(hour: string, minute: string) {
  return (minutes: number) => {
    const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
    if (hours === 0) return `${rest} ${minute}`;
    return rest === 0 ? `${hours} ${hour}` : `${hours} ${hour} ${rest} ${minute}`;
  };
}
