//! The business tools, run just as the command line and the site run them.
//!
//! [`run`] takes a [`Tool`], what it is [`Given`] and a [`Host`], which supplies the files and the date.
//! A tool's inputs have the names of its command's flags, with underscores in place of hyphens. Its main
//! file is the input `file`.
//!
//! # Pricing a file
//!
//! ```
//! use gas_tariff::tools::{Choices, Given, MemoryHost, Outputs, PRICE, PRICE_TEMPLATE, Rows, run};
//! use gas_tariff::{Catalogue, value::Date};
//!
//! let (catalogue, today) = (Catalogue::shipped(), Date::new(2026, 7, 1).unwrap());
//! let host = MemoryHost::new(&catalogue, today)
//!     .with_file("file", "bills.csv", PRICE_TEMPLATE.as_bytes(), Choices::default());
//! let mut output = Vec::new();
//! let mut write = |bytes: &[u8]| Ok(output.extend_from_slice(bytes));
//! let outputs = Outputs { rows: Rows::Csv(&mut write), ..Outputs::default() };
//! let outcome = run(&PRICE, &Given::default(), &host, outputs)?;
//! assert!(outcome.is_clean);
//! assert!(String::from_utf8_lossy(&output).contains("92,2101.41,210.14,2311.55"));
//! # Ok::<(), gas_tariff::Error>(())
//! ```
//!
//! # A bill impact
//!
//! ```
//! use gas_tariff::tools::{Choices, Given, IMPACT, MemoryHost, Outputs, run};
//! use gas_tariff::{Catalogue, value::Date};
//!
//! let file = "site,network,tariff,from,to,gj\nBakery,allgas,volume,2011-07-01,2011-09-30,250\n";
//! let (catalogue, today) = (Catalogue::shipped(), Date::new(2026, 7, 1).unwrap());
//! let host = MemoryHost::new(&catalogue, today)
//!     .with_file("file", "bills.csv", file.as_bytes(), Choices::default());
//! let mut given = Given::default();
//! given.set("before", "2011-12").set("after", "2014-15");
//! let outcome = run(&IMPACT, &given, &host, Outputs::default())?;
//! println!("{}", outcome.document);
//! assert_eq!(outcome.detail.totals()[0].to_string(), "2101.41");
//! # Ok::<(), gas_tariff::Error>(())
//! ```

#[cfg(feature = "xlsx")]
pub use gas_tariff_tools::Workbook;
pub use gas_tariff_tools::audit::{ANSWERS, AUDIT};
pub use gas_tariff_tools::capacity::CAPACITY;
pub use gas_tariff_tools::diff::DIFF;
pub use gas_tariff_tools::forecast::FORECAST;
pub use gas_tariff_tools::impact::IMPACT;
pub use gas_tariff_tools::price::{PRICE, PRICE_TEMPLATE};
pub use gas_tariff_tools::revenue::REVENUE;
pub use gas_tariff_tools::terms::TERMS;
pub use gas_tariff_tools::variation::controls::CONTROLS;
pub use gas_tariff_tools::variation::pass_through::PASS_THROUGH;
pub use gas_tariff_tools::variation::quantities::QUANTITIES;
pub use gas_tariff_tools::variation::vary::VARY;
pub use gas_tariff_tools::{
    Answer, AnyTool, Choices, Detail, FileToRead, Given, Host, MemoryHost, Outcome, Outputs, Question,
    ReadSeek, Register, RowAnswer, Rows, TOOLS, Tool, ToolError, Value, run,
};
