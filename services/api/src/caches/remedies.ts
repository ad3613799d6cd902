import type { RejectionCode, WarningCode } from '@meterline/contracts';

const RESEND = 'then mend these events and send them with "meterline rejected --resend".';

export const REMEDIES: Record<RejectionCode | WarningCode, string> = {
  invalid_event: `Correct the producer, ${RESEND}`,
  too_large: 'Have the producer split the event, and send the parts.',
  too_late: 'Raise acceptLateDays for what is still to come. Bill what was cut off with a charge.',
  in_future: `Correct the producer's clock or time zone, ${RESEND}`,
  unauthorized:
    'Send money events through the API or "meterline send", and check that every process has the same secrets.',
  invalid_config: 'Run the "meterline config resend" that the reason gives.',
  unknown_account:
    'If the account is real, configure it, and send these events again with "meterline rejected --resend".',
  unpriced: 'Give the SKU a price. The usage is kept, and is billed then.',
  state_after_delete: 'Send the state "created" when a name is used for a new resource.',
  edit_behind_horizon: 'The part before the horizon did not change. Settle it with a charge or a credit note.',
  currency_fixed: 'An invoiced account keeps its currency. Close it, and open another in the new currency.',
  currency_changed: "Check that the account's own prices, subscriptions and payments are meant in the new currency.",
  shorter_than_a_second: 'Give the SKU "measure: duration", which keeps fractions of a second.',
  conflicting_duplicate: 'The first event stands. Give each event an id of its own, and correct usage with a reversal.',
  quantity_assumed: 'The producer sent null or NaN, which counted as 1. Send the rest, or a reversal, under a new id.',
  ambiguous_states: 'Give states a sequence, or times with fractions of a second.',
  items_missing: 'Send items with each state that starts a resource.',
  items_dropped: 'A state replaces all items. Give each producer a resource of its own.',
  property_missing: "Have the producer send the property, or correct its path in the SKU's event.",
  dearer_than_list: "Check the unit of the subscription's rate.",
  after_account_end: "Stop the account's resources, or move its end. The usage is kept.",
  reversal_exceeds_usage: 'Date the reversal in the period of the usage, or give the rest back with a credit note.',
  ambiguous_resource: 'If these are two resources, give each a name of its own. Otherwise send the same dimensions.',
  long_duration: 'Give the SKU "measure: time", which spreads an interval over its hours.',
  before_account_start: "Move the account's start if that usage is to count.",
  level_priced_earlier: 'An earlier release raised this. A level is now billed for each stretch at its own price.',
  too_many_dimensions: 'Declare only dimensions with few values. The bill is right, but less is told apart.',
  dimension_undeclared: "Correct the dimension's name in the producer or in the SKU.",
  credited_twice: 'Unless that was meant, reissue the invoice: its period is then billed once.',
  invoice_held: 'Read the draft, mend what is wrong, and approve it.',
  refund_exceeds_paid: 'If the refund was reported twice, record a payment for the excess.',
  never_in_force: 'Correct the date, or remove the entry.',
};
