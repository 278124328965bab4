//! Values, tariff files and their validation.

mod generated_tariffs;
mod tariff_files;
mod values;
