export { previewEdit, type PriceChange } from '../../../packages/engine/src/views/preview.ts';
export { accountNames, readStatuses, visitAccounts } from '../../../packages/engine/src/views/register.ts';
