import type { ErrorDetail, Quote, Schedule } from './engine.js';

/** `load_failed` means that the wasm or a schedule's URL could not be fetched. */
export type WidgetError = Omit<ErrorDetail, 'code'> & { code: ErrorDetail['code'] | 'load_failed' };

export interface GasTariffCalculator extends HTMLElement {
  /** The retailer's own schedules. A string is the `schedules` attribute: URLs, separated by spaces. */
  schedules: Schedule | readonly Schedule[] | string | null;
  /** The bill on show, or null if there is none. */
  readonly quote: Quote | null;
}

declare global {
  interface HTMLElementTagNameMap {
    'gas-tariff-calculator': GasTariffCalculator;
  }
  interface GlobalEventHandlersEventMap {
    'gas-tariff:quote': CustomEvent<Quote>;
    'gas-tariff:error': CustomEvent<WidgetError>;
  }
}
