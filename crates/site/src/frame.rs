//! What surrounds every page.

use std::collections::HashMap;

use maud::{DOCTYPE, Markup, html};

use crate::menu::Menu;

/// The path of each built asset, by its name.
pub type Assets = HashMap<String, String>;

const SITE: &str = "Gas network tariffs";
const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'; base-uri 'none'; \
    form-action 'none'";
const BROWSERS: &str = "Chrome or Edge 111, Firefox 115 or Safari 16.4";

pub(crate) struct Page {
    /// Its place in the site.
    pub path: String,
    /// Its name in a tab, and in a search engine's results.
    pub title: String,
    pub heading: String,
    /// The sentence under the heading, which is also what a search engine shows.
    pub lead: String,
    /// The name of its script and, if it has one, its wasm.
    pub bundle: &'static str,
    pub body: Markup,
}

impl Page {
    /// A page that is headed by its title, and has only the static pages' script.
    pub(crate) fn new(path: &str, title: &str, lead: &str, body: Markup) -> Self {
        let heading = title.into();
        Self { path: path.into(), title: title.into(), heading, lead: lead.into(), bundle: "static", body }
    }

    /// Every link is relative, so that the site works under any path.
    pub(crate) fn html(&self, assets: &Assets) -> Markup {
        let root = "../".repeat(self.path.matches('/').count());
        let asset = |name: &str| assets.get(name).map(|path| format!("{root}{path}"));
        let menu = Menu { here: &self.path, root: &root };
        let brand = html! { img src={ (root) "icons/icon.svg" } alt="" width="32" height="32"; (SITE) };
        html! {
            (DOCTYPE)
            html lang="en-AU" data-build="__BUILD__" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta name="description" content=(self.lead);
                    meta name="theme-color" content="#10243a";
                    title { (self.title) " · " (SITE) }
                    link rel="stylesheet" href=[asset("site.css")];
                    @if let Some(wasm) = asset(&format!("{}.wasm", self.bundle)) {
                        link rel="preload" href=(wasm) as="fetch" type="application/wasm" crossorigin;
                    }
                    meta property="og:title" content=(self.title);
                    meta property="og:description" content=(self.lead);
                    script defer src=[asset("old-browser.js")] {}
                    script type="module" src=[asset(&format!("{}.js", self.bundle))] {}
                    link rel="icon" href={ (root) "icons/icon.svg" };
                    link rel="apple-touch-icon" href={ (root) "icons/icon-192.png" };
                    link rel="manifest" href={ (root) "manifest.webmanifest" };
                }
                body {
                    a.skip href="#main" { "Skip to the content" }
                    header.masthead {
                        .wide { .brand { (menu.link("index.html", None, &brand)) } (menu.groups()) }
                    }
                    (menu.neighbours())
                    #update role="alert" hidden {
                        .wide.actions {
                            p { "A new version of this site is ready. It may have new rates." }
                            button.primary type="button" { "Reload to update" }
                        }
                    }
                    main #main.wide tabindex="-1" {
                        h1 { (self.heading) }
                        p.lead { (self.lead) }
                        ul #rates-problems.warnings role="alert" hidden {}
                        p #old-browser.callout hidden {
                            "This browser is too old for the calculators here. They need at least "
                            (BROWSERS) ". "
                            a href={ (root) "tariffs/index.html" } { "The published rates" }
                            " can still be read."
                        }
                        (self.body)
                    }
                    footer {
                        .wide {
                            (menu.every_page())
                            p {
                                "This is an independent tool. If it differs from the distributor's "
                                "schedule or the retailer's plan, rely on those. "
                                "Everything is worked out on your device. Nothing that you type or open is "
                                "sent anywhere, except the first two digits of a postcode, to fetch its "
                                "retail plans."
                            }
                        }
                    }
                }
            }
        }
    }
}
