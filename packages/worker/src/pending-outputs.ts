import type { OutboxMessage } from '@meterline/store';

const FULL_AT_BYTES = 8 * 2 ** 20;
const FULL_AT_DOCUMENTS = 2000;

/** The messages that wait for the next commit. */
export class PendingOutputs {
  private messages: OutboxMessage[] = [];
  private bytes = 0;

  add(message: OutboxMessage): void {
    this.messages.push(message);
    this.bytes += message.value.length;
  }

  /** Whether they, or the documents held beside them, are as much as one commit should carry. */
  isFull(documents: number): boolean {
    return this.bytes >= FULL_AT_BYTES || documents >= FULL_AT_DOCUMENTS;
  }

  take(): OutboxMessage[] {
    this.bytes = 0;
    return this.messages.splice(0);
  }
}
