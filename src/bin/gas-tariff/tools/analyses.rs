//! `gas-tariff impact`, `forecast` and `capacity`, which summarise a file, and `diff`.

use gas_tariff_report::Document;
use gas_tariff_tools::capacity::CAPACITY;
use gas_tariff_tools::diff::DIFF;
use gas_tariff_tools::{Detail, Given, Host, Outputs, Tool};
use serde::Serialize;

use super::Call;
use super::export::OutputFlags;
use super::flags::flags;
use super::host::Terminal;
use super::layout::LayoutFlags;
use crate::failure::Ending;
use crate::flags::RequestFlags;
use crate::output::{has_ending, json_line, print, tell};

#[derive(clap::Args)]
pub struct SummaryFlags {
    /// Write one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    request: RequestFlags,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(clap::Args)]
#[command(about = CAPACITY.about, args = flags(&CAPACITY))]
pub struct CapacityArgs {
    /// Write CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    summary: SummaryFlags,
}

#[derive(clap::Args)]
#[command(about = DIFF.about, args = flags(&DIFF))]
pub struct DiffArgs {
    /// Write one JSON object
    #[arg(long)]
    json: bool,
    /// Write CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

/// What goes to the output, unless that is a workbook.
enum Written {
    /// The summary, as text or JSON.
    Summary,
    /// The summary's tables, as CSV.
    Tables,
    /// The rows, as CSV. The summary then goes to the terminal.
    Rows,
}

fn summarise<D: Detail + Serialize>(
    call: Call<'_>,
    tool: &Tool<D>,
    args: &SummaryFlags,
    written: impl Fn(&D) -> Written,
) -> Ending {
    let given = Given { request: args.request.0.clone(), ..call.given(tool.inputs)? };
    let mut export = args.output.open(&call.files_read(tool))?;
    let host = Terminal::for_tool(tool, call, &args.layout);
    let outcome = host.run(tool, &given, Outputs::default())?;
    let written = written(&outcome.detail);
    let summary = match written {
        _ if args.json => json_line(&outcome.detail),
        Written::Tables => outcome.document.clone().led_by_answer().to_csv(),
        Written::Summary | Written::Rows => outcome.document.clone().led_by_answer().to_string(),
    };
    tell(format_args!("{}\n", Document::new(outcome.how_read())));
    if !export.is_workbook() && !matches!(written, Written::Rows) {
        export.destination.may_need_mark &= !args.json;
        export.destination.put(&summary)?;
        host.ask(&outcome);
        return Ok(outcome.is_clean);
    }
    export.take_rows(|rows| outcome.detail.write_rows(rows))?;
    let has_used_standard_output = export.destination.is_standard_output();
    export.finish(&outcome, &outcome.basis(host.files(), &given.request))?;
    if has_used_standard_output {
        tell(summary);
    } else {
        print(summary)?;
    }
    host.ask(&outcome);
    Ok(outcome.is_clean)
}

/// A tool whose rows go to any file that is named.
pub fn with_rows_in_file<D: Detail + Serialize>(
    call: Call<'_>,
    tool: &Tool<D>,
    args: &SummaryFlags,
) -> Ending {
    let wants_rows = args.output.output.is_some() && !args.json;
    summarise(call, tool, args, |_| if wants_rows { Written::Rows } else { Written::Summary })
}

/// One site's CSV is its tables, and that of many is a row for each.
pub fn capacity(call: Call<'_>, CapacityArgs { csv, summary }: CapacityArgs) -> Ending {
    let is_named_csv = summary.output.output.as_deref().is_some_and(|path| has_ending(path, "csv"));
    summarise(call, &CAPACITY, &summary, |found| {
        let is_csv = csv || is_named_csv && found.names().len() > 1 && !summary.json;
        match (is_csv, found.is_one_site()) {
            (false, _) => Written::Summary,
            (true, true) => Written::Tables,
            (true, false) => Written::Rows,
        }
    })
}

pub fn diff(call: Call<'_>, args: DiffArgs) -> Ending {
    let outcome = call.run(&DIFF, &call.given(DIFF.inputs)?)?;
    match args {
        DiffArgs { json: true, .. } => print(json_line(&outcome.detail))?,
        DiffArgs { csv: true, .. } => print(outcome.document.led_by_answer().to_csv())?,
        _ => print(outcome.document.led_by_answer())?,
    }
    Ok(true)
}
