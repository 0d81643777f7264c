/** What WCAG asks of small text. */
const LEAST_CONTRAST = 4.5;

export const sixDigits = (hex: string): string => (hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex);

function luminance(hex: string): number {
  const channel = (at: number) => {
    const value = parseInt(sixDigits(hex).slice(at, at + 2), 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  };
  return 0.2126 * channel(1) + 0.7152 * channel(3) + 0.0722 * channel(5);
}

function contrast(one: string, other: string): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

const blackOrWhite = (against: string): string => (contrast("#fff", against) >= LEAST_CONTRAST ? "#ffffff" : "#000000");

/** The chosen colours, unless the text could not be read. One that is alone gets a partner, since the theme's may not suit it. */
export function legible(
  text?: string | null,
  ground?: string | null,
): { color: string; background: string } | undefined {
  const background = ground ?? (text && blackOrWhite(text));
  if (!background) return undefined;
  return { background, color: text && contrast(text, background) >= LEAST_CONTRAST ? text : blackOrWhite(background) };
}
