/** A tag such as `de`, `pt-BR` or `zh-Hans`. */
export const LANGUAGE = /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?$/;

export function isLanguage(tag: unknown): tag is string {
  return typeof tag === "string" && LANGUAGE.test(tag);
}
