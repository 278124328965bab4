//! What surrounds every page.

use std::collections::HashMap;

use maud::{DOCTYPE, Markup, html};

pub type Assets = HashMap<String, String>;

const SITE: &str = "Gas network tariffs";
const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'; base-uri 'none'; \
    form-action 'none'";
const NAVIGATION: [(&str, &str); 9] = [
    ("index.html", "Calculator"),
    ("tariffs/index.html", "Rates"),
    ("compare.html", "Compare"),
    ("price.html", "Price a file"),
    ("audit.html", "Audit"),
    ("capacity.html", "Capacity"),
    ("schedules.html", "Your schedules"),
    ("vary.html", "Vary"),
    ("retailers.html", "Widget"),
];

pub struct Page {
    /// Its place in the site.
    pub path: String,
    pub title: String,
    /// The sentence under the title, which is also what a search engine shows.
    pub lead: String,
    /// The name of its script and, if it has one, its wasm.
    pub bundle: &'static str,
    pub body: Markup,
}

impl Page {
    /// Every link is relative, so that the site works under any path.
    pub fn html(&self, assets: &Assets) -> Markup {
        let root = "../".repeat(self.path.matches('/').count());
        let asset = |name: &str| assets.get(name).map(|path| format!("{root}{path}"));
        let current = |path: &str| match self.path.split_once('/') {
            _ if path == self.path => Some("page"),
            Some((folder, _)) if path.starts_with(folder) => Some("true"),
            _ => None,
        };
        html! {
            (DOCTYPE)
            html lang="en-AU" data-build="__BUILD__" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta name="description" content=(self.lead);
                    meta name="theme-color" content="#0c3a4a";
                    title { (self.title) " · " (SITE) }
                    link rel="stylesheet" href=[asset("site.css")];
                    @if let Some(wasm) = asset(&format!("{}.wasm", self.bundle)) {
                        link rel="preload" href=(wasm) as="fetch" type="application/wasm" crossorigin;
                    }
                    script type="module" src=[asset(&format!("{}.js", self.bundle))] {}
                    link rel="icon" href={ (root) "icons/icon.svg" };
                    link rel="apple-touch-icon" href={ (root) "icons/icon-192.png" };
                    link rel="manifest" href={ (root) "manifest.webmanifest" };
                }
                body {
                    a.skip href="#main" { "Skip to the content" }
                    header.masthead {
                        .wide {
                            a.brand href={ (root) "index.html" } {
                                img src={ (root) "icons/icon.svg" } alt="" width="30" height="30";
                                (SITE)
                            }
                            nav aria-label="Site" {
                                ul {
                                    @for (path, name) in NAVIGATION {
                                        li {
                                            a href={ (root) (path) } aria-current=[current(path)] { (name) }
                                        }
                                    }
                                }
                            }
                        }
                    }
                    #update role="alert" hidden {
                        .wide.actions {
                            p { "A new release is ready. It may have new rates." }
                            button.primary type="button" { "Reload to update" }
                        }
                    }
                    main #main.wide tabindex="-1" {
                        h1 { (self.title) }
                        p.lead { (self.lead) }
                        (self.body)
                    }
                    footer {
                        .wide {
                            p {
                                "Network charges only. This is an independent tool: "
                                "the distributor's own schedule has the last word."
                            }
                            p {
                                "Everything is worked out on your device, "
                                "and nothing that you type or open is sent anywhere. "
                                a href={ (root) "glossary.html" } { "Glossary" }
                            }
                        }
                    }
                }
            }
        }
    }
}
