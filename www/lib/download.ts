import { html } from "./dom.ts";

const DOWNLOAD_MS = 60_000;

/** Hands the rider a file that was made on the device. */
export function download(file: File): void {
  const href = URL.createObjectURL(file);
  html("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
