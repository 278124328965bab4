//! The host's colours, as rules that follow the site's style sheet. One that could not be read is moved
//! until it can.

use crate::Message;
use crate::colour::Colour;
use crate::settings::Settings;

// These are in `static/css` too.
const INK: Colour = Colour::hex(0x10_243a);
const DARK_BACKGROUND: Colour = Colour::hex(0x16_212b);
const TEAL: [Colour; 2] = [Colour::hex(0x0b_5c75), Colour::hex(0x7c_c9e0)];
/// A chart's colours after the accent, in the light theme.
const SERIES: [(&str, Colour); 4] = [
    ("amber", Colour::hex(0xc8_760a)),
    ("violet", Colour::hex(0x6a_4c9c)),
    ("green", Colour::hex(0x2e_7d4f)),
    ("rose", Colour::hex(0xa8_326e)),
];

// WCAG asks for 4.5. The margins are for tinted backgrounds, and for the quieter text on the result card.
const LIGHT_CONTRAST: f64 = 5.5;
const DARK_CONTRAST: f64 = 7.0;
const HEADER_CONTRAST: f64 = 8.0;

/// The colour of the header and the result card.
pub(crate) fn ink(settings: &Settings) -> Colour {
    settings
        .header
        .or(settings.accent)
        .map_or(INK, |colour| colour.apart_from(Colour::WHITE, HEADER_CONTRAST))
}

/// The rules, and a warning for each colour that is not as the host gave it.
pub(crate) fn style_sheet(settings: &Settings) -> (String, Vec<Message>) {
    let mut warnings = Vec::new();
    let mut legible = |key: &str, given: Colour, other: Colour, least: f64| {
        let used = given.apart_from(other, least);
        if used != given {
            let text = format!(
                "{given} has a contrast of {:.1} with {other}, and needs {least:.1} to be easy to read. \
                 The site uses {used}. To choose for yourself, give a colour with more contrast.",
                (given.contrast(other) * 10.0).floor() / 10.0
            );
            warnings.push(Message::setting(key, text));
        }
        used
    };
    let (mut always, mut dark) = (String::new(), String::new());
    if let Some(accent) = settings.accent {
        let light = legible("accent", accent, Colour::WHITE, LIGHT_CONTRAST);
        always += &format!("--own-accent:{light};--highlight:var(--accent);");
        dark += &format!("--own-accent:{};", accent.apart_from(DARK_BACKGROUND, DARK_CONTRAST));
        // In a chart, whichever colour is most like the accent gives way to the one that the accent replaced.
        let nearest = SERIES.into_iter().min_by_key(|(_, colour)| colour.distance(light));
        if let Some((name, _)) =
            nearest.filter(|(_, colour)| colour.distance(light) < TEAL[0].distance(light))
        {
            always += &format!("--{name}:{};", TEAL[0]);
            dark += &format!("--{name}:{};", TEAL[1]);
        }
    }
    if let Some(given) = settings.dark_accent {
        dark += &format!("--own-accent:{};", legible("dark_accent", given, DARK_BACKGROUND, DARK_CONTRAST));
    }
    if let Some(given) = settings.header {
        legible("header", given, Colour::WHITE, HEADER_CONTRAST);
    }
    let mut light = String::new();
    if settings.header.or(settings.accent).is_some() {
        let ink = ink(settings);
        always += &format!("--ink:{ink};--glow:{};", ink.mixed(Colour::WHITE, 10));
        light += &format!("--paper:{};", Colour::hex(0xfc_fcfc).mixed(ink, 2));
    }
    if let Some(colour) = settings.logo.as_ref().and(settings.logo_background) {
        always += &format!("--logo-background:{colour};--logo-padding:.25rem .5rem;");
    }
    let rules = format!(
        ":root{{{always}}}@media screen and (prefers-color-scheme:light){{:root{{{light}}}}}\
         @media screen and (prefers-color-scheme:dark){{:root{{{dark}}}}}\n"
    );
    (rules, warnings)
}
