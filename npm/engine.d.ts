/** A decimal going in. A string keeps every digit. */
export type DecimalInput = string | number;
/** A decimal coming out, with no symbol or separators. */
export type Decimal = string;
/** A gas day, as `2011-07-31`. */
export type IsoDate = string;

export type GstBasis = 'excluded' | 'included';
export type Status = 'approved' | 'published' | 'proposed' | 'negotiated' | 'estimated';
export type ReadDay = 'current' | 'previous';
export type ChargedOn = 'site' | 'gas' | 'mdq' | 'mhq' | 'overrun';

/** One site's usage over one period. */
export interface QuoteRequest {
  network: string;
  /** Left out, only `services` are priced. */
  tariff?: string;
  zone?: string;
  /** Both `from` and `to` are charged. */
  from?: IsoDate;
  to?: IsoDate;
  /** In place of `from` and `to`. */
  previous_read_date?: IsoDate;
  current_read_date?: IsoDate;
  /** Which read's own day is charged. The default is `current`. */
  read_day?: ReadDay;
  gj?: DecimalInput;
  mj?: DecimalInput;
  /** One for each day. */
  daily_gj?: readonly DecimalInput[];
  previous_index?: DecimalInput;
  current_index?: DecimalInput;
  heating_value?: DecimalInput;
  pressure_factor?: DecimalInput;
  dials?: DecimalInput;
  meter_unit?: 'metric' | 'imperial';
  mdq?: DecimalInput;
  mhq?: DecimalInput;
  /** Counts by service id, such as `{ 'special-meter-read': 1 }`. */
  services?: Readonly<Record<string, DecimalInput>>;
  /** Price these dates with that year's schedule, such as `2014-15`. */
  rates_of?: string;
  /** Allow estimated rates for years with no schedule. */
  estimate?: boolean;
  /** Percent by tariff year, for estimates. */
  cpi?: Readonly<Record<string, DecimalInput>>;
}

export interface Totals {
  days: number;
  ex_gst: Decimal;
  gst: Decimal;
  inc_gst: Decimal;
  /** Whether any rate is estimated. */
  estimated: boolean;
  /** Whether any rate is only proposed. The approved rates may differ. */
  proposed: boolean;
  /** Whether it charges the least overrun that a total of gas allows. Daily readings may show more. */
  minimum: boolean;
}

export interface Quote extends Totals {
  /** The network, tariff and zone in words. */
  title: string;
  network: string;
  tariff: string | null;
  zone: string | null;
  from: IsoDate;
  to: IsoDate;
  gj: Decimal | null;
  /** Including GST. */
  average_per_day: Decimal;
  /** Including GST. */
  average_per_gj: Decimal | null;
  /** The lines add up to `ex_gst` if this is excluded, and to `inc_gst` if it is included. */
  lines_gst: GstBasis;
  lines: Line[];
  blocks: Fill[];
  schedules: ScheduleUsed[];
  /** Warnings. */
  notes: string[];
  /** Choices that affect this bill, made where the sources are silent or conflict. */
  readings: string[];
  /** With read dates, the total if the other read's day were charged, where that differs. */
  other_read_day?: { read_day: ReadDay; ex_gst: Decimal; gst: Decimal; inc_gst: Decimal };
}

export interface Line {
  kind: ChargedOn | 'service' | 'rounding' | 'gst';
  label: string;
  quantity: Decimal;
  unit: string;
  rate: Decimal;
  /** To four decimals. */
  amount: Decimal;
  /** How the quantity was reached, or empty. */
  detail: string;
  /** The table or clause that sets the rate. */
  source: string;
  gst: GstBasis;
  /** A position in `schedules`. */
  schedule: number | null;
}

/** How the gas or MDQ fills one charge's blocks. */
export interface Fill {
  label: string;
  on: ChargedOn;
  schedule: number;
  blocks: BlockFill[];
}

export interface BlockFill {
  range: string;
  rate: Decimal;
  rate_unit: string;
  used: Decimal;
  size: Decimal | null;
  percent: number;
}

