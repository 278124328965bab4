//! `gas-tariff import`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use gas_tariff_model::tariff::{GstBasis, Problem, ProblemKind};
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, DateOrder, parse_date};
use gas_tariff_notice as notice;
use gas_tariff_notice::draft::{Draft, DraftTariff};
use gas_tariff_notice::{Answer, Choice, Import, MAX_BYTES, MAX_SECONDS, Notice, Review};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::Rates;

use crate::clock::today;
use crate::failure::{Ending, Failure};
use crate::flags::one_of;
use crate::input::first_bytes;
use crate::output::{Destination, json_line, print, tell};
use crate::schedules::{BASES, find, is_json};

/// The hidden command that reads a file for `import`.
pub const READER: &str = "read-notice";

#[derive(clap::Args)]
pub struct Args {
    /// A PDF, a workbook, a saved web page or text, or - for standard input
    file: PathBuf,
    /// The network that the rates are for. It may be one that is not built in
    #[arg(long)]
    network: String,
    /// Match the rates with this year's schedule, such as 2014-15 [default: use only the notice]
    #[arg(long, value_name = "YEAR")]
    like: Option<String>,
    /// The first day of the rates. This overrides the notice
    #[arg(long, value_name = "DATE", value_parser = date)]
    from: Option<Date>,
    /// The last day of the rates. This overrides the notice
    #[arg(long, value_name = "DATE", value_parser = date)]
    to: Option<Date>,
    /// Whether the rates include GST. This overrides the notice, or chooses if the notice has both
    #[arg(long, value_parser = one_of(BASES))]
    gst: Option<GstBasis>,
    /// Answer a question, or say what a part of the notice is, such as 2B4:drop. It may be repeated
    #[arg(long = "answer", value_name = "WHERE:WHAT")]
    answers: Vec<Answer>,
    /// The tariff file to write: JSON if its name ends in .json, and otherwise TOML [default: standard
    /// output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn date(text: &str) -> Result<Date, String> {
    parse_date(text, DateOrder::DayFirst).map_err(|why| why.explain(text))
}

/// Reads a notice from standard input, and writes it or its error as JSON.
pub fn serve() -> Ending {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, Rlimit, setrlimit};
        for (resource, most) in
            [(Resource::As, 2 << 30), (Resource::Cpu, u64::from(MAX_SECONDS) + 5), (Resource::Core, 0)]
        {
            // It fails only if the limit is lower already.
            let _ = setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) });
        }
    }
    let read =
        Notice::from_bytes(&first_bytes(Path::new("-"), MAX_BYTES)?).map_err(|error| error.to_string());
    print(json_line(&read)).map(|()| true)
}

/// Has another process read the file, so that one which crashes or hangs the PDF library ends in a message.
fn read_in_child_process(bytes: Vec<u8>) -> io::Result<Result<Notice, String>> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child =
        command.arg(READER).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
    let (sender, answer) = mpsc::channel();
    std::thread::spawn(move || {
        let written = input.write_all(&bytes);
        drop(input);
        sender.send(written.ok().and_then(|()| serde_json::from_str(&io::read_to_string(output).ok()?).ok()))
    });
    let answer = answer.recv_timeout(Duration::from_secs(MAX_SECONDS.into()));
    let _ = child.kill();
    child.wait()?;
    Ok(match answer {
        Ok(read) => read.unwrap_or_else(|| Err(notice::stopped().to_string())),
        Err(_) => Err(notice::too_slow().to_string()),
    })
}

/// The file of an earlier import may have been corrected by hand, so it is copied before it is replaced.
fn back_up(path: &Path, text: &str) -> Result<(), Failure> {
    if !path.is_file()
        || std::fs::read(path).is_ok_and(|earlier| earlier.is_empty() || earlier == text.as_bytes())
    {
        return Ok(());
    }
    let copy_named = |count: u32| PathBuf::from(format!("{}.{count}.bak", path.display()));
    let copy = (1..).map(copy_named).find(|copy| !copy.exists()).expect("some number is free");
    std::fs::copy(path, &copy)
        .map_err(|error| Failure::at(&copy, format_args!("cannot be written: {error}.")))?;
    tell(format_args!("\nThe earlier {} is kept as {}.\n", path.display(), copy.display()));
    Ok(())
}

