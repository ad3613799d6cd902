import { parseInstant } from '@meterline/calendar';
import { InvalidArgumentError, Option, type Command } from 'commander';

/** Reads an RFC 3339 time as seconds since the epoch. */
export function timeArgument(text: string): number {
  const time = parseInstant(text);
  if (time === undefined)
    throw new InvalidArgumentError('It must be a time with an offset, such as 2026-02-01T00:00:00+08:00.');
  return time;
}

export const wholeNumberArgument = (min: number, max: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
};

export const formatOption = () =>
  new Option('--format <format>', 'how to print').choices(['table', 'json']).default('table');

/** The flags that say how a file spells its text, times and numbers. */
export function withSpellingOptions(command: Command): Command {
  return command
    .option('--time-zone <zone>', 'the zone of CSV times that have no offset')
    .addOption(new Option('--date-order <order>', 'how to read a CSV date such as 03/04/2026').choices(['dmy', 'mdy']))
    .addOption(new Option('--decimal <mark>', 'the decimal mark of CSV numbers').choices(['point', 'comma']))
    .option('--encoding <name>', 'the encoding of files that are not UTF-8 and have no byte-order mark');
}

/** The flags of `ReadOptions`, for every command that reads event files. */
export const withReadOptions = (command: Command) =>
  withSpellingOptions(command.option('--as <name>', "read CSV by this mapping in the configuration's imports"));

/** The argument and flags of `withOutputs`, for every command that reports on files or on a deployment. */
export function withOutputOptions(command: Command): Command {
  return withReadOptions(command)
    .argument('[file...]', 'events to bill; with none, the running deployment is read')
    .option('--config <file>', 'the configuration to bill the files with')
    .option('--until <time>', 'where the clock stops for the files, as in bill', timeArgument);
}