export interface ScheduleInfo {
  title: string;
  network: string;
  /** The value of `rates_of` that selects it. */
  year: string;
  from: IsoDate;
  to: IsoDate;
  status: Status;
  gst: GstBasis;
  origin: 'shipped' | 'own';
  /** The title of its source document. */
  source: string;
}

export interface ScheduleUsed extends ScheduleInfo {
  priced: { from: IsoDate; to: IsoDate };
  /** For an estimate, each year's factor. */
  derivation: string[];
}

export interface Network {
  id: string;
  name: string;
  schedules: ScheduleInfo[];
  tariffs: { id: string; name: string; zones: string[]; charged_on: ChargedOn[] }[];
  services: string[];
}

/** A tariff file. */
export interface Schedule {
  format: 1;
  network: string;
  network_name?: string;
  from: IsoDate;
  to: IsoDate;
  gst: GstBasis;
  status: Status;
  notes?: string[];
  source: { title: string; url?: string; repairs?: string[]; derivation?: string[] };
  distributor?: {
    about?: string;
    state?: 'ACT' | 'NSW' | 'NT' | 'QLD' | 'SA' | 'TAS' | 'VIC' | 'WA';
    postcodes?: string;
    read_day?: 'current' | 'previous';
    time_zone?: 'AEST' | 'ACST' | 'AWST';
    demand_name?: string;
    zones?: { id: string; name?: string; postcodes?: string }[];
  };
  pass_throughs?: { name: string; on: ChargedOn; rate: DecimalInput }[];
  tariffs: { id: string; name?: string; about?: string; for?: ('home' | 'business' | 'large')[]; zones?: string[]; clause?: string; charges: Charge[] }[];
  services?: { id: string; label: string; about?: string; variant_of?: string; rate: DecimalInput; clause?: string; offered_on?: string[]; reading?: string }[];
}

export interface Charge {
  label: string;
  on: ChargedOn;
  per: 'day' | 'month' | 'quarter' | 'year';
  rate?: DecimalInput;
  basis?: 'average' | 'actual';
  season?: { name: string; from: string; to: string };
  pass_through?: boolean;
  blocks?: { above: DecimalInput; up_to?: DecimalInput; base?: DecimalInput; rate: DecimalInput; flat?: boolean }[];
}

export type ErrorCode =
  | 'invalid_json'
  | 'unknown_field'
  | 'missing_field'
  | 'conflicting_fields'
  | 'invalid_number'
  | 'invalid_date'
  | 'invalid_value'
  | 'out_of_range'
  | 'invalid_period'
  | 'wrong_day_count'
  | 'meter_backwards'
  | 'unknown_network'
  | 'unknown_tariff'
  | 'unknown_zone'
  | 'unknown_service'
  | 'no_schedule'
  | 'missing_cpi'
  | 'overflow'
  | 'invalid_schedule'
  | 'invalid_file';

export interface ErrorDetail {
  code: ErrorCode;
  field: string;
  /** What is wrong and what to do. */
  message: string;
  /** For `no_schedule`, the nearest year for `rates_of`; for `missing_cpi`, the year that needs one. */
  suggestion?: string;
}

export class GasTariffError extends Error implements ErrorDetail {
  constructor(detail: ErrorDetail);
  code: ErrorCode;
  field: string;
  suggestion?: string;
}

export type WasmSource = string | URL | Response | BufferSource | WebAssembly.Module;

/** Loads the wasm, once. By default it is the `engine.wasm` beside this module. */
export default function init(wasm?: WasmSource): Promise<void>;

/** Prices a request. Throws a `GasTariffError`, after which the engine is still usable. */
export function quote(request: QuoteRequest): Quote;

/**
 * Prices many requests, with no working and no notes. There is one answer for each, in order. A request
 * that cannot be priced has an `error` in place of its totals, and does not stop the others.
 */
export function totals(requests: Iterable<QuoteRequest>): (Totals | { error: ErrorDetail })[];