/// Writes one year's tariff file.
fn write(review: &Review, draft: &Draft, path: Option<&Path>, output: Destination) -> Result<(), Failure> {
    if draft.tariffs.iter().all(DraftTariff::is_blank) {
        tell("\nNo tariff has any rates yet, so no file was written.\n");
        return Ok(());
    }
    let schedule = review.schedule(draft);
    let text = match (&schedule, path.is_some_and(is_json)) {
        (Ok(schedule), true) => schedule.to_json(),
        (Err(_), true) => {
            tell(
                "\nNo tariff has all its rates, so no JSON was written, and any earlier file is unchanged. \
                 Answer the questions, or write a TOML file, which can hold blank rates.\n",
            );
            return Ok(());
        }
        (_, false) => review.to_toml(draft),
    };
    if let Some(path) = path {
        back_up(path, &text)?;
    }
    output.put(&text)?;
    if schedule.is_err() {
        tell("\nNo tariff has all its rates, so the file cannot be used yet.\n");
    }
    Ok(())
}

/// The flags that make a choice, quoted for a shell.
fn flags(choice: &Choice) -> String {
    let flag = |answer: &Answer| {
        let text = format!("{answer}{}", choice.to_type.unwrap_or_default());
        let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || ".,:=-".contains(c));
        if is_plain {
            format!("--answer {text}")
        } else {
            format!("--answer '{}'", text.replace('\'', r"'\''"))
        }
    };
    choice.answers.iter().map(flag).collect::<Vec<_>>().join(" ")
}

fn ask(review: &Review) {
    for (number, question) in (1..).zip(&review.questions) {
        tell(format_args!("\nQuestion {number}: {}\n", question.text));
        question.quotations().iter().for_each(|line| tell(format_args!("    {line}\n")));
        question
            .choices
            .iter()
            .for_each(|choice| tell(format_args!("  {}: {}\n", choice.label, flags(choice))));
    }
    if !review.is_clean() {
        tell("\nRun the command again with your answers added.\n");
    }
}

pub fn run(catalogue: &Catalogue, args: &Args, loaded: &[&Path]) -> Ending {
    let path = &*args.file;
    let is_piped = path == Path::new("-");
    let rates = Rates::of(catalogue.clone());
    if let namesakes @ [_, ..] = &rates.namesakes(&args.network)[..]
        && args.like.is_none()
    {
        let ids = listed(namesakes.iter().map(|one| format!("{} for {}", one.network, one.state)), "or");
        return Err(Failure(format!("{} has several networks. Use --network {ids}.", args.network)));
    }
    let known = catalogue.network(&args.network).ok();
    let mut import = Import::new(known.map_or(&args.network, |network| &network.id), today());
    (import.from, import.to, import.gst) = (args.from, args.to, args.gst);
    import.answers.clone_from(&args.answers);
    if let Some(year) = &args.like {
        import.guide = Some(find(catalogue, &args.network, year)?.schedule.clone());
    }
    if let Some(name) = path.file_name().filter(|_| !is_piped) {
        import.title = format!("Imported from {}", name.display());
    }
    let taken = [loaded, &[path]].concat();
    let output = Destination::open(args.output.as_deref(), &taken)?;

    let read = read_in_child_process(first_bytes(path, MAX_BYTES)?)
        .map_err(|error| Failure::unreadable(path, error))?;
    let notice = read.map_err(|why| Failure::at(path, why))?;
    let review = notice.review(&rates, &import).map_err(|error| Failure::at(path, error))?;
    tell(review.document());

    let problems = review.schedule(&review.draft).err().into_iter().flatten();
    let needs_other_flags =
        |problem: &Problem| matches!(problem.kind, ProblemKind::Network | ProblemKind::Dates);
    if let Some(problem) = problems.into_iter().find(needs_other_flags) {
        return Err(Failure(problem.to_string()));
    }
    write(&review, &review.draft, args.output.as_deref(), output)?;
    for draft in &review.other_years {
        let from = &draft.from;
        match args.output.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => {
                let extension = path.extension().map_or("toml".into(), |end| end.to_string_lossy());
                let path = path.with_extension(format!("{from}.{extension}"));
                write(&review, draft, Some(&path), Destination::open(Some(&path), &taken)?)?;
                tell(format_args!("\nThe rates from {from} are in {}.\n", path.display()));
            }
            None => tell(format_args!(
                "\nTo write the rates from {from} too, add -o FILE, or use --from {from}.\n"
            )),
        }
    }
    ask(&review);
    if args.like.is_none()
        && let Some(year) = known.and_then(|network| catalogue.years(network).pop())
    {
        tell(format_args!("\nTo match the rates with an earlier schedule, add --like {year}.\n"));
    }
    Ok(review.is_clean())
}
