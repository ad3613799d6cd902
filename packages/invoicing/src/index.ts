// Invoicing keeps what each period should cost beside what was billed for it, and makes the documents: drafts, holds,
// credit notes and reissues. It does not know what was paid, and it neither stores nor sends a document.
export { booksKey, copyBooks, deleteBooks, openBooks, type BooksOwner, type Books } from './books.ts';
export { creditNoteFor } from './credit-notes.ts';
export { draftOf, invoiceFor, type Draft } from './drafts.ts';
export { finalAllowances, keepFinalAllowances } from './final-allowances.ts';
export { periodOf } from './by-period.ts';
export { History } from './history.ts';
export { PeriodBooks, loweredBy, type Bill, type PendingCorrection, type PeriodBook } from './period-books.ts';
export { Projection } from './projection.ts';
export { reissuedLines } from './reissue.ts';
export { exceedsBy, lastTotalOf, reviewCause, unpricedSkusIn } from './review.ts';
