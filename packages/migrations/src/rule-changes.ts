// An upgrade bills nobody for the past. For each period that an earlier release invoiced, what today's rules alone would
// change is waived, so that corrections carry only late usage and edits.
import { DAY_SECONDS, secondsOf } from '@meterline/calendar';
import type { Invoice } from '@meterline/contracts';
import { periodOf, type Bill, type PeriodBook, type PeriodBooks } from '@meterline/invoicing';
import type { Uninvoiced } from '@meterline/collections';
import { Decimal, Fraction, sumDecimals } from '@meterline/money';
import { billedAs, minus, plus, sumOfBilled, withLines, type Billed } from '@meterline/rating';
import type { CatalogRevision, PeriodUsage, Terms } from '@meterline/terms';
import type { EarlierMoney } from './billing-state.ts';

/** Formats 1 and 2 counted a balance's deductions, and format 2 what it had been given back, in each period's book. */
type EarlierBook = PeriodBook & { deducted?: string; givenBack?: string };

export interface EarlierAccount {
  terms: Terms;
  catalogs: readonly CatalogRevision[];
  firstActivity: number;
  closedThrough: number;
  invoices: readonly Invoice[];
  money: EarlierMoney;
}

/** How many of the latest configurations are tried as the one that the last invoice was issued under. */
const VERSIONS_TRIED = 20;

const closedBills = (
  books: PeriodBooks,
  { firstActivity, closedThrough }: Pick<EarlierAccount, 'firstActivity' | 'closedThrough'>,
) => books.bills(firstActivity, closedThrough).filter(({ period }) => books.isClosed(period));

/** Each version of the account's terms, oldest first. No edit says when it was made, but it knows that day's horizon. */
function editsOf({ terms, catalogs }: EarlierAccount): { version: number; madeAt: number }[] {
  const daysAt = (version: number) => catalogs.findLast((one) => one.version <= version)?.catalog.acceptLateDays ?? 0;
  return [...catalogs, ...terms.profile.revisions]
    .map(({ version, from, horizon = from }) => ({
      version,
      madeAt: horizon + Math.min(daysAt(version - 1), daysAt(version)) * DAY_SECONDS,
    }))
    .sort((a, b) => a.version - b.version);
}

/**
 * An account that pays by invoice has the usage of its last close, but the terms of today. If some version of them gives
 * just what was billed, no rule has changed for it. Otherwise the version that was in force at that close is taken.
 */
function billsAsInvoiced(books: PeriodBooks, account: EarlierAccount): Bill[] {
  const { terms, closedThrough, invoices } = account;
  const last = invoices.at(-1);
  const closedAt = Math.max(
    terms.closeOf(terms.calendar.periodAt(closedThrough - 1)),
    last ? secondsOf(last.issuedAt) : 0,
  );
  const edits = editsOf(account);
  const inForce = edits.findLast(({ madeAt }) => madeAt < closedAt)?.version ?? terms.version;
  const billsUnder = (version: number) =>
    closedBills(books.copy(version < terms.version ? terms.upTo(version) : terms), account);
  const isAsBilled = ({ period, lines }: Bill) =>
    minus(withLines([], lines), books.find(period.start)?.billed ?? []).length === 0;
  const likeliest = billsUnder(inForce);
  if (likeliest.every(isAsBilled)) return likeliest;
  for (const version of new Set(edits.slice(-VERSIONS_TRIED).map((edit) => edit.version))) {
    const bills = billsUnder(version);
    if (bills.every(isAsBilled)) return bills;
  }
  return likeliest;
}

/** Leaves `amount`, tax included, of a period's difference to be billed. */
function keepOwed(book: PeriodBook, amount: Decimal, terms: Terms): void {
  const waived = book.waived ?? [];
  if (amount.eq(sumOfBilled(waived)) && !amount.isZero()) return void (book.waived = undefined);
  const rate = terms.taxRate(terms.calendar.periodAt(book.start)) ?? '0';
  const usage = Fraction.of(amount.toFixed()).over(Fraction.of(rate).plus(1)).round(terms.digits);
  book.waived = nonEmpty(minus(waived, billedAs(usage, amount.minus(usage))));
}

const nonEmpty = (billed: Billed) => (billed.length > 0 ? billed : undefined);

