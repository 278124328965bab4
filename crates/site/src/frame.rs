//! What surrounds every page: the host's name, logo and words, and the menus.

use maud::{DOCTYPE, Markup, html};
use serde_json::json;

use crate::assets::Assets;
use crate::colour::Colour;
use crate::image::Image;
use crate::menu::Menu;
use crate::pages::{IMPORTER, Page};
use crate::settings::Settings;
use crate::{Section, Site, theme};

const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'; base-uri 'none'; \
    form-action 'none'";
const BROWSERS: &str = "Chrome or Edge 111, Firefox 115 or Safari 16.4";
const DISCLAIMER: &str = "These are network charges, which are one part of a gas bill. If this site \
    differs from a published schedule or your retailer's plan, rely on those.";

struct Icon {
    path: String,
    sizes: String,
}

pub(crate) struct Frame<'a> {
    site: &'a Site,
    settings: &'a Settings,
    name: String,
    logo: Option<String>,
    /// The first is for a browser's tab.
    icons: Vec<Icon>,
    ink: Colour,
    is_preview: bool,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(
        site: &'a Site,
        settings: &'a Settings,
        assets: &mut Assets<'_>,
        is_preview: bool,
    ) -> Self {
        let mut add = |name: &str, image: &Image| Icon {
            path: assets.insert(&format!("{name}.{}", image.extension), image.bytes.clone()),
            sizes: image.sizes.clone(),
        };
        let logo = settings.logo.as_ref().map(|logo| add("logo", logo).path);
        let icons = match (&settings.icon, &settings.logo) {
            (Some(icon), _) => vec![add("icon", icon)],
            (None, Some(logo)) => vec![add("logo", logo)],
            (None, None) => [("icon.svg", "any"), ("icon-192.png", "192x192"), ("icon-512.png", "512x512")]
                .map(|(name, sizes)| Icon { path: assets.add_icon(name), sizes: sizes.into() })
                .into(),
        };
        let name = settings.name.clone().unwrap_or_else(|| match site.rates.catalogue.only_network() {
            Some(only) => format!("{} network charges", site.rates.places.name_of(only)),
            None => "Gas network tariffs".into(),
        });
        Self { site, settings, name, logo, icons, ink: theme::ink(settings), is_preview }
    }

    /// What a browser needs to install the site.
    pub(crate) fn manifest(&self) -> String {
        let icons = self.icons.iter().map(|icon| json!({ "src": icon.path, "sizes": icon.sizes }));
        let manifest = json!({
            "name": self.name,
            "lang": "en-AU",
            "start_url": "./",
            "scope": "./",
            "display": "standalone",
            "background_color": Colour::WHITE.to_string(),
            "theme_color": self.ink.to_string(),
            "icons": Vec::from_iter(icons),
        });
        manifest.to_string()
    }

    /// The path and HTML of a front page that leads on to the first one, for a site with no calculator.
    pub(crate) fn front_door(&self, build: &str) -> Option<(String, String)> {
        let first = self.site.menu.first().filter(|&&first| first != "index.html")?;
        let page = html! {
            (DOCTYPE)
            html lang="en-AU" data-build=(build) {
                head {
                    meta charset="utf-8";
                    meta http-equiv="refresh" content={ "0; url=" (first) };
                    title { (self.name) }
                }
                body { a href=(first) { (self.name) } }
            }
        };
        Some(("index.html".into(), page.into_string()))
    }

    fn head(&self, page: &Page, root: &str, assets: &Assets<'_>) -> Markup {
        let asset = |name: &str| assets.path(name).map(|path| format!("{root}{path}"));
        let touch_icon = self.icons.iter().find(|icon| icon.path.ends_with(".png"));
        html! {
            meta charset="utf-8";
            meta http-equiv="Content-Security-Policy" content=(POLICY);
            meta name="viewport" content="width=device-width, initial-scale=1";
            meta name="description" content=(page.lead);
            meta name="theme-color" content=(self.ink);
            title { (page.title) " · " (self.name) }
            link rel="stylesheet" href=[asset("site.css")];
            @if let Some(wasm) = asset(&format!("{}.wasm", page.bundle)) {
                link rel="preload" href=(wasm) as="fetch" type="application/wasm" crossorigin;
            }
            meta property="og:site_name" content=(self.name);
            meta property="og:title" content=(page.title);
            meta property="og:description" content=(page.lead);
            script defer src=[asset("old-browser.js")] {}
            script type="module" src=[asset(&format!("{}.js", page.bundle))] {}
            link rel="icon" href={ (root) (self.icons[0].path) };
            @if let Some(icon) = touch_icon { link rel="apple-touch-icon" href={ (root) (icon.path) }; }
            link rel="manifest" href={ (root) "manifest.webmanifest" };
        }
    }

    fn brand(&self, root: &str) -> Markup {
        html! {
            @match &self.logo {
                Some(logo) => img.logo src={ (root) (logo) } alt="" height="40";,
                None => img.icon src={ (root) (self.icons[0].path) } alt="" width="32" height="32";,
            }
            span { (self.name) }
        }
    }

    fn small_print(&self) -> Markup {
        html! {
            @if let Some(contact) = &self.settings.contact { p.own-words.contact { (contact) } }
            p.own-words { (self.settings.disclaimer.as_deref().unwrap_or(DISCLAIMER)) }
            p.no-print {
                "Everything is worked out on your device. Nothing that you type or open is sent anywhere"
                @if self.site.has(Section::Retail) {
                    ", except the first two digits of a postcode, to fetch its retail plans"
                }
                "."
            }
        }
    }

    /// Every link is relative, so that the site works under any path.
    pub(crate) fn around(&self, page: &Page, assets: &Assets<'_>, build: &str) -> String {
        let root = &"../".repeat(page.path.matches('/').count());
        let menu = Menu::new(self.site, &page.path, root);
        let html = html! {
            (DOCTYPE)
            html lang="en-AU" data-build=(build) {
                head { (self.head(page, root, assets)) }
                body {
                    a.skip href="#main" { "Skip to the content" }
                    @if self.is_preview {
                        aside.preview.no-print aria-label="Preview" {
                            p.wide {
                                "This is a preview on your own computer. To add a year's rates, "
                                a href={ (root) (IMPORTER) } { "import a notice" } "."
                            }
                        }
                    }
                    header.masthead {
                        .wide {
                            .brand { (menu.link(self.site.menu[0], None, &self.brand(root))) }
                            (menu.groups())
                        }
                    }
                    (menu.neighbours())
                    #update role="alert" hidden {
                        .wide.actions {
                            p { "A new version of this site is ready. It may have new rates." }
                            button.primary type="button" { "Reload to update" }
                        }
                    }
                    main #main.wide tabindex="-1" data-path=(page.path) {
                        h1 { (page.heading) }
                        p.lead { (page.lead) }
                        ul #rates-problems.warnings role="alert" hidden {}
                        p #old-browser.callout hidden {
                            "This browser is too old for the calculators here. They need at least "
                            (BROWSERS) ". "
                            @if self.site.has(Section::Rates) {
                                a href={ (root) "tariffs/index.html" } { "The published rates" }
                                " can still be read."
                            }
                        }
                        (page.body)
                    }
                    footer { .wide { (menu.every_page()) (self.small_print()) } }
                }
            }
        };
        html.into_string()
    }
}
