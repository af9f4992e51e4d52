/** What `Intl` knows of a language, for its file of words to build on. */
export function grammar(locale: string) {
  const plurals = new Intl.PluralRules(locale);
  const unit = (unit: string, value: number, digits = 0) =>
    value.toLocaleString(locale, {
      style: "unit",
      unit,
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });

  return {
    /** The number, and the form that it takes. */
    count: (n: number, forms: Partial<Record<Intl.LDMLPluralRule, string>> & { other: string }) =>
      `${n.toLocaleString(locale)} ${forms[plurals.select(n)] ?? forms.other}`,
    distance: (metres: number) =>
      metres < 995
        ? unit("meter", Math.max(10, Math.round(metres / 10) * 10))
        : unit("kilometer", metres / 1000, 1),
    speed: (metresPerSecond: number) => unit("kilometer-per-hour", metresPerSecond * 3.6, 1),
    megabytes: (bytes: number) => unit("megabyte", bytes / 1e6, 1),
    decimal: (value: number) => value.toLocaleString(locale, { maximumFractionDigits: 1 }),
    percent: (share: number) => share.toLocaleString(locale, { style: "percent" }),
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