/** Format 2 knew what late usage and edits had changed on a balance: by period where it fell, and in all where it rose. */
function keepKnownCorrections(books: readonly EarlierBook[], { terms, money }: EarlierAccount): void {
  const candidates = books.filter(({ givenBack }) => givenBack === undefined).reverse();
  let left = new Decimal(money.corrections ?? 0);
  const shares = candidates.map(({ waived = [] }) => {
    const share = sumOfBilled(waived).clamp(0, left);
    left = left.minus(share);
    return share;
  });
  for (const [index, book] of candidates.entries())
    keepOwed(book, (shares[index] as Decimal).plus(index === 0 ? left : 0), terms);
  for (const book of books) if (book.givenBack !== undefined) keepOwed(book, new Decimal(book.givenBack), terms);
}

/**
 * Format 1 did not say what late usage had changed on a balance, so a meter whose quantity differs is corrected whole.
 * So is the period, unless the amount of another meter differs too, which only a rule can have caused.
 */
function keepLateUsage(book: PeriodBook, terms: Terms): void {
  const figures = (book.waived ?? []).flatMap((entry) => {
    const [purpose, sku, unit, figure] = JSON.parse(entry[0]) as string[];
    return purpose === 'meter' ? { entry, meter: `${unit} ${sku}`, figure } : [];
  });
  const late = new Set(figures.flatMap(({ meter, figure }) => (figure === 'used' ? meter : [])));
  if (late.size === 0) return;
  if (!figures.some(({ meter, figure }) => figure === 'amount' && !late.has(meter)))
    return void (book.waived = undefined);
  const owed = figures.filter(({ meter }) => late.has(meter));
  const usage = sumDecimals(owed.flatMap(({ entry, figure }) => (figure === 'amount' ? entry[1] : [])));
  const tax = usage.times(terms.taxRate(terms.calendar.periodAt(book.start)) ?? 0).toDecimalPlaces(terms.digits);
  book.waived = nonEmpty(minus(book.waived ?? [], [...owed.map(({ entry }) => entry), ...billedAs(usage, tax)]));
}

/** A balance's books have its late usage too, which must still be billed. */
function waiveOnBalance(books: PeriodBooks, account: EarlierAccount): void {
  const { terms, money, closedThrough } = account;
  if (money.reviewed === undefined) {
    books.waiveDifferences(billsAsInvoiced(books, account));
    for (const book of books.stored.periods) keepLateUsage(book, terms);
    return;
  }
  books.waiveDifferences(closedBills(books.copy(terms.upTo(money.reviewed)), account));
  keepKnownCorrections(
    books.stored.periods.filter(({ start }) => start < closedThrough),
    account,
  );
}

/** Brings an earlier format's books up to date, and returns what they had deducted ahead of invoices. */
export function upgradeBooks(books: PeriodBooks, account: EarlierAccount): Uninvoiced {
  const { terms, closedThrough, invoices, money } = account;
  if (closedThrough > 0 && terms.account.payment === 'balance') waiveOnBalance(books, account);
  else if (closedThrough > 0) books.waiveDifferences(billsAsInvoiced(books, account));
  for (const invoice of invoices) {
    const book = books.find(periodOf(terms.calendar, invoice).start);
    if (book) book.reference = invoice.reference;
  }
  const all: EarlierBook[] = books.stored.periods;
  const sumOf = (amounts: (string | undefined)[]) => {
    const sum = sumDecimals(amounts.filter((amount) => amount !== undefined));
    return sum.isZero() ? undefined : sum.toFixed();
  };
  const deducted = sumOf(all.map((book) => (book.start < closedThrough ? undefined : book.deducted)));
  const lowered = sumOf(all.map(({ givenBack }) => givenBack));
  books.stored.periods = all.map(({ deducted: _deducted, givenBack: _givenBack, ...book }) => book);
  return { deducted, lowered, raised: money.corrections };
}

/** Takes the totals that today's rules for metering give for the same events, and waives what that changes. */
export function restateUsage(
  books: PeriodBooks,
  usage: readonly PeriodUsage[],
  account: Pick<EarlierAccount, 'firstActivity' | 'closedThrough'>,
): void {
  const billedBy = () =>
    closedBills(books, account).map(({ period, lines }) => ({ period, should: withLines([], lines) }));
  const before = billedBy();
  books.setUsage(usage);
  for (const { period, should } of billedBy()) {
    if (period.end > (books.stored.earlierRulesBefore ?? 0)) continue;
    const change = minus(should, before.find((one) => one.period.start === period.start)?.should ?? []);
    const book = books.book(period.start);
    book.waived = nonEmpty(plus(book.waived ?? [], change));
  }
}
