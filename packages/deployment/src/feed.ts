// The framing of the feed: "format generation sequence" and a space, or a plus sign if the message goes on, then JSON.
import { FORMAT } from '@meterline/store';
import { checkFormat } from './format.ts';
import type { Marker } from './notes.ts';

export interface Frame {
  /** The feed offset at which windowing began this run through the log. A rebuild begins a new one. */
  generation: number;
  /** From 1 in each generation, with no gaps, so that a repeat is known by its number. */
  sequence: number;
  more: boolean;
  text: string;
}

/** At three bytes a character, this stays under Kafka's default message limit. */
const FRAME_LENGTH = 250_000;
const HEADER = /^(\d+) (\d+) (\d+)([ +])/;

/** The frames of one message, numbered from `sequence`. */
export function toFrames(generation: number, sequence: number, text: string): Buffer[] {
  const frames: Buffer[] = [];
  for (let at = 0; at < text.length;) {
    let end = at + FRAME_LENGTH;
    if (/[\ud800-\udbff]/.test(text.charAt(end - 1))) end--;
    const mark = end < text.length ? '+' : ' ';
    frames.push(Buffer.from(`${FORMAT} ${generation} ${sequence + frames.length}${mark}${text.slice(at, end)}`));
    at = end;
  }
  return frames;
}

/** A checkpoint's marker travels as a message of its own, which is for the worker and not for its engine. */
export const markerText = (marker: Marker) => JSON.stringify({ type: 'checkpoint', ...marker });
export const isMarkerText = (text: string) => text.startsWith('{"type":"checkpoint"');

/** Undefined for a record that is no frame. */
export function readFrame(value: Buffer | null): Frame | undefined {
  const all = value?.toString() ?? '';
  const match = HEADER.exec(all);
  if (!match) return undefined;
  checkFormat(Number(match[1]), 'a record in the feed');
  return {
    generation: Number(match[2]),
    sequence: Number(match[3]),
    more: match[4] === '+',
    text: all.slice(match[0].length),
  };
}
