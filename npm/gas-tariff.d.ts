import type { Customer, Decimal, ErrorDetail, IsoDate, PlanAmounts, PlanFile, Quote, RegulatorsPlan, Schedule } from './engine.js';

/** `load_failed` means that the wasm or a file's URL could not be fetched. */
export type WidgetError = Omit<ErrorDetail, 'code'> & { code: ErrorDetail['code'] | 'load_failed' };

/** `example` is true while any of the bill's figures is an example, and not the visitor's own. */
export type WidgetQuote = Quote & { example?: boolean };

/** A plan's whole price, in retail mode. */
export interface WidgetPrice extends PlanAmounts {
  plan_id: string;
  from: IsoDate;
  to: IsoDate;
  mj: Decimal;
  /** True until the visitor enters a bill. The price is then a typical year's. */
  example: boolean;
  /** An estimate for the 365 days from today, unless the plan cannot be priced for all of them. */
  year_inc_gst: Decimal | null;
  /** The network's charges, if they are shown. Show any `label`, such as `Estimate`, with the figure. */
  network: { inc_gst: Decimal; label: string | null } | null;
}

export interface GasTariffCalculator extends HTMLElement {
  /** The retailer's own schedules. A string is the `schedules` attribute: URLs, separated by spaces. */
  schedules: Schedule | readonly (Schedule | string)[] | string | null;
  /** The bill on screen, or null if there is none. */
  readonly quote: WidgetQuote | null;
  /** The retailer's plans, which put it in retail mode. A string is the `plans` attribute: URLs, separated by spaces. */
  plans: PlanFile | RegulatorsPlan | readonly (PlanFile | RegulatorsPlan | string)[] | string | null;
  /** The retail price on screen, or null if there is none. */
  readonly price: WidgetPrice | null;
}

declare global {
  interface HTMLElementTagNameMap {
    'gas-tariff-calculator': GasTariffCalculator;
  }
  interface GlobalEventHandlersEventMap {
    'gas-tariff:quote': CustomEvent<WidgetQuote>;
    'gas-tariff:price': CustomEvent<WidgetPrice>;
    'gas-tariff:error': CustomEvent<WidgetError>;
  }
}

/** The element's attributes in JSX. Any request field is one too. */
export interface GasTariffAttributes {
  network?: string;
  tariff?: string;
  zone?: string;
  lock?: string;
  hide?: string;
  compact?: boolean;
  theme?: 'light' | 'dark' | 'auto';
  schedules?: GasTariffCalculator['schedules'];
  plans?: GasTariffCalculator['plans'];
  plan?: string;
  postcode?: string;
  customer?: Customer;
  heading?: string;
  'cta-text'?: string;
  'cta-url'?: string;
  'network-share'?: boolean;
  'ongas-tariff:price'?: (event: CustomEvent<WidgetPrice>) => void;
  'ongas-tariff:quote'?: (event: CustomEvent<WidgetQuote>) => void;
  'ongas-tariff:error'?: (event: CustomEvent<WidgetError>) => void;
  [attribute: string]: unknown;
}

// TypeScript ignores this where React is not installed.
declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'gas-tariff-calculator': GasTariffAttributes;
    }
  }
}