/** Every network, with its schedules, tariffs and services. */
export function networks(): Network[];

/** Every schedule. */
export function schedules(): ScheduleInfo[];

/** Adds a tariff file, as an object or as JSON. Throws a `GasTariffError` that names each problem. */
export function loadSchedule(schedule: Schedule | string): void;

/** Forgets every loaded schedule. */
export function unloadSchedules(): void;

export type Customer = 'home' | 'business';

/** A file of retail plans in this project's format. A plan in it may be the regulator's too. */
export interface PlanFile {
  gas_tariff_plans: 1;
  as_at?: IsoDate;
  source?: string;
  plans: readonly (Plan | RegulatorsPlan)[];
}

export interface Plan {
  id: string;
  retailer?: string;
  name?: string;
  customer?: Customer;
  from?: IsoDate;
  to?: IsoDate;
  as_at?: IsoDate;
  distributors?: readonly string[];
  /** As in `4000` or `4005-4014`. */
  postcodes?: readonly string[];
  excluded_postcodes?: readonly string[];
  gst: GstBasis;
  seasons: readonly {
    during?: { name: string; from: string; to: string };
    /** Dollars a day. */
    daily: DecimalInput;
    per?: PlanSpan;
    /** Each block's width, and its dollars per MJ. The last has no width. */
    blocks: readonly { mj?: DecimalInput; rate: DecimalInput }[];
  }[];
  discounts?: readonly { name: string; percent: DecimalInput; off: 'bill' | 'usage'; condition?: string; until?: IsoDate }[];
  memberships?: readonly { name: string; amount: DecimalInput; per: PlanSpan }[];
  conditions?: readonly string[];
  credits?: readonly string[];
  fees?: readonly string[];
  not_priced?: string;
}

export type PlanSpan = 'day' | 'week' | 'month' | 'two months' | 'quarter' | 'half-year' | 'year';

/** A plan's detail under the Consumer Data Right, alone or inside its response. */
export type RegulatorsPlan = { planId: string } | { data: { planId: string } };

/** The dates and the gas of a request. */
export type PlanRequest = Omit<QuoteRequest, 'network' | 'tariff' | 'zone' | 'mdq' | 'mhq' | 'services' | 'rates_of' | 'estimate' | 'cpi'>;

/** A plan's conditions, credits, fees and rates. */
export interface PlanTerms {
  plan_id: string;
  retailer: string;
  name: string;
  as_at: IsoDate | null;
  /** A customer can take only a plan that is for their own. */
  distributors: string[];
  conditions: string[];
  /** These and the fees are not in the price. */
  credits: string[];
  fees: string[];
}

export interface PlanAmounts {
  /** With the discounts that everyone gets. */
  ex_gst: Decimal;
  gst: Decimal;
  inc_gst: Decimal;
  inc_gst_if_conditions_met: Decimal;
  /** Warnings. */
  notes: string[];
}

export interface BillCheck {
  /** Whether rounding can explain any difference. */
  agrees: boolean;
  billed: Decimal;
  difference: Decimal;
  allowance: Decimal;
  causes: string[];
}

export interface Plans {
  /** Cheapest first. A plan that cannot be priced comes last, with an `error`. */
  rank(request: PlanRequest, filter?: { postcode?: string; customer?: Customer; distributor?: string }): (PlanTerms & (PlanAmounts | { error: ErrorDetail }))[];
  /** Throws a `GasTariffError` if the plan cannot be priced. `billed` is a bill's total, including GST. */
  price(id: string, request: PlanRequest, billed?: DecimalInput): PlanTerms & PlanAmounts & Partial<BillCheck>;
}

/** Reads retail plans, as objects or as JSON. It needs no `init`, and loads `retail.wasm` from beside this module. */
export function loadPlans(file: PlanFile | RegulatorsPlan | readonly (PlanFile | RegulatorsPlan)[] | string, wasm?: WasmSource): Promise<Plans>;
