//! Files of bills: checks across rows, pricing, impact and forecasts.

mod forecast;
mod impact;
mod price;
mod rows_together;
