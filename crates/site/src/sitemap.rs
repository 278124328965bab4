//! What a search engine reads. Both files need the site's whole address.

use maud::{PreEscaped, html};

use crate::Files;
use crate::pages::Page;

pub(crate) fn files(url: &str, pages: &[Page]) -> Files {
    let map = html! {
        (PreEscaped(r#"<?xml version="1.0" encoding="UTF-8"?>"#))
        urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" {
            @for page in pages { url { loc { (url) (page.path.trim_end_matches("index.html")) } } }
        }
    };
    let robots = format!("User-agent: *\nAllow: /\nSitemap: {url}sitemap.xml\n");
    [("sitemap.xml".into(), map.into_string().into()), ("robots.txt".into(), robots.into())].into()
}
