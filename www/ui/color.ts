import { styled } from "../lib/dom.ts";

export function applyColor(color: string): void {
  styled(document.documentElement, readable(color));
}

/** The colour, darkened and lightened until text in it reads on the light page and on the dark. */
function readable(color: string) {
  const channels = [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
  const toward = (goal: number, isEnough: (luminance: number) => boolean) => {
    let mixed = channels;
    while (!isEnough(luminance(mixed))) mixed = mixed.map((it) => it + (goal - it) * 0.04);
    return `rgb(${mixed.map(Math.round).join(" ")})`;
  };
  return {
    "accent-on-light": toward(0, (luminance) => luminance <= 0.14),
    "accent-on-dark": toward(255, (luminance) => luminance >= 0.33),
  };
}

/** As WCAG defines it. */
function luminance(channels: number[]): number {
  const linear = (it: number) => (it <= 0.04045 ? it / 12.92 : ((it + 0.055) / 1.055) ** 2.4);
  const [red = 0, green = 0, blue = 0] = channels.map((channel) => linear(channel / 255));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
