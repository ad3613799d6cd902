/** A report was asked for something that does not exist, or cannot be priced. The message is for the one who asked. */
export class ReportError extends Error {}
