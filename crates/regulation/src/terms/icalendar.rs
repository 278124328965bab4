//! Dates as whole-day events in an iCalendar file (RFC 5545).

use gas_tariff_model::value::Date;
use gas_tariff_model::value::text::capitalised;

use super::dates::DueDate;

/// Section 3.1 folds a line that has more octets than this.
const LINE_OCTETS: usize = 75;

fn stamp(date: Date) -> String {
    date.to_string().replace('-', "")
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,").replace('\n', "\\n")
}

fn folded(line: &str) -> String {
    let (mut out, mut octets) = (String::new(), 0);
    for letter in line.chars() {
        if octets + letter.len_utf8() > LINE_OCTETS {
            out += "\r\n ";
            octets = 1;
        }
        out.push(letter);
        octets += letter.len_utf8();
    }
    out + "\r\n"
}

/// Importing the same `id` again replaces its events. The library has no clock, so `made` stamps them.
pub(super) fn write(id: &str, made: Date, cause: &str, about: &str, due_dates: &[DueDate]) -> String {
    let mut lines =
        Vec::from(["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//gas-tariff//terms//EN"].map(String::from));
    for (number, due) in (1..).zip(due_dates) {
        lines.extend([
            "BEGIN:VEVENT".into(),
            format!("UID:gas-tariff-{id}-{number}"),
            format!("DTSTAMP:{}T000000Z", stamp(made)),
            format!("DTSTART;VALUE=DATE:{}", stamp(due.date)),
            format!("DTEND;VALUE=DATE:{}", stamp(due.date.add_days(1))),
            format!("SUMMARY:{}", escaped(&format!("{} {} ({cause})", due.what, due.date.long()))),
            format!("DESCRIPTION:{}", escaped(&format!("{about} {}.", capitalised(due.clause)))),
            "END:VEVENT".into(),
        ]);
    }
    lines.push("END:VCALENDAR".into());
    lines.iter().map(|line| folded(line)).collect()
}
