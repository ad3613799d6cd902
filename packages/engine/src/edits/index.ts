// The rules for editing one account. Each function gives the keys of its configuration to replace, or throws a Refusal.
// Each edit is dated, and making one again changes nothing.
export { closeAccount } from './closing.ts';
export { changePlan } from './plan.ts';
export { addSubscription, endSubscription } from './subscriptions.ts';
