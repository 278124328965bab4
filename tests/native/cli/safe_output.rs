//! Output survives closed pipes and interrupts, and never replaces an input.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::support::*;

#[test]
fn output_replaces_its_target_only_when_complete_and_never_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let [input, output, link] =
        ["in.csv", "out.csv", "link.csv"].map(|name| folder.path().join(name).display().to_string());
    fs::copy(data("files/clean.csv"), &input).unwrap();
    fs::hard_link(&input, &link).unwrap();
    fs::write(&output, "last month").unwrap();
    for target in [&input, &link] {
        assert_eq!(run(&format!("price {input} -o {target}"), "").status, 2);
    }
    assert_eq!(fs::read(&input).unwrap(), fs::read(data("files/clean.csv")).unwrap());
    assert_eq!(run(&format!("price - -o {output}"), "no,such,columns\n1,2,3").status, 2);
    assert_eq!(fs::read_to_string(&output).unwrap(), "last month");
    assert_eq!(run(&format!("price {input} -o {output}"), "").status, 0);
    assert_says(&fs::read_to_string(&output).unwrap(), "7279.13");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(
        &file,
        format!("network,tariff,from,to,gj\n{}", "allgas,volume,2011-07-01,2011-09-30,250\n".repeat(20_000)),
    )
    .unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_gas-tariff"))
        .arg("price")
        .arg(file.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), String::from_utf8(output.stderr).unwrap()), (Some(0), String::new()));
}

fn big_invoice() -> String {
    let rows: String =
        (0..8000).map(|site| format!("{site},allgas,volume,2011-07-01,2011-09-30,250,2111.41\n")).collect();
    format!("site,network,tariff,from,to,gj,billed_ex_gst\n{rows}")
}

/// Starts a command in a folder, and waits until it has begun to write its rows.
fn begun(folder: &Path, arguments: &str) -> (Child, ChildStdout) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gas-tariff"));
    command.args(arguments.split(' ')).current_dir(folder).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut rows = child.stdout.take().unwrap();
    rows.read_exact(&mut [0; 1000]).unwrap();
    (child, rows)
}

fn folder_with(name: &str, text: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    folder
}

#[test]
fn a_closed_pipe_loses_neither_the_dispute_file_nor_the_exit_status() {
    let folder = folder_with("invoice.csv", &big_invoice());
    let (child, rows) = begun(folder.path(), "audit invoice.csv --dispute dispute.csv");
    drop(rows);
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
    assert_eq!(fs::read_to_string(folder.path().join("dispute.csv")).unwrap().lines().count(), 8001);
}

#[test]
fn a_file_that_changes_between_passes_is_an_error() {
    let invoice = big_invoice();
    for changed in
        [&invoice[..invoice.len() - 5000], &invoice.replace("\n7999,", "\n7990,"), &format!("{invoice}more")]
    {
        let folder = folder_with("in.csv", &invoice);
        // The command cannot get past its first chunk until its rows are read.
        let (child, mut rows) = begun(folder.path(), "price in.csv --threads 1");
        fs::write(folder.path().join("in.csv"), changed).unwrap();
        rows.read_to_end(&mut Vec::new()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert_says(&String::from_utf8_lossy(&output.stderr), "The file changed while it was being read");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_no_partial_file() {
    let folder = folder_with("invoice.csv", &big_invoice());
    let (child, _rows) = begun(folder.path(), "audit invoice.csv --dispute dispute.csv");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn no_output_replaces_a_tariff_file_that_was_loaded() {
    let schedule = fs::read_to_string(data("schedules/atco-2026.toml")).unwrap();
    let folder = folder_with("atco.toml", &schedule);
    let path = folder.path().join("atco.toml").display().to_string();
    for loaded in [&path, &folder.path().display().to_string()] {
        for command in
            ["price files/clean.csv -o", "audit files/market-invoice.csv --dispute", "vary allgas 2011-12 -o"]
        {
            run(&format!("--tariffs {loaded} {command} {path}"), "").asks("also read or written");
        }
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), schedule);
}

#[test]
fn users_text_cannot_send_control_codes_or_formulas() {
    let schedule = fs::read_to_string(data("schedules/atco-2026.toml"))
        .unwrap()
        .replace("\"atco\"", "\"own\"")
        .replace("\"ATCO\"", "\"AT\\u001b[2JCO\"");
    let folder = folder_with("atco.toml", &schedule);
    let file = "site,from,to,gj\n\u{200b}=1+1,2026-01-01,2026-01-31,1\n";
    let priced =
        run(&format!("price - --network own --tariff B2 --tariffs {}", folder.path().display()), file);
    assert_eq!(column(&priced.out, "site"), ["'\u{200b}=1+1"]);
    for ran in [priced, run("price no\u{1b}[2Jfile", "")] {
        assert!(ran.err.contains("[2J") && !ran.err.contains('\u{1b}'), "{}", ran.err);
    }
}

/// A file of so many sites, and then one more with this name.
fn sites_and(count: u32, last: &str) -> String {
    let names = (0..count).map(|site| format!("Site {site}")).chain([last.into()]);
    let rows: String =
        names.map(|name| format!("{name},allgas,volume,2011-07-01,2011-09-30,250\n")).collect();
    format!("site,network,tariff,from,to,gj\n{rows}")
}

#[test]
fn a_csv_file_has_the_byte_order_mark_only_if_it_is_not_ascii() {
    // The last name comes long after the first rows have been written.
    for (name, mark) in [("Cafe", ""), ("Café", "\u{feff}")] {
        let folder = Folder::of(&[("in.csv", &sites_and(30_000, name))]);
        let printed = folder.run("price @in.csv").out;
        folder.run("price @in.csv -o @out.csv");
        assert!(printed.starts_with("site,") && printed.contains(name));
        assert!(folder.read("out.csv") == format!("{mark}{printed}"));
    }
}

#[test]
fn a_file_that_is_priced_again_for_a_late_finding_is_written_once() {
    let row = "Café,allgas,volume,2011-07-01,2011-09-30,250\n";
    let folder = Folder::of(&[("in.csv", &format!("{}{row}{row}", sites_and(3000, "Last")))]);
    let printed = folder.run("price @in.csv").out;
    folder.run("price @in.csv -o @out.csv");
    assert_eq!([printed.matches(",2101.41,").count(), printed.matches("Café").count()], [3002, 2]);
    assert!(folder.read("out.csv") == format!("\u{feff}{printed}"));
}

#[cfg(unix)]
#[test]
fn a_workbook_needs_no_temporary_folder_and_a_full_disk_is_an_ordinary_error() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.csv"), sites_and(2000, "Last")).unwrap();
    let price_after = |setup: &str| {
        let script = format!("{setup}; exec \"$0\" price in.csv -o out.xlsx");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_gas-tariff")]).current_dir(&folder).output().unwrap()
    };
    // A limit on a file's size makes a write fail, as a full disk does.
    let full = price_after("trap '' XFSZ; ulimit -f 64");
    assert_eq!((full.status.code(), fs::read_dir(&folder).unwrap().count()), (Some(2), 1));
    assert!(full.stderr.starts_with(b"error: The workbook cannot be written"));
    assert!(price_after("export TMPDIR=missing").status.success());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}
